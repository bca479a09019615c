/**
 * The lines that hold a result, and some round them, as `grep -C` shows them.
 *
 * The lines between a result's matches are included if they are few. Two matches a thousand lines
 * apart each get their own context, and the line numbers jump between them.
 */
import type { Offset, Span } from "../model/coordinates";
import type { ContextLine, Match } from "../model/results";
import type { PagedText } from "../text/paged-text";
import { ellipsis, readWhole } from "./snippet";

/** Context reaches no further than this from a match, so a stream knows what text to keep. */
export const contextReach = 1 << 16;
const mostLinesBetween = 40;

/** `spans` are the places of `matches`. A line that outruns the reach ends in an ellipsis. */
export function contextLines(
  text: PagedText,
  spans: Span[],
  matches: Match[],
  count: number,
): ContextLine[] {
  const lines: ContextLine[] = [];
  for (const { from, to } of stretchesAround(text, spans, count)) {
    const start = text.positionAt(from);
    const startsInLine = from > 0 && text.slice("normal", from - 1, from) !== "\n";
    const endsInLine = to < text.length && text.slice("normal", to - 1, to) !== "\n";
    const shown = readWhole(text, from, to).replace(/\n$/, "") + (endsInLine ? ellipsis : "");
    for (const [index, content] of shown.split("\n").entries()) {
      const line = start.line + index;
      const previous = lines.at(-1);
      if (previous?.line === line) {
        previous.text += content;
      } else {
        const cut = index === 0 && startsInLine ? ellipsis : "";
        lines.push({ line, text: cut + content, isOwn: holdsMatch(line, matches) });
      }
    }
  }
  return lines;
}

/** The stretches to show, in order. Each is whole lines with their line ends, if they are in reach. */
function stretchesAround(text: PagedText, spans: Span[], count: number): Span[] {
  const stretches: Span[] = [];
  for (const [index, span] of spans.entries()) {
    const from = startOfLines(text, span.from, count);
    const to = endOfLines(text, span.to - 1, count);
    const last = stretches.at(-1);
    if (last && (from <= last.to || isShort(text, spans[index - 1].to, span.from))) last.to = to;
    else stretches.push({ from, to });
  }
  return stretches;
}

function isShort(text: PagedText, from: Offset, to: Offset): boolean {
  return to - from <= contextReach && text.count("lines", from, to) <= mostLinesBetween + 1;
}

/** The start of the line that lies `count` lines above the one that holds `offset`. */
function startOfLines(text: PagedText, offset: Offset, count: number): Offset {
  for (let size = 256; ; size *= 2) {
    const from = Math.max(offset - size, 0);
    const lines = text.slice("normal", from, offset).split("\n");
    if (lines.length > count + 1) return offset - lines.slice(-count - 1).join("\n").length;
    if (from === 0 || size >= contextReach) return from;
  }
}

/** The end, after its line end, of the line that lies `count` lines below `offset`. */
function endOfLines(text: PagedText, offset: Offset, count: number): Offset {
  for (let size = 256; ; size *= 2) {
    const to = Math.min(offset + size, text.length);
    const lines = text.slice("normal", offset, to).split("\n");
    if (lines.length > count + 1) return offset + lines.slice(0, count + 1).join("\n").length + 1;
    if (to === text.length || size >= contextReach) return to;
  }
}

function holdsMatch(line: number, matches: Match[]): boolean {
  return matches.some(
    ({ range: { start, end } }) =>
      start.line === line || (start.line < line && line < end.line + Math.sign(end.character)),
  );
}
