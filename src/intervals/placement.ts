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

  /** The matches of a window, in text order. Ties go to the query's order, then to longer matches. */
  matches(gapStart: number, gapEnd: number): Placed[] {
    this.packBefore(gapEnd);
    const { terms } = this;
    for (let last = terms.length - 1; last >= 0; last--) {
      const others = this.everyTerm ^ (1 << last);
      const first = this.leader(others, "ends", gapStart);
      const end = longestFrom(terms[last], gapEnd);
      if (first === none || end === none) continue;
      return [
        { term: first, from: longestUntil(terms[first], gapStart), to: gapStart },
        ...this.unpack(others ^ (1 << first)),
        { term: last, from: gapEnd, to: end },
      ];
    }
    throw new Error(`No choice of matches has the gap ${gapStart} to ${gapEnd}.`);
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
    const term = this.leader(set, "starts", from);
    const rest = set ^ (1 << term);
    const to = longestFrom(this.terms[term], from, this.pack(rest));
    return [{ term, from, to }, ...this.unpack(rest)];
  }

  /** Where the match of `term` starts or ends when it leads the rest of `set`. */
  private edge(set: number, term: number, edge: "starts" | "ends"): number {
    return latest(this.terms[term], edge, this.pack(set ^ (1 << term)));
  }

  /** The term that leads `set` with that edge at `offset`, or `none`. */
  private leader(set: number, edge: "starts" | "ends", offset: number): number {
    return this.terms.findIndex(
      (_, term) => this.mayLead(set, term) && this.edge(set, term, edge) === offset,
    );
  }

  /** Whether `term` may come first of `set`. Under `BEFORE`, only the set's lowest term may. */
  private mayLead(set: number, term: number): boolean {
    return has(this.ordered ? set & -set : set, term);
  }
}

function has(set: number, term: number): boolean {
  return (set & (1 << term)) !== 0;
}
