/**
 * Chooses the terms that the hover measures from, its anchors, and asks the server how near
 * each comes to a word: at this place, and anywhere in the file.
 */
import * as vscode from "vscode";
import type { TermInfo } from "../../src/protocol/messages";
import { quoteTerm } from "../../src/query/quote";
import { type NearestAnswer, sides } from "../../src/model/nearest";
import type { Position, Result } from "../../src/model/results";
import type { Connection } from "../connection/connection";
import type { ResultList } from "../state/result-list";
import { defaultOptions, type QueryOptions, readOptions, type TypedQuery } from "../state/search";
import { selectedTerms } from "../editor/selection";

/** A term that the hover measures from. */
export interface Anchor extends TermInfo {
  /** The switches to try, in order, until one gives a pair. */
  readings: QueryOptions[];
}

/** The word under the pointer. */
export interface HoveredWord {
  uri: string;
  position: Position;
  text: string;
}

/** The closest pair of the word and an anchor in the whole file. */
export interface ClosestInFile {
  pair: Result;
  exact: boolean;
  /** The search whose first result the pair is, or nearly. */
  query: TypedQuery;
}

export interface Measurement {
  anchor: Anchor;
  nearest: NearestAnswer;
  closest?: ClosestInFile;
}

/** More lines would bury the language's own hover. */
const mostSelections = 8;

/** The pinned terms, else the user's selection, else the terms of the pairs on show. */
export function anchorsFor(
  document: vscode.TextDocument,
  pins: readonly string[],
  shown: ResultList | undefined,
): Anchor[] {
  const { activeTextEditor, visibleTextEditors } = vscode.window;
  const editor = [activeTextEditor, ...visibleTextEditors].find((it) => it?.document === document);
  const literals = pins.length > 0 ? pins : selectedTerms(editor).slice(0, mostSelections);
  if (literals.length > 0 || !shown) {
    // `in` should not be found in `begin`, yet half a word may be pinned too.
    const readings = [{ ...defaultOptions, wholeWord: true }, defaultOptions];
    return literals.map((literal) => ({ literal, text: quoteTerm(literal), readings }));
  }
  const readings = [{ ...readOptions(shown.search), unit: defaultOptions.unit }];
  const distinct = new Map(shown.terms.map((term) => [term.text, { ...term, readings }]));
  return [...distinct.values()];
}

/** Measures from `word` to `anchor`, unless the anchor is nowhere else in the file. */
export async function measure(
  connection: Connection,
  word: HoveredWord,
  anchor: Anchor,
  token: vscode.CancellationToken,
): Promise<Measurement | undefined> {
  const { uri, position } = word;
  const term = { term: anchor.literal ?? anchor.text, syntax: anchor.literal === undefined };
  for (const options of anchor.readings) {
    const params = { ...options, ...term, uri, position };
    const [nearest, closest] = await Promise.all([
      connection.request("nearpair/nearest", params, { token }),
      closestInFile(connection, word, { anchor, options }, token),
    ]);
    if (sides.some((side) => nearest[side])) return { anchor, nearest, closest };
  }
  return undefined;
}

async function closestInFile(
  connection: Connection,
  { uri, text }: HoveredWord,
  { anchor, options }: { anchor: Anchor; options: QueryOptions },
  token: vscode.CancellationToken,
): Promise<ClosestInFile | undefined> {
  const query = { ...options, query: `${quoteTerm(text)} ${anchor.text}` };
  if (anchor.literal === undefined) {
    const params = { ...query, uri, limit: 1 };
    const pair = (await connection.request("nearpair/search", params, { token })).results.at(0);
    return pair && { pair, exact: true, query };
  }
  const params = { ...options, uri, a: text, b: anchor.literal };
  const answer = await connection.request("nearpair/distance", params, { token });
  return answer ? { pair: { ...answer, uri, snippet: "" }, exact: answer.exact, query } : undefined;
}
