/**
 * The step from text to intervals: runs every term's matchers over a source's blocks, and keeps
 * the lists of matches that the operators read.
 */
import type { Span } from "../model/coordinates";
import type { Interruptible } from "../base/interruptible";
import type { Switches } from "../model/options";
import { Haystack } from "./match-haystack";
import { type RegexGuard, RegexMatcher } from "./match-regex";
import { type Matcher, oneCharacter, TextMatcher } from "./matcher";
import { Occurrences, spansIn, type TermOccurrences } from "../intervals/occurrences";
import { shed } from "../intervals/retention";
import type { Term } from "../query/query";
import type { Block, Source } from "./source";

/** Holds each term's matches in the current block, after the few earlier ones that still matter. */
export class TermReader {
  readonly terms: TermOccurrences[];
  private readonly matchers: Matcher[][];
  /** The text round the latest block, which the matchers share. */
  private shared?: { block: Block; haystack: Haystack };

  constructor(
    private readonly source: Source,
    terms: Term[],
    private readonly switches: Switches,
    guard?: RegexGuard,
  ) {
    if (source.text.raw !== (switches.raw ?? false)) {
      throw new Error("The text was not normalised for the query's raw switch.");
    }
    this.terms = terms.map(({ alternatives }) => alternatives.map(() => new Occurrences()));
    this.matchers = terms.map(({ alternatives }) =>
      alternatives.map((alternative) =>
        alternative.kind === "regex"
          ? new RegexMatcher(source, alternative, switches, guard)
          : new TextMatcher(source.text, alternative, switches),
      ),
    );
  }

  *read(block: Block, term: number): Interruptible<void> {
    const haystack = (): Haystack => this.haystackOf(block);
    for (const [alternative, matcher] of this.matchers[term].entries()) {
      yield* matcher.find(block, haystack, this.terms[term][alternative]);
    }
  }

  /** Ends a block, for a caller that wants only pairs: keeps what a later pair could use. */
  leave({ to }: Block): void {
    shed(this.terms, [to], 1);
  }

  /** The matches held now. */
  spans(): Span[] {
    return this.terms.flatMap((lists) => spansIn(lists));
  }

  private haystackOf(block: Block): Haystack {
    if (this.shared?.block === block) return this.shared.haystack;
    const { text, context } = this.source;
    const reach = Math.max(...this.matchers.flat().map((matcher) => matcher.reach));
    const from = Math.max(block.from - oneCharacter, 0);
    const to = block.to + Math.min(reach, context);
    this.shared = { block, haystack: Haystack.forText(text, { from, to }, this.switches) };
    return this.shared.haystack;
  }
}
