/**
 * A query after parsing: what to look for, with no trace of how it was spelled.
 *
 * Everything here is plain data, so that a query can be sent to a worker.
 */
import type { Unit } from "../model/results";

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

/** A parsed query with its switches. Plain data, so that it can be sent to a worker. */
export interface Query extends Matching {
  terms: Term[];
  /** `BEFORE`: the terms must come in the query's order. */
  ordered: boolean;
  /** `NOT`: occurrences of the first term that the second is not near. */
  negated: boolean;
  unit: Unit;
  /** The largest distance allowed, in `unit`. */
  within: number;
}

export function hasRegex(terms: Term[]): boolean {
  return terms.some(({ alternatives }) => alternatives.some(({ kind }) => kind === "regex"));
}

/** The query `a NEAR b` for two literal texts in normal form. */
export function pairQuery(a: string, b: string, matching: Matching): Query {
  const terms = [a, b].map((text): Term => ({
    source: text,
    alternatives: [{ kind: "literal", text }],
  }));
  const { caseSensitive, wholeWord, ignoreAccents, raw } = matching;
  const shape = { ordered: false, negated: false, unit: "characters", within: Infinity } as const;
  return { terms, caseSensitive, wholeWord, ignoreAccents, raw, ...shape };
}
