/**
 * The one line of text that shows a result.
 *
 * `lock it … by the door` shows the lines that hold the matches, with runs of white space as one
 * space and an ellipsis for what is left out. It never reads further than 300 units from a match, so
 * it costs the same however far apart the matches are.
 */
import type { Offset } from "../model/coordinates";
import type { Highlight } from "../model/results";
import { isLowSurrogate } from "../text/characters";
import type { PagedText } from "../text/paged-text";
import type { Placed } from "../intervals/occurrences";

/** The longest snippet, in UTF-16 units. */
const size = 300;
/** How much of a snippet the matches may take when their surroundings want room too. */
const matchShare = 160;
export const ellipsis = "…";

/** A match, or the text before, between or after the matches. */
interface Fragment {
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
  const fragments: Fragment[] = matches.flatMap(({ term, from, to }, index) => [
    index === 0 ? lead(text, from) : gap(text, matches[index - 1].to, from),
    { text: bothEnds(text, from, to), keep: "both", term },
  ]);
  fragments.push(trail(text, matches[matches.length - 1].to));
  for (const fragment of fragments)
    fragment.text = fragment.text.replace(/[\t-\r ]{2,}|[\t-\r]/g, " ");

  if (lengthOf(fragments) > size) shorten(fragments);
  return joined(fragments);
}

function shorten(fragments: Fragment[]): void {
  const matched = fragments.filter(({ term }) => term !== undefined);
  const around = fragments.filter(({ term }) => term === undefined);
  fit(matched, Math.max(matchShare, size - lengthOf(around)));
  fit(around, size - lengthOf(matched));
}

function joined(fragments: Fragment[]): ReturnType<typeof snippetOf> {
  let snippet = "";
  const highlights: Highlight[] = [];
  for (const { text: shown, term } of fragments) {
    const from = snippet.length;
    snippet += shown;
    if (term !== undefined) highlights.push({ term, from, to: snippet.length });
  }
  return { snippet, highlights };
}

/** The line before the first match. */
function lead(text: PagedText, to: Offset): Fragment {
  const before = readWhole(text, to - size, to);
  const lineStart = before.lastIndexOf("\n") + 1;
  const cut = lineStart === 0 && to > size ? ellipsis : "";
  return { text: cut + before.slice(lineStart).trimStart(), keep: "end" };
}

/** The rest of the line after the last match. */
function trail(text: PagedText, from: Offset): Fragment {
  const after = readWhole(text, from, from + size);
  const lineEnd = after.indexOf("\n");
  const cut = lineEnd < 0 && from + size < text.length ? ellipsis : "";
  return { text: (lineEnd < 0 ? after : after.slice(0, lineEnd)).trimEnd() + cut, keep: "start" };
}

/** The text between two matches, without the whole lines in it. */
function gap(text: PagedText, from: Offset, to: Offset): Fragment {
  const between = bothEnds(text, from, to);
  const first = between.indexOf("\n");
  const last = between.lastIndexOf("\n");
  const skipsText = first < last && /\S/.test(between.slice(first, last));
  const shown = `${between.slice(0, first)} ${ellipsis}${between.slice(last)}`;
  return { text: skipsText ? shown : between, keep: "both" };
}

/** The text of a span, without a middle that no snippet could show. */
function bothEnds(text: PagedText, from: Offset, to: Offset): string {
  if (to - from <= 2 * size) return readWhole(text, from, to);
  return readWhole(text, from, from + size) + ellipsis + readWhole(text, to - size, to);
}

/** The normal form of a span, without the half of a character at either end. */
export function readWhole(text: PagedText, from: Offset, to: Offset): string {
  return withoutHalfPairs(text.slice("normal", from, to));
}

function withoutHalfPairs(text: string): string {
  const endsInHigh = (text.charCodeAt(text.length - 1) & 0xfc00) === 0xd800;
  return text.slice(Number(isLowSurrogate(text.charCodeAt(0))), text.length - Number(endsInHigh));
}

function lengthOf(fragments: Fragment[]): number {
  return fragments.reduce((sum, { text }) => sum + text.length, 0);
}

/** Clips the longest fragments to one length, so that together they take at most `room`. */
function fit(fragments: Fragment[], room: number): void {
  const shortestFirst = fragments.toSorted((a, b) => a.text.length - b.text.length);
  for (const [index, fragment] of shortestFirst.entries()) {
    const share = Math.floor(room / (fragments.length - index));
    if (fragment.text.length > share) fragment.text = clip(fragment, share);
    room -= fragment.text.length;
  }
}

function clip({ text, keep }: Fragment, length: number): string {
  const kept = length - ellipsis.length;
  const fromStart = keep === "both" ? kept >> 1 : keep === "start" ? kept : 0;
  const start = withoutHalfPairs(text.slice(0, fromStart));
  return start + ellipsis + withoutHalfPairs(text.slice(text.length - (kept - fromStart)));
}
