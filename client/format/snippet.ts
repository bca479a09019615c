/**
 * Cuts a result's snippet down to the width of a row without losing a match. At 30 characters,
 * `lock one two three four five six seven eight door` becomes `lock one two … eight door`.
 */
import type { Finding } from "../../src/model/results";
import { oneLine } from "./escape";

/** A stretch of a snippet: a match of `term`, or the text around the matches. */
export interface SnippetPiece {
  text: string;
  term?: number;
}

/** Context and matches by turns, with context (perhaps empty) at both ends. */
export function piecesOf({ snippet, highlights = [] }: Finding): SnippetPiece[] {
  const pieces: SnippetPiece[] = [];
  let done = 0;
  for (const { term, from, to } of highlights) {
    pieces.push({ text: oneLine(snippet.slice(done, from)) });
    pieces.push({ text: oneLine(snippet.slice(from, to)), term });
    done = to;
  }
  return [...pieces, { text: oneLine(snippet.slice(done)) }];
}

const shortestGap = 5;

/**
 * Fits a snippet into a row of about `width` characters, so that every match stays in sight.
 * The gaps get room first, then what follows, then at most `lead` characters of what precedes.
 */
export function condense(finding: Finding, width: number, lead: number): SnippetPiece[] {
  const [before, ...inner] = piecesOf(finding);
  const after = inner.pop();
  if (!after) return [{ text: head(before.text.trim(), width) }];

  const gaps = inner.filter((piece) => piece.term === undefined);
  const roomForGaps = width - lengthOf(inner) + lengthOf(gaps);
  const gapWidth = Math.max(shortestGap, Math.floor(roomForGaps / gaps.length));
  const window = inner.map((piece) =>
    gaps.includes(piece) ? { text: ends(piece.text, gapWidth) } : piece,
  );
  const room = Math.max(0, width - lengthOf(window));
  const start = { text: tail(before.text.trimStart(), Math.min(lead, Math.floor(room / 2))) };
  return [start, ...window, { text: head(after.text.trimEnd(), room - lengthOf([start])) }];
}

export function textOf(pieces: SnippetPiece[]): string {
  return pieces.map((piece) => piece.text).join("");
}

/** The text with each match between guillemets, for a row that cannot be highlighted. */
export function markedText(pieces: SnippetPiece[]): string {
  return pieces.map(({ text, term }) => (term === undefined ? text : `«${text}»`)).join("");
}

function lengthOf(pieces: SnippetPiece[]): number {
  return Array.from(textOf(pieces)).length;
}

/** Words, and each other character by itself. A long run (a hash, Chinese) may be cut too. */
const token = /[\p{L}\p{M}\p{N}_]{1,16}|./gsu;

/** As many of `tokens` as fit in `width`, up to where the server has left text out. */
function fitting(tokens: string[], width: number): string[] {
  let length = 0;
  const end = tokens.findIndex((it) => it === "…" || (length += Array.from(it).length) > width);
  return end < 0 ? tokens : tokens.slice(0, end);
}

/** Keeps at most `first` and `last` code points, with one ellipsis for what lay between. */
function elide(text: string, first: number, last: number): string {
  if (Array.from(text).length <= first + last + 1) return text;
  const tokens = text.match(token) ?? [];
  const [start, end] = [fitting(tokens, first), fitting(tokens.toReversed(), last).reverse()];
  return `${start.join("").trimEnd()}…${end.join("").trimStart()}`;
}

export function head(text: string, width: number): string {
  return elide(text, Math.max(0, width - 1), 0);
}

function tail(text: string, width: number): string {
  return elide(text, 0, Math.max(0, width - 1));
}

/** A gap's ellipsis has a space on each side, so that the words around it stay apart. */
function ends(text: string, width: number): string {
  if (Array.from(text).length <= width) return text;
  return elide(text, (width - 2) >> 1, (width - 3) >> 1).replace("…", " … ");
}
