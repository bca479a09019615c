/**
 * Gives each file of a stripe that holds all the terms a rank that none of its windows can beat.
 *
 * Each start of a term is tried as the end of a gap, with the latest start that the other terms
 * allow. Two places tell the words between them, and their phases tell the characters modulo 64.
 * That rules out most gaps, and only for the rest are the file's rulers read.
 */
import { hasIdeographs } from "./builder";
import { Vector } from "./memory";
import { detailMask, offsetOf, phaseMask, phaseOf, PlaceSorter } from "./places";
import { wordLengthOf, wordOf } from "./places";
import { FileRulers } from "./rulers";
import { Reach, Stripe } from "./stripe";
import { Term } from "./term";

/** As `unitNumbers` in `../file-bounds.ts`. */
export enum Unit {
  characters,
  words,
  lines,
}

/** So few words seldom span 64 characters, so their phases are trusted. A bound may be too low. */
const stepsWithoutRuler = 3;

/** A rank in one integer that sorts as ranks do. */
export function rankOf(primary: u32, characters: u32): u64 {
  return (u64(primary) << 32) | characters;
}

export class WindowBounds {
  readonly stripe: Stripe = new Stripe();
  /** All terms, the rarest first. */
  readonly terms: Term[] = [];
  /** The measured terms, in the query's order. */
  readonly window: Term[] = [];
  /** For each file found: its number in the segment, and the two parts of its rank. */
  readonly found: Vector<u32> = new Vector<u32>();
  readonly reach: Reach = new Reach();
  unit: Unit = Unit.characters;
  isOrdered: bool = false;
  floorPrimary: i32 = 0;
  floorCharacters: i32 = 0;
  /** How much of a gap between the patterns may belong to the matches. */
  slackCharacters: i32 = 0;
  /** The same in words, and in lines. */
  slackWords: i32 = 0;
  private readonly anywhere: Reach = new Reach();
  private file: u32 = 0;
  /** The rank that a gap of the current file has to beat. */
  private best: u64 = 0;

  constructor(
    private readonly rulers: FileRulers,
    private readonly sorter: PlaceSorter,
  ) {}

  /** Fills `found` with the stripe's files that may rank better than `toBeat`. */
  search(toBeat: u64): void {
    const stripe = this.stripe;
    this.found.length = 0;
    if (!this.collect()) return;
    const leader = this.terms[0].starts;
    while (leader.to < leader.places.length) {
      const file = stripe.fileOf(wordOf(leader.places[leader.to]));
      if (!this.enter(file)) continue;
      this.best = toBeat;
      if (this.window.length == 0 || stripe.traits[file] & this.reach.unmeasuredTraits) {
        this.best = rankOf(this.floorPrimary, this.floorCharacters);
      } else if (this.isOrdered) {
        this.sweepInOrder();
      } else {
        for (let last = 0; last < this.window.length; last++) this.sweepUpTo(this.window[last]);
      }
      if (this.best >= toBeat) continue;
      this.found.push(stripe.firstFile + file);
      this.found.push(u32(this.best >> 32));
      this.found.push(u32(this.best));
    }
  }

  /** Lists each term where the one before it is near. False if one is then nowhere. */
  private collect(): bool {
    const stripe = this.stripe;
    const terms = this.terms;
    stripe.markAll();
    for (let index = 0; index < terms.length; index++) {
      if (index > 0) this.markFor(terms[index], terms[index - 1]);
      if (!terms[index].collect(stripe, this.sorter)) return false;
    }
    if (terms.length > 1) {
      this.markFor(terms[0], terms[terms.length - 1]);
      stripe.keepMarked(terms[0].starts.places, 0);
      stripe.keepMarked(terms[0].ends.places, 0);
    }
    for (let index = 0; index < terms.length; index++) terms[index].sort(stripe, this.sorter);
    return true;
  }

  private markFor(term: Term, marker: Term): void {
    const reach = term.isMeasured && marker.isMeasured ? this.reach : this.anywhere;
    this.stripe.markAround(marker.starts.places, reach);
  }

  /** False if the file lacks a term. */
  private enter(file: u32): bool {
    const from = this.stripe.fileStarts[file];
    const to = this.stripe.fileStarts[file + 1];
    this.file = file;
    for (let index = 0; index < this.terms.length; index++) {
      if (!this.terms[index].starts.enter(from, to)) return false;
      this.terms[index].ends.enter(from, to);
    }
    return true;
  }

  private rewind(): void {
    for (let index = 0; index < this.window.length; index++) {
      this.window[index].starts.rewind();
      this.window[index].ends.rewind();
    }
  }

  /** The windows that end with that term. The others may overlap, which only lowers the bound. */
  private sweepUpTo(last: Term): void {
    const window = this.window;
    this.rewind();
    for (let at = last.starts.from; at < last.starts.to; at++) {
      const gapEnd = last.starts.places[at];
      let gapStart = u64.MAX_VALUE;
      let first = last;
      for (let index = 0; index < window.length; index++) {
        if (window[index] == last) continue;
        const end = window[index].ends.latest(gapEnd | detailMask);
        if (end < gapStart) first = window[index];
        gapStart = min(gapStart, end);
      }
      if (gapStart != 0) this.measure(first, gapStart, last, gapEnd);
    }
  }

  private sweepInOrder(): void {
    const window = this.window;
    const last = window[window.length - 1];
    this.rewind();
    for (let at = last.starts.from; at < last.starts.to; at++) {
      const gapEnd = last.starts.places[at];
      let point = gapEnd;
      for (let index = window.length - 2; index >= 0 && point != 0; index--) {
        point = window[index].ends.latest(point | detailMask);
        if (index == 0 || point == 0) break;
        // The match that ends there starts no later than this. Its place is never 0.
        point = window[index].starts.latest((point & ~detailMask) - 1);
      }
      if (point != 0) this.measure(window[0], point, last, gapEnd);
    }
  }

  /** Lowers `best` to the rank of the gap from a match of `first` to one of `last`. */
  private measure(first: Term, from: u64, last: Term, to: u64): void {
    const steps = i32(wordOf(to) - wordOf(from));
    const words = steps - 1 - this.slackWords;
    const inWords =
      i32(last.mayFillStart ? 0 : offsetOf(to)) -
      i32(first.mayFillEnd ? wordLengthOf(from) : offsetOf(from)) -
      this.slackCharacters;
    // From the start of one word to the start of the other.
    const separators = this.stripe.traits[this.file] & hasIdeographs ? 0 : steps;
    const least = steps == 0 ? 0 : i32(wordLengthOf(from)) + steps - 1 + separators;
    let apart = least + i32((phaseOf(to) - phaseOf(from) - least) & phaseMask);
    let rank = this.rankWith(apart + inWords, words, 0);
    if (rank >= this.best) return;

    const needsLines = this.unit == Unit.lines && steps > 0;
    if (needsLines || (this.unit == Unit.characters && steps > stepsWithoutRuler)) {
      const rulers = this.rulers;
      rulers.open(this.stripe.firstFile + this.file, this.stripe.fileStarts[this.file]);
      apart = rulers.wordStartOf(to) - rulers.wordStartOf(from);
      const lines = needsLines ? i32(rulers.lineOf(to) - rulers.lineOf(from)) : 0;
      rank = this.rankWith(apart + inWords, words, lines - this.slackWords);
    }
    this.best = min(this.best, rank);
  }

  private rankWith(characters: i32, words: i32, lines: i32): u64 {
    characters = max(characters, this.floorCharacters);
    switch (this.unit) {
      case Unit.characters:
        return rankOf(characters, characters);
      case Unit.words:
        return rankOf(max(words, this.floorPrimary), characters);
      case Unit.lines:
        return rankOf(max(lines, this.floorPrimary), characters);
      default:
        return unreachable();
    }
  }
}
