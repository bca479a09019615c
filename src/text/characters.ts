/**
 * What a word is made of, and how words and characters are counted.
 *
 * A word is a longest run of letters, marks, digits and `_`, except that each Han, Hiragana or
 * Katakana character is a word by itself. So `x_1 北京` holds three words. The functions here take
 * well-formed text, and offsets in its UTF-16 units.
 */

/** Not part of any word. */
export const separator = 1;
/** A letter, mark, digit or `_`: a run of them is one word. */
export const joining = 2;
/** Han, Hiragana or Katakana: a word by itself. */
const solitary = 3;

/** Which ends of a match may not lie inside a word. */
export interface Edges {
  start: boolean;
  end: boolean;
}

/** Each code point's kind, or 0 until it is first seen. An entry never changes once it is set. */
const kinds = new Uint8Array(0x110000);

/** Whether a character is a `separator`, `joining`, or a word by itself. */
export function kindOf(codePoint: number): number {
  return kinds[codePoint] || classify(codePoint);
}

/** The characters of words, and those that are words by themselves, as members of a regex class. */
export const wordClass = String.raw`\p{L}\p{M}\p{N}_`;
export const solitaryClass = String.raw`\p{sc=Han}\p{sc=Hiragana}\p{sc=Katakana}`;
const wordCharacter = new RegExp(`[${wordClass}]`, "u");
const solitaryCharacter = new RegExp(`[${solitaryClass}]`, "u");

function classify(codePoint: number): number {
  const character = String.fromCodePoint(codePoint);
  let kind = wordCharacter.test(character) ? joining : separator;
  if (codePoint > 0x7f && solitaryCharacter.test(character)) kind = solitary;
  return (kinds[codePoint] = kind);
}

/**
 * At `(previous kind << 2) | kind`, 1 if a word starts at the second of two characters. Looking it
 * up spares the counting loop a branch that the processor could not predict.
 */
const startsWord = Uint8Array.from({ length: 16 }, (_, kinds) => {
  const [previous, kind] = [kinds >> 2, kinds & 3];
  return Number(kind === solitary || (kind === joining && previous !== joining));
});

export function isLowSurrogate(unit: number): boolean {
  return (unit & 0xfc00) === 0xdc00;
}

/** Whether the character that starts at `offset` joins a run. False past the end. */
export function joinsAt(text: string, offset: number): boolean {
  return offset < text.length && kindOf(text.codePointAt(offset) ?? 0) === joining;
}

/** Whether the character that ends at `offset` joins a run. False at the start. */
export function joinsBefore(text: string, offset: number): boolean {
  if (offset <= 0) return false;
  const isPair = offset > 1 && isLowSurrogate(text.charCodeAt(offset - 1));
  return joinsAt(text, offset - (isPair ? 2 : 1));
}

export function isInsideWord(text: string, offset: number): boolean {
  return joinsAt(text, offset) && joinsBefore(text, offset);
}

/** A variation selector only picks a shape, so `⚠` still matches where it is drawn as an emoji. */
const markHere = /(?!\p{Variation_Selector})\p{M}/uy;

/** Whether a combining mark starts at `offset`. It alters what precedes, so no match may end there. */
export function isMarkAt(text: string, offset: number): boolean {
  if (!(text.charCodeAt(offset) >= 0x300)) return false;
  markHere.lastIndex = offset;
  return markHere.test(text);
}

export function holdsMark(text: string): boolean {
  return /[^\0-\u02ff]/.test(text) && /\p{M}/u.test(text);
}

/** The end of the word that `offset` is inside, or `offset` itself. */
export function endOfWord(text: string, offset: number): number {
  if (!joinsBefore(text, offset)) return offset;
  while (joinsAt(text, offset)) offset += isLowSurrogate(text.charCodeAt(offset + 1)) ? 2 : 1;
  return offset;
}

/** Words that have a character in `[from, to)`. */
export function countWords(text: string, from: number, to: number): number {
  let count = 0;
  let previousKind = separator;
  for (let offset = from; offset < to; offset++) {
    let codePoint = text.charCodeAt(offset);
    if (codePoint >= 0xd800) codePoint = text.codePointAt(offset) ?? 0;
    if (codePoint > 0xffff) offset++;
    const kind = kindOf(codePoint);
    count += startsWord[(previousKind << 2) | kind];
    previousKind = kind;
  }
  return count;
}

export function countCharacters(text: string, from = 0, to = text.length): number {
  let count = to - from;
  for (let offset = from; offset < to; offset++) {
    if (isLowSurrogate(text.charCodeAt(offset))) count--;
  }
  return count;
}

/** The words of `text` with their offsets. */
export function* wordsOf(text: string): Generator<{ from: number; to: number }> {
  for (let from = 0; from < text.length;) {
    const codePoint = text.codePointAt(from) ?? 0;
    const to = endOfWord(text, from + (codePoint > 0xffff ? 2 : 1));
    if (kindOf(codePoint) !== separator) yield { from, to };
    from = to;
  }
}
