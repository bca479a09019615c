/**
 * The door to the query language: reads a text such as `lock OR mutex NEAR/5 door` into a `Query`.
 *
 * The command line, the language server and the library all come through here, so they cannot
 * disagree about what a query means. The text goes through lexemes.ts, tokens.ts and grammar.ts.
 */
import type { Switches } from "../model/options";
import type { Unit } from "../model/results";
import { parseTree, type QueryTree } from "./grammar";
import { adviceOn } from "./hints";
import { limitOf, type Matching, type Query } from "./query";
import { QueryError } from "./tokens";

export { limits, parseTerms } from "./grammar";

/** Throws a `QueryError`, and nothing else, for a malformed query. */
export function parseQuery(text: string, options: Switches & { unit?: Unit } = {}): Query {
  const { terms, root, excluded } = treeOrAdvice(text);
  const limit = limitOf(root);
  const unit = limit?.kind === "distance" ? limit.unit : (options.unit ?? "characters");
  return { terms, root, excluded, unit, ...matchingOf(options) };
}

/** The switches with their defaults filled in. */
export function matchingOf(switches: Switches): Matching {
  const { caseSensitive = false, wholeWord = false, ignoreAccents = false, raw = false } = switches;
  return { caseSensitive, wholeWord, ignoreAccents, raw };
}

function treeOrAdvice(text: string): QueryTree {
  try {
    return parseTree(text);
  } catch (error) {
    throw error instanceof QueryError ? error.explain(adviceOn(text, error.data)) : error;
  }
}
