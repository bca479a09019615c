import {
  latest,
  longestUntil,
  none,
  type Occurrences,
  type Placed,
  type TermOccurrences,
} from "./occurrences";
import { Placement } from "./placement";

/** Receives gaps `[from, to)`. */
export interface WindowSink {
  /** False if neither this gap nor any that contains it is of interest. Saves work, nothing more. */
  wants(from: number, to: number): boolean;
  /** Returns true to end the sweep. */
  take(from: number, to: number): boolean;
}

const exhausted = 0x7fffffff;

/**
 * Finds the minimal windows: the gaps that contain no other choice's smaller gap.
 *
 * Every match start, left to right, is tried as a gap's end, and given the latest gap start that
 * any choice allows. The gap is minimal exactly when that start is later than all before it.
 */
export class Windows {
  private readonly placement: Placement;
  private latestGapStart = none;
  /** For each term, its latest match before the gap's end. */
  private readonly nearestStarts: Int32Array;
  private readonly nearestEnds: Int32Array;

  /** The lists may grow at the end, and shed what no later window can use, between sweeps. */
  constructor(
    private readonly terms: readonly TermOccurrences[],
    private readonly ordered: boolean,
  ) {
    this.placement = new Placement(terms, ordered);
    this.nearestStarts = new Int32Array(terms.length);
    this.nearestEnds = new Int32Array(terms.length);
  }

  /** Reports the gaps that end in `[from, to)`, in order. Returns true if the sink ended it. */
  sweep(from: number, to: number, sink: WindowSink): boolean {
    const [a, b] = this.terms;
    const isPlainPair = this.terms.length === 2 && a.length === 1 && b.length === 1;
    return isPlainPair ? this.sweepPair(a[0], b[0], from, to, sink) : this.sweepAll(from, to, sink);
  }

  matches(gapStart: number, gapEnd: number): Placed[] {
    return this.placement.matches(gapStart, gapEnd);
  }

  /** The common query, as one merge. */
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
      const startA = nextA < stopA ? startsA[nextA] : exhausted;
      const startB = nextB < stopB ? startsB[nextB] : exhausted;
      let gapStart = none;
      // After one match, those that start before the other term's next one ends add nothing.
      if (startA <= startB) {
        while (endedB < lengthB && endsB[endedB] <= startA) endedB++;
        if (endedB > 0) gapStart = endsB[endedB - 1];
        const nextEnd = endedB < lengthB ? endsB[endedB] : exhausted;
        while (++nextA < stopA && startsA[nextA] < nextEnd);
      }
      if (startB <= startA) {
        while (endedA < lengthA && endsA[endedA] <= startB) endedA++;
        if (endedA > 0) gapStart = Math.max(gapStart, endsA[endedA - 1]);
        const nextEnd = endedA < lengthA ? endsA[endedA] : exhausted;
        while (++nextB < stopB && startsB[nextB] < nextEnd);
      }
      if (gapStart <= this.latestGapStart) continue;
      this.latestGapStart = gapStart;
      if (sink.take(gapStart, Math.min(startA, startB))) return true;
    }
    return false;
  }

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
    // Were overlaps allowed, each other term would take its nearest match.
    let hope = none;
    let hopeLast = 0;
    for (let last = 0; last < terms.length; last++) {
      if ((lastTerms & (1 << last)) === 0) continue;
      let earliest = exhausted;
      for (let term = 0; term < terms.length; term++) {
        if (term !== last) earliest = Math.min(earliest, nearestEnds[term]);
      }
      if (earliest <= hope) continue;
      hope = earliest;
      hopeLast = last;
    }
    if (hope <= this.latestGapStart || !sink.wants(hope, gapEnd)) return none;
    if (!this.ordered && this.nearestAreApart(hopeLast)) return hope;
    return this.placement.gapStart(lastTerms, gapEnd);
  }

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
