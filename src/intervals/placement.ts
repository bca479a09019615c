/**
 * Packs one match of each term, no two overlapping, as tightly as possible before a given offset.
 *
 * In a fixed order of the terms, it is best to take each term's latest match that still fits. Where
 * matches can overlap, the order matters: before the end of `aba`, the terms `ab` and `a` fit only
 * with `a` last. So every order is tried, by dynamic programming over the sets of at most 8 terms.
 */
import {
  latest,
  longestFrom,
  longestUntil,
  none,
  type Placed,
  type TermOccurrences,
} from "./occurrences";

/** Which matches stand at a window's ends, where several choices have its gap. */
export type Preference = "longest" | "shortest";

/** Marks a set that has not been packed yet. */
const unknown = -2;

/** Chooses the matches of windows. A set of terms is a bit mask. */
export class Placement {
  private readonly everyTerm: number;
  /** For each set, the latest offset at which its packed matches can begin. */
  private readonly packedFrom: number[];

  constructor(
    private readonly terms: readonly TermOccurrences[],
    private readonly ordered: boolean,
  ) {
    this.everyTerm = (1 << terms.length) - 1;
    this.packedFrom = new Array<number>(1 << terms.length);
  }

  /** The latest start of a gap that ends at `gapEnd`, where each term in `lastTerms` has a match. */
  gapStart(lastTerms: number, gapEnd: number): number {
    this.packBefore(gapEnd);
    let start = none;
    for (let last = 0; last < this.terms.length; last++) {
      if (!has(lastTerms, last)) continue;
      const others = this.everyTerm ^ (1 << last);
      for (let first = 0; first < this.terms.length; first++) {
        if (this.mayLead(others, first)) start = Math.max(start, this.edge(others, first, "ends"));
      }
    }
    return start;
  }

  /** The matches of a window, in text order. Ties go to the query's order. */
  matches(gapStart: number, gapEnd: number, preference: Preference): Placed[] {
    this.packBefore(gapEnd);
    const { terms } = this;
    const isLongest = preference === "longest";
    let best: { first: Placed; last: Placed } | undefined;
    for (let last = terms.length - 1; last >= (this.ordered ? terms.length - 1 : 0); last--) {
      const others = this.everyTerm ^ (1 << last);
      const longest = longestFrom(terms[last], gapEnd);
      for (let first = 0; first < terms.length && longest !== none; first++) {
        if (!this.mayLead(others, first) || this.edge(others, first, "ends") !== gapStart) continue;
        const from = (isLongest ? longestUntil : shortestUntil)(terms[first], gapStart);
        const to = isLongest ? longest : shortestFrom(terms[last], gapEnd);
        // Of two windows that are equally short, the earlier is taken.
        const excess =
          best && (to - from - (best.last.to - best.first.from) || from - best.first.from);
        if (excess !== undefined && excess >= 0) continue;
        best = {
          first: { term: first, from, to: gapStart },
          last: { term: last, from: gapEnd, to },
        };
        if (isLongest) break;
      }
      if (best && isLongest) break;
    }
    if (!best) throw new Error(`No choice of matches has the gap ${gapStart} to ${gapEnd}.`);
    const { first, last } = best;
    return [first, ...this.unpack(this.everyTerm ^ (1 << first.term) ^ (1 << last.term)), last];
  }

  private packBefore(offset: number): void {
    this.packedFrom.fill(unknown);
    this.packedFrom[0] = offset;
  }

  /** The latest offset at which the matches of `set` can begin, or `none` if they do not fit. */
  private pack(set: number): number {
    if (this.packedFrom[set] !== unknown) return this.packedFrom[set];
    let start = none;
    for (let term = 0; term < this.terms.length; term++) {
      if (this.mayLead(set, term)) start = Math.max(start, this.edge(set, term, "starts"));
    }
    return (this.packedFrom[set] = start);
  }

  /** The matches that `pack` chose, in text order. */
  private unpack(set: number): Placed[] {
    if (set === 0) return [];
    const from = this.pack(set);
    const term = this.terms.findIndex(
      (_, one) => this.mayLead(set, one) && this.edge(set, one, "starts") === from,
    );
    const rest = set ^ (1 << term);
    const to = longestFrom(this.terms[term], from, this.pack(rest));
    return [{ term, from, to }, ...this.unpack(rest)];
  }

  /** Where the match of `term` starts or ends when it leads the rest of `set`. */
  private edge(set: number, term: number, edge: "starts" | "ends"): number {
    return latest(this.terms[term], edge, this.pack(set ^ (1 << term)));
  }

  /** Whether `term` may come first of `set`. Under `BEFORE`, only the set's lowest term may. */
  private mayLead(set: number, term: number): boolean {
    return has(this.ordered ? set & -set : set, term);
  }
}

function has(set: number, term: number): boolean {
  return (set & (1 << term)) !== 0;
}

function shortestFrom(term: TermOccurrences, start: number): number {
  const ends = term.map((list) => longestFrom([list], start)).filter((end) => end !== none);
  return Math.min(...ends);
}

function shortestUntil(term: TermOccurrences, end: number): number {
  const endingThere = term.filter((list) => latest([list], "ends", end) === end);
  return latest(endingThere, "starts", end);
}
