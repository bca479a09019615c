/**
 * Sorted lists of intervals, and the look-ups that every operator makes in them.
 *
 * A term has one list for each alternative, because only then do both the starts and the ends
 * ascend: in `abc`, the matches of `abc OR b` start in one order and end in the other. The lists know
 * no text.
 */
import { countAtMost } from "../base/bisect";
import { grown } from "../base/grown";
import type { Offset, Span } from "../model/coordinates";

/** Where one alternative matches. Starts ascend strictly, and ends never descend. */
export class Occurrences {
  /** Offsets in a long log pass 2³². */
  starts = new Float64Array(8);
  ends = new Float64Array(8);
  length = 0;
  /** The last answer of `endedBy`. A sweep moves forward, so the next is mostly the same or one more. */
  private ended = 0;

  push(start: number, end: number): void {
    if (this.length === this.starts.length) this.reserve(this.length + 1);
    this.starts[this.length] = start;
    this.ends[this.length++] = end;
  }

  /** Adds a match of one `length` at `offset` plus each of `starts`. */
  pushAll(starts: Int32Array, offset: number, length: number): this {
    if (starts.length === 0) return this;
    this.reserve(this.length + starts.length);
    const { starts: ownStarts, ends, length: first } = this;
    for (let index = 0; index < starts.length; index++) {
      ownStarts[first + index] = offset + starts[index];
      ends[first + index] = offset + starts[index] + length;
    }
    this.length += starts.length;
    return this;
  }

  private reserve(capacity: number): void {
    this.starts = grown(this.starts, capacity);
    this.ends = grown(this.ends, capacity);
  }

  /** Keeps only the occurrences at `indexes`, which ascend. */
  retain(indexes: number[]): void {
    this.length = this.ended = 0;
    for (const index of indexes) this.push(this.starts[index], this.ends[index]);
  }

  /** Drops the occurrences that start before `offset`. */
  dropBefore(offset: number): void {
    const count = this.startedBefore(offset);
    this.starts = this.starts.subarray(count);
    this.ends = this.ends.subarray(count);
    this.length -= count;
    this.ended = 0;
  }

  /** How many end at or before `offset`. */
  endedBy(offset: number): number {
    const { ends, length } = this;
    let { ended } = this;
    if (ended < length && ends[ended] <= offset) ended++;
    const fits =
      (ended === 0 || ends[ended - 1] <= offset) && (ended === length || ends[ended] > offset);
    return (this.ended = fits ? ended : countAtMost(ends, offset, length));
  }

  /** How many start before `offset`. */
  startedBefore(offset: number): number {
    return countAtMost(this.starts, offset - 1, this.length);
  }
}

/** One list for each alternative of a term. */
export type TermOccurrences = readonly Occurrences[];

/** A match of a term, in offsets of the normal form. */
export interface Placed extends Span {
  term: number;
}

/** Stands for an offset where there is none. It comes before every real one. */
export const none = -1;

/** The latest start or end among the matches that end by `bound`, or `none`. */
export function latest(term: TermOccurrences, edge: "starts" | "ends", bound: Offset): Offset {
  let offset = none;
  for (const list of term) {
    const ended = list.endedBy(bound);
    if (ended === 0) continue;
    offset = Math.max(offset, (edge === "starts" ? list.starts : list.ends)[ended - 1]);
  }
  return offset;
}

/** The earliest start at or after `bound`, or Infinity. */
export function earliestStart(term: TermOccurrences, bound: Offset): Offset {
  let start = Infinity;
  for (const list of term) {
    const index = list.startedBefore(bound);
    if (index < list.length) start = Math.min(start, list.starts[index]);
  }
  return start;
}

/** The earliest end among the matches that start at or after `bound`, or Infinity. */
export function earliestEnd(term: TermOccurrences, bound: Offset): Offset {
  let end = Infinity;
  for (const list of term) {
    const index = list.startedBefore(bound);
    if (index < list.length) end = Math.min(end, list.ends[index]);
  }
  return end;
}

/** The end of the longest match that starts at `start` and ends by `bound`, or `none`. */
export function longestFrom(term: TermOccurrences, start: Offset, bound = Infinity): Offset {
  let end = none;
  for (const list of term) {
    const index = list.startedBefore(start);
    if (index < list.length && list.starts[index] === start && list.ends[index] <= bound) {
      end = Math.max(end, list.ends[index]);
    }
  }
  return end;
}

/** The start of the longest match that ends at `end`, or Infinity. */
export function longestUntil(term: TermOccurrences, end: Offset): Offset {
  let start = Infinity;
  for (const list of term) {
    const index = list.endedBy(end - 1);
    if (index < list.length && list.ends[index] === end)
      start = Math.min(start, list.starts[index]);
  }
  return start;
}

export function occurs(term: TermOccurrences): boolean {
  return term.some((list) => list.length > 0);
}

/** The matches that start at or after `bound`. */
export function spansIn(term: TermOccurrences, bound: Offset = 0): Span[] {
  return term.flatMap((list) => {
    const first = list.startedBefore(bound);
    return Array.from({ length: list.length - first }, (_, index) => ({
      from: list.starts[first + index],
      to: list.ends[first + index],
    }));
  });
}

/** Whether a match has just this span. */
export function holds(term: TermOccurrences, { from, to }: Span): boolean {
  return longestFrom(term, from, to) === to;
}

/** For each place before `end` where matches start, the longest of them. */
export function* longestAtEachStart(term: TermOccurrences, end: Offset): Generator<Span> {
  for (let from = earliestStart(term, 0); from < end; from = earliestStart(term, from + 1)) {
    yield { from, to: longestFrom(term, from) };
  }
}

/** Parts the matches by the region in which they start. `stretches` ascend, and do not overlap. */
export function byRegion<Region>(
  terms: readonly TermOccurrences[],
  stretches: (Span & { region: Region })[],
): Map<Region, TermOccurrences[]> {
  const regions = new Map<Region, TermOccurrences[]>();
  for (const { from, to, region } of stretches) {
    const own = regions.get(region) ?? terms.map((lists) => lists.map(() => new Occurrences()));
    regions.set(region, own);
    for (const [term, lists] of terms.entries()) {
      for (const [place, list] of lists.entries()) {
        for (
          let index = list.startedBefore(from), end = list.startedBefore(to);
          index < end;
          index++
        ) {
          own[term][place].push(list.starts[index], list.ends[index]);
        }
      }
    }
  }
  return regions;
}
