/**
 * What the word index knows about a query: for each file, a rank that none of its results can beat.
 *
 * For plain words the bound is the file's true best rank. Whatever the index cannot see (case,
 * punctuation, regular expressions) only makes the bound lower. Files are then read in the order of
 * their bounds, so the results are always those of a scan.
 */
import { Occurrences, occurs, type TermOccurrences } from "../query/occurrences";
import { limits } from "../query/parse";
import type { Query } from "../query/query";
import { compareRanks, floorOf, type Rank } from "../query/ranking";
import { Windows, type WindowSink } from "../query/windows";
import { countAtMost } from "../text/bisect";
import { largestOffset, offsetBits, type Segment } from "./segment";
import { WordSequence } from "./word-sequence";

export interface FileBound extends Rank {
  /** The file's number in its segment. */
  file: number;
}

/** Reused across queries; `boundsIn` does not yield, so no two can use them at once. */
const lists = Array.from({ length: limits.alternatives }, () => new Occurrences());

export class FileBounds {
  private readonly floor: Rank;
  /** The terms that words can locate, longest first: that one is most likely to be absent. */
  private readonly located: { term: number; sequences: WordSequence[] }[] = [];
  private readonly overshoot: number;

  /** Marks in `seen` each term that the index cannot show to be missing. */
  constructor(
    private readonly query: Query,
    private readonly seen: boolean[],
  ) {
    this.floor = floorOf(query);
    for (const [term, { alternatives }] of query.terms.entries()) {
      const sequences = alternatives.map((one) => WordSequence.of(one, query.wholeWord));
      const isRequired = !query.negated || term === 0;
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

  /** The files that may hold a result. */
  boundsIn(segment: Segment): FileBound[] {
    const { floor, seen } = this;
    const fileOf = (word: number): number => countAtMost(segment.fileStarts, word) - 1;
    const unknown = new Set<number>();
    const listed: TermOccurrences[] = [];
    let isHopeless = false;
    let used = 0;
    for (const { term, sequences } of this.located) {
      if (isHopeless && seen[term]) continue;
      const occurrences = sequences.map(() => lists[used++]);
      const presences = sequences.map((sequence, index) =>
        sequence.find(segment, occurrences[index], (word) => unknown.add(fileOf(word))),
      );
      if (presences.every((presence) => presence === "absent")) isHopeless = true;
      else seen[term] = true;
      if (!presences.includes("common")) listed[term] = occurrences;
    }
    for (const term of this.query.terms.keys()) {
      if (!this.located.some((located) => located.term === term)) seen[term] = true;
    }
    if (isHopeless) return [];

    // A window of all the terms contains a window of any few of them, so those give a bound too.
    const terms = listed.filter(() => true);
    const atFloor = (files: Iterable<number>): FileBound[] =>
      Array.from(files, (file) => ({ file, ...floor }));
    if (terms.length === 0) return atFloor(segment.fileStarts.subarray(1).keys());
    if (terms.length === 1) return atFloor(new Set([...filesWith(terms[0], segment), ...unknown]));
    const sink = new BoundSink(segment, this.query, floor, this.overshoot);
    if (terms.every(occurs)) {
      new Windows(terms, this.query.ordered).sweep(0, segment.wordCount << offsetBits, sink);
    }
    return [...sink.bounds.filter(({ file }) => !unknown.has(file)), ...atFloor(unknown)];
  }
}

function* filesWith(term: TermOccurrences, { fileStarts }: Segment): Generator<number> {
  for (const list of term) {
    for (let index = 0; index < list.length;) {
      const next = countAtMost(fileStarts, list.starts[index] >> offsetBits);
      yield next - 1;
      index = list.startedBefore(fileStarts[next] << offsetBits);
    }
  }
}

/** Keeps the best rank of each file's windows. They arrive in order, as gaps between places. */
class BoundSink implements WindowSink {
  readonly bounds: FileBound[] = [];
  private best: FileBound = { file: -1, primary: Infinity, characters: Infinity };
  private fileFrom = 0;
  private fileTo = 0;
  /** A gap with more words than this cannot beat `best`. */
  private mostWords = 0;
  private readonly rank: Rank = { primary: 0, characters: 0 };

  constructor(
    private readonly segment: Segment,
    private readonly query: Query,
    private readonly floor: Rank,
    private readonly overshoot: number,
  ) {}

  wants(from: number, to: number): boolean {
    const fromWord = from >> offsetBits;
    const toWord = to >> offsetBits;
    if (toWord >= this.fileTo) this.enterFileOf(toWord);
    const words = Math.max(toWord - fromWord - 1, 0);
    if (words > this.mostWords || fromWord < this.fileFrom) return false;

    const { rank, floor } = this;
    const { spacing } = this.segment;
    const { unit, within } = this.query;
    const inWords = (to & largestOffset) - (from & largestOffset);
    const characters = spacing.characters(fromWord, toWord) + inWords - this.overshoot;
    rank.characters = Math.max(characters, floor.characters);
    if (unit === "characters") rank.primary = rank.characters;
    else if (unit === "words") rank.primary = Math.max(words, floor.primary);
    else rank.primary = spacing.lines(fromWord, toWord);
    return rank.primary <= within && compareRanks(rank, this.best) < 0;
  }

  take(from: number, to: number): boolean {
    if (!this.wants(from, to)) return false;
    const { best, rank } = this;
    if (best.primary === Infinity) this.bounds.push(best);
    best.primary = rank.primary;
    best.characters = rank.characters;
    this.limitWords(rank.primary);
    return false;
  }

  private enterFileOf(word: number): void {
    const { fileStarts } = this.segment;
    const file = countAtMost(fileStarts, word) - 1;
    this.best = { file, primary: Infinity, characters: Infinity };
    this.fileFrom = fileStarts[file];
    this.fileTo = fileStarts[file + 1];
    this.limitWords(this.query.within);
  }

  /** A word takes at least one character, but a line can hold any number of them. */
  private limitWords(primary: number): void {
    this.mostWords = this.query.unit === "lines" ? Infinity : primary;
  }
}
