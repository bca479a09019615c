/**
 * Reads the text of a query, such as `lock OR mutex NEAR/5 door`, into a `Query`.
 *
 * A query is a chain of terms with the same operator between every two. The command line, the
 * language server and the editor all read it here, so they cannot disagree about what it means.
 */
import type { Switches } from "../model/options";
import type { Unit } from "../model/results";
import { countCharacters } from "../text/characters";
import type { Span } from "../model/coordinates";
import type { Matching, Query, Term } from "./query";
import { type Operator, QueryError, type Token, tokenize } from "./tokens";

/** The most that a query may hold. A map's list of terms may be longer than a query's. */
export const limits = { characters: 2000, terms: 8, mapTerms: 64, alternatives: 64 };

/** What stands between two terms. Plain white space is a `NEAR` with no limit. */
interface Joint extends Operator {
  negated: boolean;
  written: boolean;
}

/** Throws a `QueryError`, and nothing else, for a malformed query. */
export function parseQuery(text: string, options: Switches & { unit?: Unit } = {}): Query {
  const { terms, joints } = parseChain(text, limits.terms);
  const [joint] = joints;
  const odd = joints.find((other) => meaning(other) !== meaning(joint));
  if (odd) throw new QueryError("All operators in one query must be the same", odd);
  if (joint.negated && terms.length > 2) {
    throw new QueryError("A NOT query takes only two terms", joints[1]);
  }
  if (joint.negated && !joint.limit) {
    throw new QueryError(`NOT ${joint.type} needs a limit, such as ${joint.type}/5`, joint);
  }
  return {
    terms,
    ...matchingOf(options),
    ordered: joint.type === "BEFORE",
    negated: joint.negated,
    unit: joint.limit?.unit ?? options.unit ?? "characters",
    within: joint.limit?.amount ?? Infinity,
  };
}

/** The terms of a distance map: a query's, but more of them, and with no operator except `OR`. */
export function parseTerms(text: string): Term[] {
  const { terms, joints } = parseChain(text, limits.mapTerms);
  const operator = joints.find(({ written }) => written);
  if (operator) throw new QueryError("A map takes terms only, with no operator but OR", operator);
  return terms;
}

/** The switches with their defaults filled in. */
export function matchingOf(switches: Switches): Matching {
  const { caseSensitive = false, wholeWord = false, ignoreAccents = false, raw = false } = switches;
  return { caseSensitive, wholeWord, ignoreAccents, raw };
}

function meaning({ negated, type, limit }: Joint): string {
  return JSON.stringify([negated, type, limit]);
}

function parseChain(text: string, mostTerms: number): { terms: Term[]; joints: Joint[] } {
  if (countCharacters(text) > limits.characters) {
    const excess = { from: limits.characters, to: text.length };
    throw new QueryError(`A query holds at most 2,000 characters`, excess);
  }
  const tokens = tokenize(text);
  const end = { from: text.length, to: text.length };
  const terms: Term[] = [];
  const joints: Joint[] = [];
  let alternativeCount = 0;

  const expected = (what: string, after: Span | undefined): QueryError => {
    const found = tokens.at(0);
    const problem = after
      ? `${what} must follow ${text.slice(after.from, after.to)}`
      : "A query must start with a term";
    const advice = found && found.type !== "alternative" ? "; quote an operator to find it" : "";
    return new QueryError(problem + advice, found ?? end, !found);
  };

  const readTerm = (after: Span | undefined): Term => {
    const alternatives: Term["alternatives"] = [];
    const from = tokens.at(0)?.from ?? 0;
    for (;;) {
      const token = tokens.at(0);
      if (token?.type !== "alternative") throw expected("A term", after);
      if (terms.length === mostTerms) {
        throw new QueryError(`There can be at most ${mostTerms} terms`, token);
      }
      if (++alternativeCount > limits.alternatives) {
        throw new QueryError(`There can be at most ${limits.alternatives} alternatives`, token);
      }
      alternatives.push(token.alternative);
      tokens.shift();
      if (tokens.at(0)?.type !== "OR") return { source: text.slice(from, token.to), alternatives };
      after = tokens.shift();
    }
  };

  const readJoint = (first: Token): Joint => {
    const negated = first.type === "NOT";
    if (negated) tokens.shift();
    const token = tokens.at(0);
    if (token?.type === "NEAR" || token?.type === "BEFORE") {
      tokens.shift();
      return { ...token, from: first.from, negated, written: true };
    }
    if (negated) throw expected("NEAR or BEFORE", first);
    return { type: "NEAR", from: first.from, to: first.to, negated, written: false };
  };

  if (tokens.length > 0) terms.push(readTerm(undefined));
  while (tokens.length > 0) {
    const joint = readJoint(tokens[0]);
    joints.push(joint);
    terms.push(readTerm(joint));
  }
  if (terms.length < 2) throw new QueryError("Two terms are needed, such as: lock door", end, true);
  return { terms, joints };
}
