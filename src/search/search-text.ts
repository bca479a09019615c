/** The query language on a string, for programs that use Nearpair as a library. */
import { runToEnd } from "../base/interruptible";
import { type Distance, type Match, type ResultRegion, type Unit, units } from "../model/results";
import { parseQuery } from "../query/parse";
import { usesFunctions } from "../query/query";
import { withoutHighlights } from "./hits";
import { defaultLimit } from "./ranking";
import { search } from "./search";
import { StreamSource } from "./source";

export interface SearchTextOptions {
  caseSensitive?: boolean;
  /** A match may not begin or end inside a word. */
  wholeWord?: boolean;
  /** `resume` finds `résumé`, and the reverse. */
  ignoreAccents?: boolean;
  /** Invisible characters count, and typography is told apart from plain punctuation. */
  raw?: boolean;
  /** What results are ranked by, unless the query has a limit in a unit. Characters by default. */
  unit?: Unit;
  /** How many results to give: 100 by default, and 0 for all. */
  limit?: number;
}

export interface TextResult {
  /** Null unless the outermost operator is `NEAR` or `BEFORE`. */
  distance: Distance | null;
  /** In text order. */
  matches: Match[];
  /** One line of at most 300 characters. */
  snippet: string;
  /** Only if the query's limit is a sentence or a paragraph. */
  region?: ResultRegion;
}

/**
 * The results of a query in a text, closest first. It throws for a malformed query, and for one
 * with a `/function` limit, which needs a file's language.
 */
export function searchText(
  text: string,
  query: string,
  options: SearchTextOptions = {},
): TextResult[] {
  for (const [name, value] of Object.entries<unknown>({ text, query })) {
    if (typeof value !== "string") throw new TypeError(`${name} must be a string.`);
  }
  const { unit = "characters", limit = defaultLimit } = options;
  if (!units.includes(unit)) throw new RangeError(`unit must be ${units.join(" or ")}.`);
  if (!Number.isInteger(limit) || limit < 0)
    throw new RangeError("limit must be a whole number, 0 or more.");
  const parsed = parseQuery(query, options);
  if (usesFunctions(parsed)) {
    throw new Error(
      "searchText knows no functions. Use a limit in lines, such as NEAR/40l, or the command line.",
    );
  }
  const source = new StreamSource([text], parsed);
  return runToEnd(search(source, parsed, { limit: limit || Infinity })).map(withoutHighlights);
}
