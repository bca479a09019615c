/**
 * A query after parsing: a list of terms, and a tree of operators over them.
 *
 * `(a BEFORE/0 b) NEAR/9 c OR d` has the terms `a`, `b` and `c OR d`. Its root is a `near` node,
 * whose operands are another `near` node and the third term.
 *
 * Everything here is plain data, so that a query can be sent to a worker.
 */
import type { RegionKind, Unit } from "../model/results";

/** One way for a term to match. Texts are in normal form. */
export type Alternative =
  | { kind: "literal"; text: string }
  /** Whole words that begin with `text`. */
  | { kind: "prefix"; text: string }
  /** `text` holds white space, which matches any run of it. */
  | { kind: "phrase"; text: string }
  | { kind: "regex"; text: string };

/** What one match of a result is a match of: one or more alternatives, joined by `OR`. */
export interface Term {
  /** As the query writes it. */
  source: string;
  alternatives: Alternative[];
}

/** The switches that decide where a term matches. */
export interface Matching {
  caseSensitive: boolean;
  wholeWord: boolean;
  ignoreAccents?: boolean;
  raw?: boolean;
}

/** The most that a gap may hold. */
export interface DistanceLimit {
  kind: "distance";
  amount: number;
  unit: Unit;
}

/** What follows an operator's slash: a distance, or a region that the matches must share. */
export type Limit = DistanceLimit | { kind: RegionKind };

/** `NEAR` or `BEFORE`: one window that holds a match of every operand. */
export interface NearNode {
  kind: "near";
  operands: QueryNode[];
  /** `BEFORE`: the operands must come in the query's order. */
  ordered: boolean;
  limit?: Limit;
  /** `NOT ACROSS`: the window's gap may hold no match of these. */
  barriers: QueryNode[];
}

/** `NOT NEAR` or `NOT BEFORE`: the matches of `wanted` with no match of `unwanted` in the limit. */
export interface NotNearNode {
  kind: "notNear";
  wanted: QueryNode;
  unwanted: QueryNode;
  /** `NOT BEFORE`: only what follows counts. */
  ordered: boolean;
  limit: Limit;
}

export type QueryNode =
  /** A leaf, by its place in `Query.terms`. */
  | { kind: "term"; term: number }
  /** An `OR` with a group among its operands. Plain alternatives make a single term. */
  | { kind: "or"; operands: QueryNode[] }
  | NearNode
  | NotNearNode;

/** A parsed query with its switches. */
export interface Query extends Matching {
  /** The leaves of `root` and `excluded`, in the order in which they are written. */
  terms: Term[];
  root: QueryNode;
  /** `NOT`: a file with a match of any of these has no results. */
  excluded: QueryNode[];
  /** What results are ranked by. */
  unit: Unit;
}

function childrenOf(node: QueryNode): QueryNode[] {
  switch (node.kind) {
    case "term":
      return [];
    case "or":
      return node.operands;
    case "near":
      return [...node.operands, ...node.barriers];
    case "notNear":
      return [node.wanted, node.unwanted];
  }
}

/** The node and all that lie under it. */
function nodesUnder(node: QueryNode): QueryNode[] {
  return [node, ...childrenOf(node).flatMap(nodesUnder)];
}

export function termsUnder(node: QueryNode): number[] {
  return node.kind === "term" ? [node.term] : childrenOf(node).flatMap(termsUnder);
}

export function limitOf(node: QueryNode): Limit | undefined {
  return "limit" in node ? node.limit : undefined;
}

export function hasRegex(terms: Term[]): boolean {
  return terms.some(({ alternatives }) => alternatives.some(({ kind }) => kind === "regex"));
}

/** Whether the query can only be answered by parsing source code. */
export function usesFunctions({ root, excluded }: Query): boolean {
  return [root, ...excluded].flatMap(nodesUnder).some((node) => limitOf(node)?.kind === "function");
}

/** The query `a NEAR b` for two literal texts in normal form. */
export function pairQuery(a: string, b: string, matching: Matching): Query {
  const terms = [a, b].map((text): Term => ({
    source: text,
    alternatives: [{ kind: "literal", text }],
  }));
  const operands = terms.map((_, term): QueryNode => ({ kind: "term", term }));
  const root: NearNode = { kind: "near", operands, ordered: false, barriers: [] };
  const { caseSensitive, wholeWord, ignoreAccents, raw } = matching;
  return {
    terms,
    root,
    excluded: [],
    unit: "characters",
    caseSensitive,
    wholeWord,
    ignoreAccents,
    raw,
  };
}
