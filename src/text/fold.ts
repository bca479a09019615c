/**
 * The forms of a text, from what is written to what is compared.
 *
 *     original   "ESC[1m“Ofﬁce”\r\n"   as the file has it; positions refer to this
 *     normal     "“Office”\n"          offsets and distances refer to this, and snippets show it
 *     straight   "\"Office\"\n"        typography made plain, for a search that matches case
 *     folded     "\"office\"\n"        without case too, for any other search
 *
 * The last three have the same length, so one set of offsets serves them all. Under the raw switch
 * the normal form keeps invisible characters and ligatures, and nothing is straightened.
 */
import type { Switches } from "../model/options";
import { withoutAccents } from "./accents";
import { type Replacement, Rewritten } from "./rewritten";

/** Latin-1 is always in NFC and folds by lower-casing, and V8 knows such a string at a glance. */
const beyondLatin1 = /[^\0-\xff]/;

/** What lies between the ESC and the final letter of a terminal's colour or cursor code. */
const escapeBody = String.raw`\[[0-?]{0,60}[ -/]?`;
const longestEscape = 64;
const invisibleCharacter = String.raw`[\0\xad\u200b\u2060\ufeff]`;
const invisible = String.raw`\x1b${escapeBody}[A-Za-z]|${invisibleCharacter}+`;
const ligature = String.raw`[\ufb00-\ufb06]`;
const invisibleOrLigature = new RegExp(`${invisible}|${ligature}`, "g");
const invisibles = new RegExp(invisible, "g");
const ligatures = new RegExp(ligature, "g");

const spelledOut = (one: string): string => one.normalize("NFKC");

/** NFC with LF line ends. Unless it is `raw`, it has no invisible characters and no ligatures. */
export function normalize(original: string, raw = false): string {
  const wellFormed = original.toWellFormed();
  const visible = raw ? wellFormed : wellFormed.replace(invisibles, "");
  const lines = visible.includes("\r") ? visible.replace(/\r\n?/g, "\n") : visible;
  if (!beyondLatin1.test(lines)) return lines;
  return (raw ? lines : lines.replace(ligatures, spelledOut)).normalize("NFC");
}

/** Marks, Hangul vowels and finals, and one Kirat Rai sign: all that NFC joins to what precedes. */
const combining = String.raw`[\p{M}\u1161-\u11ff\u{16d67}]`;
const combiningHere = new RegExp(combining, "uy");
const composable = new RegExp(String.raw`\r\n|[^\r\n]?${combining}+|[^\0-\u02ff]`, "gu");

export function combinesWithPrevious(original: string, offset: number): boolean {
  combiningHere.lastIndex = offset;
  return combiningHere.test(original);
}

/** `normalize` in two slower steps that remember where everything was. */
export function traceNormalizing(original: string, raw: boolean): [Rewritten, Rewritten] {
  const visible = raw
    ? new Rewritten(original, [])
    : Rewritten.replacing(original, invisibleOrLigature, (match) => normalize(match));
  const changeable = visible.text.normalize("NFC") === visible.text ? /\r\n/g : composable;
  return [visible, Rewritten.replacing(visible.text, changeable, (one) => normalize(one, true))];
}

/** The replacements that would put a text's ligatures back into its normal form. */
export function ligaturesOf(original: string, normal: string): Replacement[] {
  const found = [...original.matchAll(ligatures)];
  if (found.length === 0) return [];
  const [visible, composed] = traceNormalizing(original, false);
  return found.flatMap(({ 0: text, index }) => {
    const from = composed.after(visible.after(index));
    const letters = spelledOut(text);
    // An accent that follows may have merged with the last letter.
    return normal.startsWith(letters, from) ? { from, to: from + letters.length, text } : [];
  });
}

const typography = /[‘’ʼ“”„\u2010-\u2013−\uff01-\uff5e]/g;
const fullWidthShift = 0xff01 - 0x21;

/** Turns curly quotes, short dashes and full-width ASCII into ASCII. */
export function straighten(normal: string): string {
  return normal.replace(typography, (one) => {
    if (one >= "\uff01") return String.fromCharCode(one.charCodeAt(0) - fullWidthShift);
    if ("‘’ʼ".includes(one)) return "'";
    return "“”„".includes(one) ? '"' : "-";
  });
}

/** Lower-case letters that simple case folding sends on to another one, such as final sigma. */
const variantLetters = /[ſςϐϑϕϖϰϱϵẛ\u1c80-\u1c88μﬅ]|\u0345/g;

/** Unicode's simple case folding, in every locale alike, and with `İ` equal to `i`. */
export function foldCase(normal: string): string {
  if (!beyondLatin1.test(normal)) return normal.toLowerCase();
  return normal.replaceAll("İ", "i").toLowerCase().replace(variantLetters, standardLetter);
}

function standardLetter(variant: string): string {
  // Mu folds to the micro sign, and not the other way, so that Latin-1 needs no second pass.
  if (variant === "μ") return "µ";
  if (variant === "ﬅ") return "ﬆ";
  return variant.toUpperCase().toLowerCase();
}

/** A text as a search under these switches compares it. Nothing may be left of it. */
export function searchForm(text: string, { caseSensitive, ignoreAccents, raw }: Switches): string {
  const straight = raw ? normalize(text, true) : straighten(normalize(text));
  const folded = caseSensitive ? straight : foldCase(straight);
  return ignoreAccents ? withoutAccents(folded) : folded;
}

/**
 * The form to index. Whatever matches under any switches also matches in this form, and no further
 * apart. The one exception is a raw search of a text that `dependsOnRaw`.
 */
export function mostFolded(original: string): string {
  return searchForm(original, { ignoreAccents: true });
}

/** Straightening turns the first of the last two from a letter into a separator, and the second back. */
const changesCounts = new RegExp(`${invisible}|${ligature}|[ʼ＿]`);

/** Whether the raw switch changes a text's offsets, or where its words end. */
export function dependsOnRaw(original: string): boolean {
  return changesCounts.test(original);
}

/** An escape code counts from its ESC on, since a text that arrives in chunks may end inside it. */
const escapeSoFar = String.raw`\x1b(?:${escapeBody}[A-Za-z]?)?`;
const escapeHere = new RegExp(escapeSoFar, "y");

/** No script stacks this many marks on one letter. A longer run is cut anyway. */
const longestCluster = 256;
const attached = new RegExp(
  String.raw`(?:${escapeSoFar}|${invisibleCharacter}|${combining}|[\n\p{Cs}]){0,${longestCluster}}`,
  "uy",
);

/** How far on either side of an edit the places where a text may be cut can change. */
export const cutReach = longestEscape;

/**
 * A place from `earliest` on where a text may be cut: normalising the two sides apart gives the
 * same as normalising them together, raw or not. At the end of the text, that is not yet known.
 */
export function nextSafeCut(original: string, earliest: number): number {
  if (earliest >= original.length) return original.length;
  let from = earliest + Number((original.codePointAt(earliest - 1) ?? 0) > 0xffff);
  const recent = Math.max(from - longestEscape, 0);
  const escape = original.slice(recent, from).lastIndexOf("\x1b");
  if (escape >= 0) {
    escapeHere.lastIndex = recent + escape;
    escapeHere.test(original);
    from = Math.max(from, escapeHere.lastIndex);
  }
  attached.lastIndex = from;
  attached.test(original);
  return attached.lastIndex;
}
