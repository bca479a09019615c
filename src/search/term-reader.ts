/**
 * The step from text to intervals: runs every term's matchers over a source's blocks, and keeps
 * the lists of matches that the operators read.
 */
import type { Span } from "../model/coordinates";
import type { Interruptible } from "../base/interruptible";
import { createMatcher, type Haystack, type Matcher } from "./matcher";
import { latest, none, Occurrences, type TermOccurrences } from "../intervals/occurrences";
import type { Matching, Term } from "../query/query";
import type { Block, Source } from "./source";

/** Holds each term's matches in the current block, after the few earlier ones that still matter. */
export class TermReader {
  readonly terms: TermOccurrences[];
  private readonly matchers: Matcher[][];
  private haystack?: Haystack;

  constructor(
    private readonly source: Source,
    terms: Term[],
    private readonly matching: Matching,
  ) {
    this.terms = terms.map(({ alternatives }) => alternatives.map(() => new Occurrences()));
    this.matchers = terms.map(({ alternatives }) =>
      alternatives.map((alternative) => createMatcher(alternative, matching)),
    );
  }

  *read(block: Block, term: number): Interruptible<void> {
    const haystack = (): Haystack => (this.haystack ??= this.haystackOf(block));
    for (const [alternative, matcher] of this.matchers[term].entries()) {
      yield* matcher.find(block, haystack, this.terms[term][alternative]);
    }
  }

  /**
   * Ends a block. Keeps only what a later window of `windowTerms` terms could use: matches that
   * reach past the block, and each term's nearest before those, and so on once for each term.
   */
  leave({ to }: Block, windowTerms: number): void {
    this.haystack = undefined;
    const lists = this.terms.flat();
    const kept = lists.map(() => new Set<number>());
    let bounds = new Set([to]);
    for (const [place, list] of lists.entries()) {
      for (let index = list.endedBy(to); index < list.length; index++) {
        kept[place].add(index);
        bounds.add(list.starts[index]);
      }
    }
    for (let placed = 1; placed < windowTerms; placed++) {
      const earlier = new Set<number>();
      for (const bound of bounds) {
        for (const [place, list] of lists.entries()) kept[place].add(list.endedBy(bound) - 1);
        for (const term of this.terms) earlier.add(latest(term, "starts", bound));
      }
      bounds = earlier;
    }
    for (const [place, list] of lists.entries()) {
      kept[place].delete(none);
      list.retain([...kept[place]].sort((a, b) => a - b));
    }
  }

  /** The matches held now. */
  spans(): Span[] {
    return this.terms
      .flat()
      .flatMap(({ starts, ends, length }) =>
        Array.from({ length }, (_, index) => ({ from: starts[index], to: ends[index] })),
      );
  }

  private haystackOf(block: Block): Haystack {
    const needed = (side: "before" | "after"): number =>
      Math.min(
        Math.max(...this.matchers.flat().map(({ context }) => context[side])),
        this.source.context,
      );
    const offset = Math.max(0, block.from - needed("before"));
    const end = block.to + needed("after");
    const form = this.matching.caseSensitive ? "normal" : "folded";
    return { text: this.source.text.slice(form, offset, end), offset };
  }
}
