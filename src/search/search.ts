/**
 * Runs a query on one text, whatever its source.
 *
 * For each block of the text it reads the terms' matches, and hands them to the query's operators,
 * which keep only the few that a later block can use. So memory does not grow with the text, and a
 * file, a pipe and an open document all give the same results.
 */
import type { Interruptible } from "../base/interruptible";
import { occurs } from "../intervals/occurrences";
import type { Span } from "../model/coordinates";
import type { Finding } from "../model/results";
import { outlineOf } from "../query/outline";
import { hasRegex, type Query, termsUnder, usesFunctions } from "../query/query";
import { longestCode } from "../regions/region";
import { contextReach } from "./context-lines";
import { Evaluation, type EvaluationOptions } from "./evaluation";
import type { RegexGuard } from "./match-regex";
import type { Source } from "./source";
import { TermReader } from "./term-reader";

export interface SearchOptions extends EvaluationOptions {
  /** Which terms are known to occur somewhere. The search adds those that it meets. */
  seen?: boolean[];
  /** For a file of several texts, where a `NOT` term in one rules out the results of all. */
  exclusion?: { isMet: boolean };
  regexGuard?: RegexGuard;
}

/** What is worked out once for a query, and serves every text. */
interface Plan {
  required: number[];
  /** The terms of the `NOT` clauses, and all that are in neither list. */
  excluding: number[];
  others: number[];
  /** Functions are known only for a whole text. */
  needsWholeText: boolean;
  blockSize: number;
}

const plans = new WeakMap<Query, Plan>();

function planOf(query: Query): Plan {
  let plan = plans.get(query);
  if (plan) return plan;
  const { required } = outlineOf(query);
  plan = {
    required,
    excluding: query.excluded.flatMap(termsUnder),
    others: termsUnder(query.root).filter((term) => !required.includes(term)),
    needsWholeText: usesFunctions(query),
    // A regular expression may also read the context, so it pays to have fewer blocks.
    blockSize: hasRegex(query.terms) ? 2 << 20 : 1 << 20,
  };
  plans.set(query, plan);
  return plan;
}

/** The best results in one text, in order. */
export function* search(
  source: Source,
  query: Query,
  options: SearchOptions,
): Interruptible<Finding[]> {
  const { text } = source;
  const { seen = [], exclusion } = options;
  const { required, excluding, others, needsWholeText, blockSize } = planOf(query);
  const reader = new TermReader(source, query.terms, query, options.regexGuard);
  // Made late, since most files of a workspace lack a term.
  let evaluation: Evaluation | undefined;
  const margin = options.context === undefined ? 0 : contextReach;
  const inUse = (): Span[] =>
    (evaluation?.spans() ?? [{ from: 0, to: text.length }]).map(({ from, to }) => ({
      from: from - margin,
      to: to + margin,
    }));

  for (const block of source.blocks(blockSize, inUse)) {
    const isLast = block.to === text.length;
    let lacksTerm = false;
    for (const term of evaluation?.hasEnough ? [] : required) {
      if (lacksTerm && seen[term]) continue;
      yield* reader.read(block, term);
      if (occurs(reader.terms[term])) seen[term] = true;
      else lacksTerm ||= isLast && !evaluation;
    }
    if (lacksTerm && !exclusion) break;
    for (const term of evaluation?.hasEnough ? excluding : [...others, ...excluding]) {
      yield* reader.read(block, term);
      if (occurs(reader.terms[term])) seen[term] = true;
    }
    if (needsWholeText && !isLast) {
      if (block.to <= longestCode) continue;
      // The finder refuses a text this long, and says why.
      options.functions?.(() => true);
      break;
    }
    evaluation ??= new Evaluation(text, reader.terms, query, options);
    yield* evaluation.advance(needsWholeText ? { from: 0, to: block.to } : block, isLast);
    if (isLast || evaluation.isDone) break;
  }
  if (exclusion && evaluation?.isExcluded) exclusion.isMet = true;
  return evaluation?.findings() ?? [];
}
