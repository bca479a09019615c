/**
 * The evaluator: runs a query on one text, whatever its source.
 *
 * For each block of the text it reads the terms' matches, hands them to the query's operator, and
 * keeps only the few that a later block can use. So memory does not grow with the text, and a file,
 * a pipe and an open document all give the same results.
 */
import type { Finding } from "../model/results";
import type { Span } from "../model/coordinates";
import type { Interruptible } from "../base/interruptible";
import { ClosestWindows } from "./closest";
import { contextReach } from "./context-lines";
import type { Extras } from "./describe";
import { NotWithin } from "./not-within";
import { occurs } from "../intervals/occurrences";
import { hasRegex, type Query } from "../query/query";
import { type Rank, unbounded } from "./ranking";
import type { Source } from "./source";
import { TermReader } from "./term-reader";

export interface SearchOptions extends Extras {
  limit: number;
  /** Only results that rank better than this are wanted. */
  toBeat?: Rank;
  /** Which terms are known to occur somewhere. The search adds those that it meets. */
  seen?: boolean[];
}

/** The best results in one text, in order. */
export function* search(
  source: Source,
  query: Query,
  options: SearchOptions,
): Interruptible<Finding[]> {
  const { text } = source;
  const { limit, toBeat = unbounded, seen = [] } = options;
  const reader = new TermReader(source, query.terms, query);
  // Made late, since most files of a workspace lack a term.
  let collector: NotWithin | ClosestWindows | undefined;
  const margin = options.context === undefined ? 0 : contextReach;
  const inUse = (): Span[] =>
    [...reader.spans(), ...(collector?.spans() ?? [])].map(({ from, to }) => ({
      from: from - margin,
      to: to + margin,
    }));
  // A regular expression also reads the context, so it pays to have fewer blocks.
  const blockSize = hasRegex(query.terms) ? 4 << 20 : 1 << 20;

  for (const block of source.blocks(blockSize, inUse)) {
    const isLast = block.to === text.length;
    let isHopeless = false;
    for (const [term, occurrences] of reader.terms.entries()) {
      if (isHopeless && seen[term]) continue;
      yield* reader.read(block, term);
      if (occurs(occurrences)) seen[term] = true;
      else isHopeless ||= isLast && !query.negated;
    }
    if (isHopeless) break;
    collector ??= query.negated
      ? new NotWithin(text, reader.terms, query, limit, options)
      : new ClosestWindows(text, reader.terms, query, limit, toBeat, options);
    yield* collector.collect(block);
    if (isLast || collector.isDone) break;
    reader.leave(block, query.terms.length);
  }
  return collector?.findings() ?? [];
}
