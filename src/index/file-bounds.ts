/**
 * What the word index knows about a query: for each file, a rank that none of its results can beat.
 *
 * For plain words the bound is the file's true best rank. Whatever the index cannot see (case,
 * punctuation, regular expressions) only makes the bound lower. Files are then read in the order of
 * their bounds, so the results are always those of a scan.
 */
import { Occurrences, occurs, type TermOccurrences } from "../intervals/occurrences";
import { limits } from "../query/parse";
import { outlineOf, type QueryOutline } from "../query/outline";
import type { Query } from "../query/query";
import { floorOf, type Rank, unbounded } from "../search/ranking";
import { Windows } from "../intervals/windows";
import { BoundSink, type FileBound } from "./bound-sink";
import { offsetBits, type Segment } from "./segment";
import { keepClose } from "./vicinity";
import { type SequenceHits, WordSequence } from "./word-sequence";

/** One alternative of a term. */
type Listed = SequenceHits & { sequence: WordSequence };

/** Reused across queries; `boundsIn` does not yield, so no two can use them at once. */
const lists = Array.from({ length: limits.alternatives }, () => new Occurrences());

export class FileBounds {
  readonly floor: Rank;
  /** The terms that words can locate, longest first: that one is most likely to be absent. */
  private readonly located: { term: number; sequences: WordSequence[] }[] = [];
  private readonly overshoot: number;
  private readonly window: QueryOutline["window"];

  /** Marks in `seen` each term that the index cannot show to be missing. */
  constructor(
    private readonly query: Query,
    private readonly seen: boolean[],
  ) {
    this.floor = floorOf(query);
    const { required, window } = outlineOf(query);
    this.window = window;
    for (const [term, { alternatives }] of query.terms.entries()) {
      const sequences = alternatives.map((one) => WordSequence.of(one, query.wholeWord));
      const isRequired = (this.window?.terms ?? required).includes(term);
      if (isRequired && sequences.every((one) => one !== undefined)) {
        this.located.push({ term, sequences });
      }
    }
    const lengthOf = (term: number): number => query.terms[term].alternatives[0].text.length;
    this.located.sort((a, b) => lengthOf(b.term) - lengthOf(a.term));
    const [most = 0, second = 0] = this.located
      .map(({ sequences }) => Math.max(...sequences.map(({ overshoot }) => overshoot)))
      .sort((a, b) => b - a);
    this.overshoot = most + second;
  }

  /** The files that may hold a result that ranks better than `toBeat`. */
  boundsIn(segment: Segment, toBeat = unbounded): FileBound[] {
    const listings = this.lookUp(segment);
    if (!listings) return [];
    const { query, floor, window } = this;
    const unplaced: number[] = [];
    const all = listings.flat();
    for (const listed of all) listed.sequence.readEnds(segment, listed, unplaced);
    const terms = listings.map((term) => term.map(({ found }) => found));
    const longest = Math.max(...all.map(({ sequence }) => sequence.wordCount));
    keepClose(terms, segment, this.reachIn(segment, toBeat) + longest - 1);
    for (const listed of all) listed.sequence.complete(segment, listed, unplaced);

    const unknown = new Set(unplaced.map((word) => segment.fileOf(word)));
    const atFloor = (files: Iterable<number>): FileBound[] =>
      Array.from(files, (file) => ({ file, ...floor }));
    if (terms.length === 0) return atFloor(segment.fileStarts.subarray(1).keys());
    if (terms.length === 1 || !window)
      return atFloor(new Set([...filesWith(terms[0], segment), ...unknown]));
    // A window of all the terms contains a window of any few of them, so those give a bound too.
    const sink = new BoundSink(
      segment,
      { unit: query.unit, within: window.within },
      { floor, toBeat },
      this.overshoot,
    );
    if (terms.every(occurs)) {
      new Windows(terms, window.ordered).sweep(0, segment.wordCount << offsetBits, sink);
    }
    return [...sink.bounds.filter(({ file }) => !unknown.has(file)), ...atFloor(unknown)];
  }

  /** How much the word numbers at the two ends of a wanted gap can differ. */
  private reachIn({ hasIdeographs }: Segment, toBeat: Rank): number {
    if (!this.window) return Infinity;
    const { unit } = this.query;
    const { within } = this.window;
    switch (unit) {
      case "lines":
        return Infinity;
      case "words":
        return Math.min(within, toBeat.primary) + 1;
      case "characters": {
        const characters = Math.min(within, toBeat.characters - 1) + this.overshoot;
        // Only ideographs need no separator between two words.
        return hasIdeographs ? characters + 1 : Math.ceil(characters / 2);
      }
    }
  }

  /** The terms that are worth listing, in the query's order. Undefined if one is absent. */
  private lookUp(segment: Segment): Listed[][] | undefined {
    const { seen } = this;
    const listings: Listed[][] = [];
    let isHopeless = false;
    let used = 0;
    for (const { term, sequences } of this.located) {
      if (isHopeless && seen[term]) continue;
      const lookups = sequences.map((sequence) => sequence.lookUp(segment));
      if (lookups.every((lookup) => lookup === "absent")) isHopeless = true;
      else seen[term] = true;
      if (lookups.includes("common")) continue;
      listings[term] = lookups.flatMap((hits, index) =>
        typeof hits === "string"
          ? []
          : { sequence: sequences[index], hitsOfParts: hits, found: lists[used++] },
      );
    }
    for (const term of this.query.terms.keys()) {
      if (!this.located.some((located) => located.term === term)) seen[term] = true;
    }
    return isHopeless ? undefined : Object.values(listings);
  }
}

function* filesWith(term: TermOccurrences, segment: Segment): Generator<number> {
  for (const list of term) {
    for (let index = 0; index < list.length;) {
      const file = segment.fileOf(list.starts[index] >> offsetBits);
      yield file;
      index = list.startedBefore(segment.fileStarts[file + 1] << offsetBits);
    }
  }
}
