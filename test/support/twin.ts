// A workspace search with no index, cache or worker: every text is scanned, and all results sorted.
import { parseQuery } from "../../src/query/parse";
import { essence } from "./naive";
import { scanned } from "./sources";

/** Each result as `path essence`. */
export function expectedIn(texts: Iterable<[string, string]>, params) {
  const query = parseQuery(params.query, params);
  const { limit = 100, perFile = 0 } = params;
  const amount = ({ finding }, unit) => finding.distance?.[unit] ?? 0;
  return [...texts]
    .sort(([a], [b]) => (a < b ? -1 : 1))
    .flatMap(([path, text]) =>
      scanned(text, query)
        .slice(0, perFile || Infinity)
        .map((finding) => ({ path, finding })),
    )
    .sort(
      (a, b) =>
        amount(a, query.unit) - amount(b, query.unit) ||
        amount(a, "characters") - amount(b, "characters"),
    )
    .slice(0, limit || Infinity)
    .map(({ path, finding }) => `${path} ${essence(finding)}`);
}
