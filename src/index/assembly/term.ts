/**
 * Where a term's matches start and end in one stripe. An alternative is a *sequence* of patterns in
 * consecutive words: `a->next` is a word that ends in `a`, then one that starts with `next`.
 */
import { Vector } from "./memory";
import { advanced, offsetOf, PlaceSorter, wordLengthOf, wordOf } from "./places";
import { Stripe } from "./stripe";
import { WordPattern } from "./word-pattern";

export class Sequence {
  readonly patterns: WordPattern[] = [];

  /** `lastLength` is the last pattern's, in characters, or 0 if a match runs to that word's end. */
  constructor(readonly lastLength: u32) {}

  endOf(place: u64): u64 {
    const length = this.lastLength;
    return advanced(place, length > 0 ? length : wordLengthOf(place) - offsetOf(place));
  }
}

/** Sorted places, read one file at a time and from left to right. */
export class PlaceList {
  readonly places: Vector<u64> = new Vector<u64>();
  /** The indexes of the current file's places. */
  from: u32 = 0;
  to: u32 = 0;
  private passed: u32 = 0;

  clear(): void {
    this.places.length = this.from = this.to = 0;
  }

  /** Moves on to the places in those words. False if there are none. */
  enter(firstWord: u32, endWord: u32): bool {
    const places = this.places;
    let at = this.to;
    while (at < places.length && wordOf(places[at]) < firstWord) at++;
    this.from = at;
    while (at < places.length && wordOf(places[at]) < endWord) at++;
    this.to = at;
    return this.from < at;
  }

  rewind(): void {
    this.passed = this.from;
  }

  /** The file's last place up to `limit`, or 0. Limits must not fall until the next `rewind`. */
  @inline latest(limit: u64): u64 {
    let passed = this.passed;
    while (passed < this.to && this.places[passed] <= limit) passed++;
    this.passed = passed;
    return passed > this.from ? this.places[passed - 1] : 0;
  }
}

export class Term {
  readonly sequences: Sequence[] = [];
  /** Sorted apart, so a match's start and end need not have the same index. */
  readonly starts: PlaceList = new PlaceList();
  readonly ends: PlaceList = new PlaceList();
  private readonly heads: Vector<u64> = new Vector<u64>();
  private readonly tails: Vector<u64> = new Vector<u64>();

  /**
   * A term that is not measured only has to be in the file. The other two say that a match may
   * reach from what the patterns found to the start, or the end, of the word.
   */
  constructor(
    readonly isMeasured: bool,
    readonly mayFillStart: bool,
    readonly mayFillEnd: bool,
  ) {}

  /** Finds the marked matches, in no order. False if there are none. */
  collect(stripe: Stripe, sorter: PlaceSorter): bool {
    const starts = this.starts.places;
    this.starts.clear();
    this.ends.clear();
    for (let index = 0; index < this.sequences.length; index++) {
      const sequence = this.sequences[index];
      const first = starts.length;
      if (sequence.patterns.length == 1) {
        sequence.patterns[0].collect(stripe, starts);
        if (!this.isSimple) this.addEnds(sequence, starts.addressOf(first), starts.length - first);
      } else if (this.chain(sequence.patterns, stripe, sorter)) {
        starts.append(this.heads.data, this.heads.length);
        this.addEnds(sequence, this.tails.data, this.tails.length);
      }
    }
    return starts.length > 0;
  }

  /** Puts the matches that are left in order. */
  sort(stripe: Stripe, sorter: PlaceSorter): void {
    const starts = this.starts.places;
    sorter.sort(starts, stripe.from, stripe.to);
    if (this.isSimple) this.addEnds(this.sequences[0], starts.data, starts.length);
    else sorter.sort(this.ends.places, stripe.from, stripe.to);
  }

  /** Each match lies in one word, and they end in the order in which they start. */
  private get isSimple(): bool {
    return this.sequences.length == 1 && this.sequences[0].patterns.length == 1;
  }

  private addEnds(sequence: Sequence, lastPlaces: usize, count: u32): void {
    if (!this.isMeasured) return;
    const ends = this.ends.places.extend(count);
    for (let at: u32 = 0; at < count * 8; at += 8) {
      store<u64>(ends + at, sequence.endOf(load<u64>(lastPlaces + at)));
    }
  }

  /** Leaves in `heads` and `tails` the first and last places of patterns that follow each other. */
  private chain(patterns: WordPattern[], stripe: Stripe, sorter: PlaceSorter): bool {
    const heads = this.heads;
    const tails = this.tails;
    for (let step = 0; step < patterns.length; step++) {
      const places = step == 0 ? heads : tails;
      places.length = 0;
      patterns[step].collect(stripe, places);
      sorter.sort(places, stripe.from, stripe.to);
      if (step > 0) keepFollowed(heads, tails, step);
      if (heads.length == 0) return false;
    }
    return true;
  }
}

/** Keeps the heads and tails that are `step` words apart. No list has two places in one word. */
function keepFollowed(heads: Vector<u64>, tails: Vector<u64>, step: u32): void {
  let kept: u32 = 0;
  for (let head: u32 = 0, tail: u32 = 0; head < heads.length && tail < tails.length;) {
    const wanted = wordOf(heads[head]) + step;
    const word = wordOf(tails[tail]);
    if (word == wanted) {
      heads[kept] = heads[head];
      tails[kept++] = tails[tail];
    }
    head += u32(wanted <= word);
    tail += u32(word <= wanted);
  }
  heads.length = tails.length = kept;
}
