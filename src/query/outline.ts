/**
 * What a query demands of a file, for those that choose files and do not evaluate it.
 *
 * For `a NEAR/5 b NOT c`, a file with a result holds `a` and `b`, at most 5 words apart. The
 * outline is a bound and no more: a file that fits it may still have no result.
 */
import type { Query, QueryNode } from "./query";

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

export function outlineOf({ root }: Query): QueryOutline {
  const required = requiredBy(root);
  if (root.kind !== "near") return { required };
  // A window's gap holds the gap of any two of its operands. It need not hold the terms of a group.
  const terms = root.operands.flatMap((operand) => (operand.kind === "term" ? operand.term : []));
  if (terms.length < 2) return { required };
  const within = root.limit?.kind === "distance" ? root.limit.amount : Infinity;
  return { required, window: { terms, ordered: root.ordered, within } };
}

function requiredBy(node: QueryNode): number[] {
  switch (node.kind) {
    case "term":
      return [node.term];
    case "or":
      return [];
    case "near":
      return node.operands.flatMap(requiredBy);
    case "notNear":
      return requiredBy(node.wanted);
  }
}
