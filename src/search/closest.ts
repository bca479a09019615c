/**
 * Keeps the best windows of one text, for a `NEAR` or `BEFORE` query.
 *
 * The sweep offers every minimal gap. Most are refused after one count of the gap, and only the few
 * that are left at the end of a block get positions and a snippet.
 */
import type { Finding } from "../model/results";
import type { PagedText } from "../text/paged-text";
import type { Offset, Span } from "../model/coordinates";
import type { Interruptible } from "../base/interruptible";
import { describe, type Extras } from "./describe";
import type { TermOccurrences } from "../intervals/occurrences";
import type { Query } from "../query/query";
import { Best, compareRanks, floorOf, type Rank } from "./ranking";
import { Windows, type WindowSink } from "../intervals/windows";

/** A window's gap and rank. */
interface Window extends Rank, Span {
  /** Made only for the windows that are still among the best at the end of their block. */
  finding?: Finding;
}

/** A dense text can have a window at every character, so a block is swept in steps this long. */
const stride = 1 << 15;

/** Collects the best windows of one text. */
export class ClosestWindows implements WindowSink {
  private readonly windows: Windows;
  private readonly best: Best<Window>;
  private readonly floor: Rank;
  /** The rank of the gap that `wants` last accepted. */
  private readonly rank: Rank = { primary: 0, characters: 0 };

  constructor(
    private readonly text: PagedText,
    terms: TermOccurrences[],
    private readonly query: Query,
    limit: number,
    private readonly toBeat: Rank,
    private readonly extras: Extras,
  ) {
    this.windows = new Windows(terms, query.ordered);
    this.best = new Best(limit, (a, b) => compareRanks(a, b) || a.to - b.to);
    this.floor = floorOf(query);
  }

  /** No later window can be among the best. */
  get isDone(): boolean {
    return compareRanks(this.best.last ?? this.toBeat, this.floor) <= 0;
  }

  *collect(block: Span): Interruptible<void> {
    for (let from = block.from; from < block.to; from += stride) {
      if (this.windows.sweep(from, Math.min(from + stride, block.to), this)) break;
      yield;
    }
    // The block's matches and text may be gone after this.
    for (const window of this.best.sorted()) {
      if (window.finding) continue;
      window.finding = describe(
        this.text,
        this.windows.matches(window.from, window.to),
        this.extras,
      );
      yield;
    }
  }

  wants(from: Offset, to: Offset): boolean {
    const { text, rank } = this;
    const { unit, within } = this.query;
    const toBeat = this.best.last ?? this.toBeat;
    rank.primary = text.count(unit, from, to);
    if (rank.primary > within || rank.primary > toBeat.primary) return false;
    rank.characters = unit === "characters" ? rank.primary : text.count("characters", from, to);
    return compareRanks(rank, toBeat) < 0;
  }

  take(from: Offset, to: Offset): boolean {
    if (!this.wants(from, to)) return false;
    this.best.add({ from, to, primary: this.rank.primary, characters: this.rank.characters });
    return this.isDone;
  }

  /** It needs no text behind the current block but the carried matches. */
  spans(): Span[] {
    return [];
  }

  findings(): Finding[] {
    return this.best.sorted().flatMap(({ finding }) => finding ?? []);
  }
}
