/**
 * `NEAR` and `BEFORE`: finds the minimal windows that hold a match of every term.
 *
 * A choice is one match of each term, no two overlapping. Its gap runs from the end of its first
 * match to the start of its last, and is minimal if it contains no other choice's smaller gap. In
 * `cat cat dog dog`, the only minimal gap of `cat dog` is the middle space.
 *
 * Every match start, left to right, is tried as a gap's end, and given the latest gap start that any
 * choice allows. The gap is minimal exactly when that start is later than all before it.
 */
import {
  latest,
  longestUntil,
  none,
  type Occurrences,
  type Placed,
  type TermOccurrences,
} from "./occurrences";
import { Placement, type Preference } from "./placement";

/** Receives the gaps `[from, to)` of windows. */
export interface WindowSink {
  /** False if neither this gap nor any that contains it is of interest. It only saves work. */
  wants(from: number, to: number): boolean;
  /** Returns true to end the sweep. */
  take(from: number, to: number): boolean;
}

/** One sweep over the matches of some terms, which can be made in several steps. */
export class Windows {
  private readonly placement: Placement;
  /** Every later minimal gap starts after this. */
  latestGapStart = none;
  private previousGapStart = none;
  /** For each term, its latest match before the gap's end. */
  private readonly nearestStarts: number[];
  private readonly nearestEnds: number[];

  /** The lists may grow at the end, and shed what no later window can use, between sweeps. */
  constructor(
    private readonly terms: readonly TermOccurrences[],
    private readonly ordered: boolean,
  ) {
    this.placement = new Placement(terms, ordered);
    this.nearestStarts = terms.map(() => none);
    this.nearestEnds = terms.map(() => none);
  }

  /** Reports the gaps that end in `[from, to)`, in order. Returns true if the sink ended it. */
  sweep(from: number, to: number, sink: WindowSink): boolean {
    const [a, b] = this.terms;
    const isPlainPair = this.terms.length === 2 && a.length === 1 && b.length === 1;
    return isPlainPair ? this.sweepPair(a[0], b[0], from, to, sink) : this.sweepAll(from, to, sink);
  }

  /** The matches of a window that a sweep has reported, in text order. */
  matches(gapStart: number, gapEnd: number, preference: Preference = "longest"): Placed[] {
    return this.placement.matches(gapStart, gapEnd, preference);
  }

  /** Takes back the gap that was reported last, so that its end can be swept again. */
  retract(): void {
    this.latestGapStart = this.previousGapStart;
  }

  /** Two terms of one alternative each are the common query, and need only a merge of two lists. */
  private sweepPair(
    a: Occurrences,
    b: Occurrences,
    from: number,
    to: number,
    sink: WindowSink,
  ): boolean {
    const { starts: startsA, ends: endsA, length: lengthA } = a;
    const { starts: startsB, ends: endsB, length: lengthB } = b;
    const stopA = a.startedBefore(to);
    const stopB = b.startedBefore(to);
    let nextA = this.ordered ? stopA : a.startedBefore(from);
    let nextB = b.startedBefore(from);
    let endedA = a.endedBy(from);
    let endedB = b.endedBy(from);
    while (nextA < stopA || nextB < stopB) {
      const startA = nextA < stopA ? startsA[nextA] : to;
      const startB = nextB < stopB ? startsB[nextB] : to;
      let gapStart = none;
      // After one match, those that start before the other term's next one ends add nothing.
      if (startA <= startB) {
        while (endedB < lengthB && endsB[endedB] <= startA) endedB++;
        if (endedB > 0) gapStart = endsB[endedB - 1];
        const nextEnd = endedB < lengthB ? endsB[endedB] : to;
        while (++nextA < stopA && startsA[nextA] < nextEnd);
      }
      if (startB <= startA) {
        while (endedA < lengthA && endsA[endedA] <= startB) endedA++;
        if (endedA > 0) gapStart = Math.max(gapStart, endsA[endedA - 1]);
        const nextEnd = endedA < lengthA ? endsA[endedA] : to;
        while (++nextB < stopB && startsB[nextB] < nextEnd);
      }
      if (gapStart <= this.latestGapStart) continue;
      this.previousGapStart = this.latestGapStart;
      this.latestGapStart = gapStart;
      if (sink.take(gapStart, Math.min(startA, startB))) return true;
    }
    return false;
  }

  /** Any number of lists, with a cursor in each that can hold a window's last match. */
  private sweepAll(from: number, to: number, sink: WindowSink): boolean {
    const cursors = this.terms
      .flatMap((lists, term) =>
        lists.map((list) => ({ list, term, next: list.startedBefore(from) })),
      )
      .filter(({ term }) => !this.ordered || term === this.terms.length - 1);
    for (let gapEnd = from - 1; ;) {
      const passed = gapEnd;
      let lastTerms = 0;
      gapEnd = to;
      for (const cursor of cursors) {
        const { starts, length } = cursor.list;
        if (cursor.next < length && starts[cursor.next] === passed) cursor.next++;
        if (cursor.next === length || starts[cursor.next] > gapEnd) continue;
        if (starts[cursor.next] < gapEnd) lastTerms = 0;
        gapEnd = starts[cursor.next];
        lastTerms |= 1 << cursor.term;
      }
      if (gapEnd === to) return false;
      const gapStart = this.gapStart(lastTerms, gapEnd, sink);
      if (gapStart <= this.latestGapStart) continue;
      this.previousGapStart = this.latestGapStart;
      this.latestGapStart = gapStart;
      if (sink.take(gapStart, gapEnd)) return true;
    }
  }

  /** The latest start of a gap that ends at `gapEnd`, or `none` if it could not be a result. */
  private gapStart(lastTerms: number, gapEnd: number, sink: WindowSink): number {
    const { terms, nearestEnds } = this;
    for (let term = 0; term < terms.length; term++) {
      nearestEnds[term] = latest(terms[term], "ends", gapEnd);
    }
    // If matches could overlap, each other term would take its nearest one. No real choice is
    // better than that, so it is a cheap way to rule out most gap ends.
    let bestStart = none;
    let itsLastTerm = 0;
    for (let last = 0; last < terms.length; last++) {
      if ((lastTerms & (1 << last)) === 0) continue;
      let earliest = gapEnd;
      for (let term = 0; term < terms.length; term++) {
        if (term !== last) earliest = Math.min(earliest, nearestEnds[term]);
      }
      if (earliest <= bestStart) continue;
      bestStart = earliest;
      itsLastTerm = last;
    }
    if (bestStart <= this.latestGapStart) return none;
    if (!sink.wants(bestStart, gapEnd)) {
      // Every later gap that starts no later contains this one, so the sink need not measure it.
      this.latestGapStart = bestStart;
      return none;
    }
    if (!this.ordered && this.nearestAreApart(itsLastTerm)) return bestStart;
    return this.placement.gapStart(lastTerms, gapEnd);
  }

  /** Whether no two of the nearest matches overlap, so that they are a real choice. */
  private nearestAreApart(last: number): boolean {
    const { terms, nearestStarts: starts, nearestEnds: ends } = this;
    for (let term = 0; term < terms.length; term++) {
      if (term === last) continue;
      starts[term] = longestUntil(terms[term], ends[term]);
      for (let other = 0; other < term; other++) {
        if (other !== last && starts[term] < ends[other] && starts[other] < ends[term])
          return false;
      }
    }
    return true;
  }
}
