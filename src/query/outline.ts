/**
 * What a query demands of a file, for those that choose files and do not evaluate it.
 *
 * For `a NEAR/5 b NOT c`, a file with a result holds `a` and `b`, at most 5 words apart. The
 * outline is a bound and no more: a file that fits it may still have no result.
 */
import type { Query } from "./query";

export interface QueryOutline {
  /** The terms that every file with a result holds. There may be none. */
  required: number[];
  /** No result ranks better than the file's best window of these terms, which are all required. */
  window?: {
    terms: number[];
    ordered: boolean;
    /** The largest distance allowed, in the query's unit. */
    within: number;
  };
}

export function outlineOf({ terms, negated, ordered, within }: Query): QueryOutline {
  if (negated) return { required: [0] };
  const required = [...terms.keys()];
  return { required, window: { terms: required, ordered, within } };
}
