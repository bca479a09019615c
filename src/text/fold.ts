/**
 * The two forms that searches read. *Normal* text is NFC with LF line ends. *Folded* text is normal
 * text without case, and has the same length, so one set of offsets serves both.
 */
import type { Offset, OriginalOffset } from "../model/coordinates";

/** Latin-1 is always in NFC and folds by lower-casing, and V8 knows such a string at a glance. */
const beyondLatin1 = /[^\0-\xff]/;

/** Lower-case letters that simple case folding sends on to another one, such as final sigma. */
const variantLetters = /[ſςϐϑϕϖϰϱϵẛ\u1c80-\u1c88μﬅ]|\u0345/g;

export function normalize(original: string): string {
  const text = original.toWellFormed();
  const lines = text.includes("\r") ? text.replace(/\r\n?/g, "\n") : text;
  return beyondLatin1.test(lines) ? lines.normalize("NFC") : lines;
}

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

/** Marks, Hangul vowels and finals, and one Kirat Rai sign: all that NFC joins to what precedes. */
const combining = String.raw`[\p{M}\u1161-\u11ff\u{16d67}]`;
const combiningHere = new RegExp(combining, "uy");
const changeable = new RegExp(String.raw`\r\n|[^\r\n]?${combining}+|[^\0-\u02ff]`, "gu");

export function combinesWithPrevious(original: string, offset: number): boolean {
  combiningHere.lastIndex = offset;
  return combiningHere.test(original);
}

/** A stretch whose length `normalize` changes. */
export interface Shift {
  normalFrom: Offset;
  normalTo: Offset;
  originalFrom: OriginalOffset;
  originalTo: OriginalOffset;
}

export function findShifts(original: string): Shift[] {
  const shifts: Shift[] = [];
  let surplus = 0;
  for (const { 0: cluster, index } of original.matchAll(changeable)) {
    const { length } = normalize(cluster);
    if (length === cluster.length) continue;
    shifts.push({
      normalFrom: index - surplus,
      normalTo: index - surplus + length,
      originalFrom: index,
      originalTo: index + cluster.length,
    });
    surplus += cluster.length - length;
  }
  return shifts;
}
