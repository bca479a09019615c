import type { Highlight } from "../model/results";
import { isLowSurrogate } from "../text/characters";
import type { PagedText } from "../text/paged-text";
import type { Placed } from "../intervals/occurrences";

const size = 300;
/** What the matches may take of it when their surroundings want room too. */
const matchShare = 160;
const ellipsis = "…";

interface Part {
  text: string;
  /** Which end matters if it has to be clipped. */
  keep: "start" | "end" | "both";
  term?: number;
}

/** The lines that hold the matches, as one line. Whole lines between matches are left out. */
export function snippetOf(
  text: PagedText,
  matches: Placed[],
): { snippet: string; highlights: Highlight[] } {
  const parts: Part[] = matches.flatMap(({ term, from, to }, index) => [
    index === 0 ? lead(text, from) : gap(text, matches[index - 1].to, from),
    { text: bothEnds(text, from, to), keep: "both", term },
  ]);
  parts.push(trail(text, matches[matches.length - 1].to));
  for (const part of parts) part.text = part.text.replace(/[\t-\r ]{2,}|[\t-\r]/g, " ");

  const matched = parts.filter(({ term }) => term !== undefined);
  const around = parts.filter(({ term }) => term === undefined);
  fit(matched, Math.max(matchShare, size - lengthOf(around)));
  fit(around, size - lengthOf(matched));

  let snippet = "";
  const highlights: Highlight[] = [];
  for (const { text: shown, term } of parts) {
    const from = snippet.length;
    snippet += shown;
    if (term !== undefined) highlights.push({ term, from, to: snippet.length });
  }
  return { snippet, highlights };
}

function lead(text: PagedText, to: number): Part {
  const before = read(text, to - size, to);
  const lineStart = before.lastIndexOf("\n") + 1;
  const cut = lineStart === 0 && to > size ? ellipsis : "";
  return { text: cut + before.slice(lineStart).trimStart(), keep: "end" };
}

function trail(text: PagedText, from: number): Part {
  const after = read(text, from, from + size);
  const lineEnd = after.indexOf("\n");
  const cut = lineEnd < 0 && from + size < text.length ? ellipsis : "";
  return { text: (lineEnd < 0 ? after : after.slice(0, lineEnd)).trimEnd() + cut, keep: "start" };
}

function gap(text: PagedText, from: number, to: number): Part {
  const between = bothEnds(text, from, to);
  const first = between.indexOf("\n");
  const last = between.lastIndexOf("\n");
  const skipsText = first < last && /\S/.test(between.slice(first, last));
  const shown = `${between.slice(0, first)} ${ellipsis}${between.slice(last)}`;
  return { text: skipsText ? shown : between, keep: "both" };
}

function bothEnds(text: PagedText, from: number, to: number): string {
  if (to - from <= 2 * size) return read(text, from, to);
  return read(text, from, from + size) + ellipsis + read(text, to - size, to);
}

function read(text: PagedText, from: number, to: number): string {
  return withoutHalfPairs(text.slice("normal", from, to));
}

function withoutHalfPairs(text: string): string {
  const endsInHigh = (text.charCodeAt(text.length - 1) & 0xfc00) === 0xd800;
  return text.slice(Number(isLowSurrogate(text.charCodeAt(0))), text.length - Number(endsInHigh));
}

function lengthOf(parts: Part[]): number {
  return parts.reduce((sum, { text }) => sum + text.length, 0);
}

/** Clips the longest parts to one length, so that together they take at most `room`. */
function fit(parts: Part[], room: number): void {
  const shortestFirst = parts.toSorted((a, b) => a.text.length - b.text.length);
  for (const [index, part] of shortestFirst.entries()) {
    const share = Math.floor(room / (parts.length - index));
    if (part.text.length > share) part.text = clip(part, share);
    room -= part.text.length;
  }
}

function clip({ text, keep }: Part, length: number): string {
  const kept = length - ellipsis.length;
  const fromStart = keep === "both" ? kept >> 1 : keep === "start" ? kept : 0;
  const start = withoutHalfPairs(text.slice(0, fromStart));
  return start + ellipsis + withoutHalfPairs(text.slice(text.length - (kept - fromStart)));
}
