/**
 * `NOT NEAR` and `NOT BEFORE`: the matches of one term that another term is not near.
 *
 * A match near the end of a block is in doubt, since the next block may bring the other term. It is
 * kept as a candidate until the search has passed the limit.
 */
import type { Finding } from "../model/results";
import type { PagedText } from "../text/paged-text";
import type { Span } from "../model/coordinates";
import type { Interruptible } from "../base/interruptible";
import { describe, type Extras } from "./describe";
import {
  earliestStart,
  latest,
  longestFrom,
  none,
  type TermOccurrences,
} from "../intervals/occurrences";
import type { Query } from "../query/query";

interface Candidate extends Span {
  finding: Finding;
  /** Until then, a match of the second term in a later block may still come too close. */
  isCertain: boolean;
}

/** Collects the results of a `NOT` query: the first term's matches that the second is not near. */
export class NotWithin {
  private candidates: Candidate[] = [];

  constructor(
    private readonly text: PagedText,
    private readonly terms: TermOccurrences[],
    private readonly query: Query,
    private readonly limit: number,
    private readonly extras: Extras,
  ) {}

  get isDone(): boolean {
    const first = this.candidates.slice(0, this.limit);
    return first.length === this.limit && first.every(({ isCertain }) => isCertain);
  }

  *collect(block: Span): Interruptible<void> {
    const [wanted, unwanted] = this.terms;
    this.candidates = this.candidates.filter((candidate) => {
      if (candidate.isCertain) return true;
      const verdict = this.lookAhead(candidate.to, block);
      candidate.isCertain = verdict === "far";
      return verdict !== "near";
    });
    let latestEnd = this.candidates.reduce((end, { to }) => Math.max(end, to), 0);
    for (let from = block.from - 1; (from = earliestStart(wanted, from + 1)) < block.to;) {
      const to = longestFrom(wanted, from);
      // With enough candidates, this one matters only if one of them falls and it does not.
      if (this.candidates.length >= this.limit && latestEnd <= to && to <= block.to) continue;
      const before = this.query.ordered ? none : latest(unwanted, "ends", from);
      const verdict =
        before !== none && this.isNear(before, from) ? "near" : this.lookAhead(to, block);
      if (verdict !== "near") {
        const finding = describe(this.text, [{ term: 0, from, to }], this.extras);
        this.candidates.push({ from, to, finding, isCertain: verdict === "far" });
        latestEnd = Math.max(latestEnd, to);
      }
      yield;
    }
  }

  spans(): Span[] {
    return this.candidates.filter(({ isCertain }) => !isCertain);
  }

  /** After the last block, no doubt is left. */
  findings(): Finding[] {
    return this.candidates.slice(0, this.limit).map(({ finding }) => finding);
  }

  private lookAhead(from: number, block: Span): "near" | "far" | "unknown" {
    const next = earliestStart(this.terms[1], from);
    if (!this.isNear(from, Math.min(next, block.to))) return "far";
    return next < block.to ? "near" : "unknown";
  }

  private isNear(from: number, to: number): boolean {
    return this.text.count(this.query.unit, from, to) <= this.query.within;
  }
}
