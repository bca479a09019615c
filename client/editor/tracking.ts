/** Follows the current pair through edits, and finds it again in a new list of results. */
import type { Position, Range, Result } from "../../src/model/results";

function compare(a: Position, b: Position): number {
  return a.line - b.line || a.character - b.character;
}

/** Where `position` is once `text` has replaced `range`. */
function shift(position: Position, { start, end }: Range, text: string): Position {
  if (compare(position, start) < 0) return position;
  if (compare(position, end) < 0) return { line: start.line, character: start.character };
  const lines = text.split(/\r\n|\r|\n/);
  const line = position.line - end.line + start.line + lines.length - 1;
  if (position.line > end.line) return { line, character: position.character };
  const newEnd = (lines.length === 1 ? start.character : 0) + lines[lines.length - 1].length;
  return { line, character: newEnd + position.character - end.character };
}

export function afterEdit(pair: Result, edit: { range: Range; text: string }): Result {
  const move = (position: Position): Position => shift(position, edit.range, edit.text);
  const matches = pair.matches.map(({ range, ...match }) => ({
    ...match,
    range: { start: move(range.start), end: move(range.end) },
  }));
  return { ...pair, matches };
}

/** The pair that starts nearest to where `lost` did in the same text, if that text has any. */
export function nearestTo(lost: Result, pairs: Result[]): Result | undefined {
  const from = lost.matches[0].range.start;
  const offsetOf = ({ matches: [{ range }] }: Result): Position => ({
    line: Math.abs(range.start.line - from.line),
    character: Math.abs(range.start.character - from.character),
  });
  return pairs
    .filter(({ uri, cell }) => uri === lost.uri && cell === lost.cell)
    .sort((a, b) => compare(offsetOf(a), offsetOf(b)))
    .at(0);
}
