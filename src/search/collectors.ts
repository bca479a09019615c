/**
 * The top of a query's tree, where intervals become results.
 *
 * Under `NEAR` or `BEFORE` the sweep offers every minimal gap, and the closest are kept. Most are
 * refused after one count of the gap, and only the few that are left at the end of a block get
 * positions and a snippet. Any other query has no distance, and its first matches are kept.
 */
import type { Interruptible } from "../base/interruptible";
import { type IntervalSource, type Progress, spansOf } from "../intervals/interval-source";
import type { Near } from "../intervals/near";
import { longestAtEachStart, type Placed } from "../intervals/occurrences";
import type { WindowSink } from "../intervals/windows";
import type { Offset, Span } from "../model/coordinates";
import type { Finding, Unit } from "../model/results";
import type { PagedText } from "../text/paged-text";
import { Best, compareRanks, type Rank } from "./ranking";

export interface Collector {
  /** Nothing later in the text can change the findings. */
  readonly isDone: boolean;
  collect(progress: Progress): Interruptible<void>;
  /** The matches whose text must stay readable. */
  spans(): Span[];
  findings(): Finding[];
}

export interface CollectorOptions {
  limit: number;
  describe: (matches: Placed[], gap?: Span) => Finding;
  /** Counts every result, however few are kept. */
  tally?: { count: number };
}

export interface RankingOptions extends CollectorOptions {
  unit: Unit;
  /** The largest distance that a result may have. */
  within: number;
  /** A result has to rank better than this, and none can rank better than `floor`. */
  toBeat: Rank;
  floor: Rank;
}

/** A window's gap and rank. */
interface Window extends Rank, Span {
  matches: Placed[];
  finding?: Finding;
}

export class ClosestWindows implements Collector, WindowSink {
  private readonly best: Best<Window>;
  /** The gap that was measured last, since the sweep asks about a gap before it offers it. */
  private readonly measured = { from: -1, to: -1, primary: 0, characters: 0 };

  constructor(
    private readonly text: PagedText,
    private readonly near: Near,
    private readonly options: RankingOptions,
  ) {
    this.best = new Best(options.limit, (a, b) => compareRanks(a, b) || a.to - b.to);
  }

  get isDone(): boolean {
    return !this.options.tally && compareRanks(this.toBeat, this.options.floor) <= 0;
  }

  *collect(progress: Progress): Interruptible<void> {
    yield* this.near.sweep(progress, this);
    // The block's text may be gone after this.
    for (const window of this.best.sorted()) {
      if (window.finding) continue;
      window.finding = this.options.describe(window.matches, window);
      yield;
    }
  }

  wants(from: Offset, to: Offset): boolean {
    const { within, tally } = this.options;
    const { toBeat } = this;
    const rank = this.measure(from, to, tally ? within : Math.min(within, toBeat.primary));
    return rank !== undefined && (tally !== undefined || compareRanks(rank, toBeat) < 0);
  }

  take(from: Offset, to: Offset): boolean {
    const { tally } = this.options;
    if (tally) tally.count++;
    const rank = this.measure(from, to, Infinity);
    if (rank && compareRanks(rank, this.toBeat) < 0) {
      const { primary, characters } = rank;
      this.best.add({
        from,
        to,
        primary,
        characters,
        matches: this.near.leavesOf(from, to, "longest"),
      });
    }
    return this.isDone;
  }

  spans(): Span[] {
    return this.near.held();
  }

  findings(): Finding[] {
    return this.best.sorted().flatMap(({ finding }) => finding ?? []);
  }

  private get toBeat(): Rank {
    return this.best.last ?? this.options.toBeat;
  }

  /** A gap's rank, valid until the next call. Undefined if its distance is more than `most`. */
  private measure(from: Offset, to: Offset, most: number): Rank | undefined {
    const { text, measured } = this;
    const { unit } = this.options;
    if (measured.from === from && measured.to === to)
      return measured.primary > most ? undefined : measured;
    const primary = text.countUpTo(unit, from, to, most);
    if (primary > most) return undefined;
    const characters = unit === "characters" ? primary : text.count("characters", from, to);
    return Object.assign(measured, { from, to, primary, characters });
  }
}

export class FirstMatches implements Collector {
  private readonly found: Finding[] = [];

  constructor(
    private readonly source: IntervalSource,
    private readonly options: CollectorOptions,
  ) {}

  get isDone(): boolean {
    return !this.options.tally && this.found.length >= this.options.limit;
  }

  *collect(progress: Progress): Interruptible<void> {
    const { source, found } = this;
    const { limit, describe, tally } = this.options;
    yield* source.advance(progress);
    const { lists, settled } = source;
    for (const match of longestAtEachStart(lists, settled)) {
      if (this.isDone) break;
      if (tally) tally.count++;
      if (found.length >= limit) continue;
      found.push(describe(source.leavesOf(match)));
      yield;
    }
    for (const list of lists) list.dropBefore(settled);
  }

  spans(): Span[] {
    return spansOf(this.source);
  }

  findings(): Finding[] {
    return this.found;
  }
}
