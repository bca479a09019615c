/**
 * The addresses of *text views*: read-only documents that show the text that the server extracted
 * from a PDF, an archive or the like. A result's ranges refer to that text.
 *
 * An archive can hold more than an editor can show, so a view holds a window of lines. The window
 * follows from the result alone, and the address says all that is needed to load it again.
 */
import * as vscode from "vscode";
import type { Position, Range, Result } from "../../src/model/results";

export const textViewScheme = "nearpair-text";

export interface TextView {
  /** The file that the text is from. */
  uri: string;
  /** Of a notebook: the cell whose source and outputs are shown. */
  cell?: number;
  /** The line of the whole text with which the view starts. */
  firstLine: number;
}

/** Windows start this many lines apart, and overlap so that no result lies at an edge. */
const windowStride = 25_000;
const windowLead = 1000;
export const windowLines = 2 * windowStride + windowLead;

/** The view in which a line of a text is shown. */
export function viewAt({ uri, cell }: Pick<TextView, "uri" | "cell">, line: number): TextView {
  return { uri, cell, firstLine: Math.max(line - (line % windowStride) - windowLead, 0) };
}

export function uriOfView({ uri, cell, firstLine }: TextView): vscode.Uri {
  const name = vscode.Uri.parse(uri).path + (cell === undefined ? "" : `, cell ${cell + 1}`);
  const path = firstLine > 0 ? `${name} (text from line ${firstLine + 1})` : `${name} (text)`;
  const query = JSON.stringify({ uri, cell, firstLine });
  return vscode.Uri.from({ scheme: textViewScheme, path, query });
}

/** Undefined for any other kind of document. */
export function viewOfUri({ scheme, query }: vscode.Uri): TextView | undefined {
  return scheme === textViewScheme ? (JSON.parse(query) as TextView) : undefined;
}

/** The document that shows a result: its file, or a view of the file's text. */
export function viewUriOf(result: Result): string {
  return result.extracted ? uriOfView(viewOf(result)).toString() : result.uri;
}

/** A result with its ranges as the document that shows it counts lines. */
export function asShown(result: Result): Result {
  const { firstLine } = result.extracted ? viewOf(result) : { firstLine: 0 };
  if (firstLine === 0) return result;
  const moved = ({ line, character }: Position): Position =>
    line < firstLine ? { line: 0, character: 0 } : { line: line - firstLine, character };
  const withMoved = <Part extends { range: Range }>(part: Part): Part => ({
    ...part,
    range: { start: moved(part.range.start), end: moved(part.range.end) },
  });
  const { matches, region } = result;
  return { ...result, matches: matches.map(withMoved), region: region && withMoved(region) };
}

function viewOf(result: Result): TextView {
  return viewAt(result, result.matches[0].range.start.line);
}
