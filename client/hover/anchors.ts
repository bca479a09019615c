/**
 * Chooses the terms that the hover measures from, its anchors, and asks the server for the
 * distance from a word to each.
 */
import * as vscode from "vscode";
import type { TermInfo } from "../../src/protocol/messages";
import { quoteTerm } from "../../src/query/quote";
import type { Result } from "../../src/model/results";
import type { Connection } from "../connection/connection";
import type { ResultList } from "../state/result-list";
import { defaultOptions, type QueryOptions, type TypedQuery } from "../state/search";
import { selectedTerms } from "../editor/selection";

/** A term that the hover measures from. */
export interface Anchor extends TermInfo {
  /** The switches to try, in order, until one gives a pair. */
  readings: QueryOptions[];
}

export interface Measurement {
  pair: Result;
  exact: boolean;
  /** The search whose first result the pair is, or nearly. */
  query: TypedQuery;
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
  const { caseSensitive, wholeWord } = shown.search;
  const readings = [{ ...defaultOptions, caseSensitive, wholeWord }];
  const distinct = new Map(shown.terms.map((term) => [term.text, { ...term, readings }]));
  return [...distinct.values()];
}

/** The closest pair of `word` and `anchor` in one document, if they make a pair. */
export async function measure(
  connection: Connection,
  { uri, word, anchor }: { uri: string; word: string; anchor: Anchor },
  token: vscode.CancellationToken,
): Promise<Measurement | undefined> {
  for (const options of anchor.readings) {
    const query = { ...options, query: `${quoteTerm(word)} ${anchor.text}` };
    if (anchor.literal === undefined) {
      const params = { ...query, uri, limit: 1 };
      const { results } = await connection.request("nearpair/search", params, { token });
      if (results.length > 0) return { pair: results[0], exact: true, query };
    } else {
      const { caseSensitive, wholeWord } = options;
      const params = { uri, a: word, b: anchor.literal, caseSensitive, wholeWord };
      const answer = await connection.request("nearpair/distance", params, { token });
      if (answer) return { pair: { ...answer, uri, snippet: "" }, exact: answer.exact, query };
    }
  }
  return undefined;
}
