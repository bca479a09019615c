/**
 * How often two terms *meet*: come within a distance that the user picked.
 *
 * The count for A and B within 20 words is the number of results of `A NEAR/20 B`, so a cell of the
 * map and the search that it opens always agree.
 */
import type { TermOccurrences } from "../intervals/occurrences";
import { Windows, type WindowSink } from "../intervals/windows";
import type { Offset, Span } from "../model/coordinates";
import type { Reach } from "../model/map";
import type { Unit } from "../model/results";
import type { PagedText } from "../text/paged-text";

/** Nearly always enough text to hold one of a unit. A wrong guess costs time, never a count. */
const generousLength: Record<Unit, number> = { characters: 1, words: 10, lines: 100 };

/** Counts the meetings in one text, block by block. */
export class MeetingCounter {
  /** Each pair's sweep goes on from one block to the next. */
  private readonly sweeps = new Map<number, Windows>();

  constructor(
    private readonly text: PagedText,
    private readonly terms: TermOccurrences[],
    private readonly reach: Reach,
  ) {}

  /** The meetings of terms `a` and `b` whose later match starts in `block`. */
  count(a: number, b: number, block: Span): number {
    const key = a * this.terms.length + b;
    let windows = this.sweeps.get(key);
    if (!windows)
      this.sweeps.set(key, (windows = new Windows([this.terms[a], this.terms[b]], false)));
    let count = 0;
    const sink: WindowSink = {
      wants: () => true,
      take: (from, to) => {
        if (this.isWithinReach(from, to, block)) count++;
        return false;
      },
    };
    windows.sweep(block.from, block.to, sink);
    return count;
  }

  private isWithinReach(from: Offset, to: Offset, block: Span): boolean {
    const { amount, unit } = this.reach;
    if (to - from <= amount) return true;
    // Most gaps are far too long, and their start shows it. A stream may have forgotten that start
    // if it lies before the block.
    const probeEnd = from + (amount + 2) * generousLength[unit];
    const canProbe = from >= block.from && probeEnd < to;
    if (canProbe && this.text.count(unit, from, probeEnd) > amount) return false;
    return this.text.count(unit, from, to) <= amount;
  }
}
