/**
 * What the ignore-accents switch takes away.
 *
 * An accent is a mark that people often leave out when they type: those on Latin, Greek and
 * Cyrillic letters, and the vowel signs of Arabic and Hebrew. A mark that makes another letter, as
 * in Devanagari, Thai, kana and the Cyrillic `й`, is none. The functions here take text in NFC,
 * and treat each character by itself.
 */
import { Rewritten } from "./rewritten";

/** Without U+0338, which negates a symbol, and U+0345, which folds to a letter. */
const general = String.raw`\u0300-\u0337\u0339-\u0344\u0346-\u036f\u1ab0-\u1ace\u1dc0-\u1dff\ufe20-\ufe2f`;
const hebrew = String.raw`\u0591-\u05bd\u05bf\u05c1\u05c2\u05c4\u05c5\u05c7`;
const arabic = String.raw`\u0610-\u061a\u064b-\u065f\u0670\u06d6-\u06dc\u06df-\u06e4\u06e7\u06e8\u06ea-\u06ed`;
const accents = new RegExp(`[${general}${hebrew}${arabic}]+`, "g");

/** The blocks in which NFC has letters with accents built in. */
const blocks = [
  [0xc0, 0x24f],
  [0x370, 0x4ff],
  [0x622, 0x6d3],
  [0x1e00, 0x1fff],
];

/** Unicode does not take a stroke off its letter, but people do: `Lodz` for `Łódź`. */
const stroked = "øØłŁđĐħĦ";
const unstroked = "oOlLdDhH";
const lettersOfTheirOwn = "йЙўЎ";

let table: { bare: Map<string, string>; accented: RegExp } | undefined;

function buildTable(): NonNullable<typeof table> {
  const bare = new Map<string, string>();
  for (const [first, last] of blocks) {
    for (let unit = first; unit <= last; unit++) {
      const letter = String.fromCharCode(unit);
      const base = letter.normalize("NFD").replace(accents, "").normalize("NFC");
      const plain = stroked.includes(base) ? unstroked[stroked.indexOf(base)] : base;
      const isAccented = plain !== letter && /\p{L}/u.test(letter);
      if (isAccented && !lettersOfTheirOwn.includes(letter)) bare.set(letter, plain);
    }
  }
  return { bare, accented: new RegExp(`[${[...bare.keys()].join("")}]`, "g") };
}

/** Takes off the accents that are built into letters, which moves no offset. */
function withBareLetters(normal: string): string {
  if (!/[^\0-\xbf]/.test(normal)) return normal;
  const { bare, accented } = (table ??= buildTable());
  return normal.replace(accented, (letter) => bare.get(letter) ?? letter);
}

/** Accents that are characters of their own are dropped, so the text may get shorter. */
export function withoutAccents(normal: string): string {
  return withBareLetters(normal).replace(accents, "");
}

/** `withoutAccents`, remembering where everything was. */
export function traceWithoutAccents(normal: string): Rewritten {
  return Rewritten.replacing(withBareLetters(normal), accents, () => "");
}
