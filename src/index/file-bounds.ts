/**
 * What the index knows about a query: for each file, a rank that none of its results can beat.
 *
 * For plain words that stand close, the bound is the file's true best rank. Whatever the index
 * cannot see (case, punctuation, regions, `NOT`) only makes the bound lower. Files are then read in
 * the order of their bounds, so the results are always those of a scan.
 */
import { countAtMost } from "../base/bisect";
import type { Interruptible } from "../base/interruptible";
import type { Unit } from "../model/results";
import { outlineOf, type QueryOutline } from "../query/outline";
import type { Query } from "../query/query";
import { floorOf, type Rank } from "../search/ranking";
import { Engine } from "./engine";
import { FileTrait } from "./file-table";
import type { Segment } from "./segment";
import { type FoundTerm, TermLookup } from "./term-lookup";
import { type WordTerm, wordTermsOf } from "./word-terms";

/** Whoever wants the bounds of one segment's files. */
export interface BoundSink {
  /** What a file in `[from, to)` has to beat. Undefined if none of them is wanted. */
  toBeatIn(from: number, to: number): Rank | undefined;
  /** Three integers for each file: its number, and its bound's `primary` and `characters`. */
  add(found: Uint32Array): void;
}

/** As in `assembly/bounds.ts` and `assembly/stripe.ts`. */
const unitNumbers: Record<Unit, number> = { characters: 0, words: 1, lines: 2 };
const wholeFile = 2 ** 30;

/**
 * Stripes start small, so that there is soon a rank to beat, and double until they are this large. Where
 * the terms are rare, a stripe takes as many words as hold about `leastPlaces` of theirs.
 */
const stripeWords = { least: 1 << 18, most: 1 << 22, leastPlaces: 1 << 13 };

/** The terms whose places give distances, and how much of a gap between those may be no gap. */
interface Window {
  terms: FoundTerm[];
  slack: { characters: number; words: number };
  /** The most words that the matches at a gap's two ends hold together. */
  span: number;
}

export class FileBounds {
  readonly floor: Rank;
  /** A file with one of these traits may have a result wherever it likes, and has no valid bound. */
  readonly unknownTraits: number;
  private readonly terms: WordTerm[];
  private readonly outline: QueryOutline;

  /** Marks in `seen` each term that the index cannot show to be missing. */
  constructor(
    private readonly query: Query,
    private readonly seen: boolean[],
    private readonly stripes = stripeWords,
  ) {
    this.floor = floorOf(query);
    this.outline = outlineOf(query);
    this.terms = this.outline.required.flatMap((term) => wordTermsOf(query, term));
    this.unknownTraits = this.terms.reduce(
      (traits, term) => traits | term.unknownTraits,
      FileTrait.isUnindexed | (query.raw ? FileTrait.dependsOnRaw : 0),
    );
  }

  /** Gives `sink` the files that may beat its rank, each once. Throws a `DamagedSegmentError`. */
  *search(segment: Segment, sink: BoundSink): Interruptible<void> {
    const { rulerAddresses } = segment.files;
    const engine = Engine.borrow({ sources: [segment.bytes], rulerAddresses });
    try {
      const lookup = new TermLookup(engine, segment);
      const found = yield* this.lookUp(lookup);
      if (!found) return;
      const window = this.windowOf(found);
      const bounds = found.length > 0 ? this.prepare(lookup, found, window) : undefined;
      for (const [from, to] of this.stripesOf(segment, found)) {
        const toBeat = sink.toBeatIn(from, to);
        if (!toBeat) continue;
        if (bounds === undefined) sink.add(this.atFloor(from, to));
        else sink.add(this.searchStripe(lookup, bounds, [from, to], toBeat, window));
        yield;
      }
    } finally {
      engine.giveBack();
    }
  }

  /** The terms that are worth listing, in the query's order. Undefined if one is absent. */
  private *lookUp(lookup: TermLookup): Interruptible<FoundTerm[] | undefined> {
    const found: FoundTerm[] = [];
    const absent = new Set<number>();
    for (const term of this.terms) {
      if (absent.size > 0 && this.seen[term.term]) continue;
      const outcome = yield* lookup.find(term);
      if (outcome === "absent") absent.add(term.term);
      else if (outcome !== "common") found.push(outcome);
    }
    for (const term of this.query.terms.keys()) this.seen[term] ||= !absent.has(term);
    return absent.size > 0 ? undefined : found;
  }

  /** A window of all the terms contains a window of any few of them, so those give a bound too. */
  private windowOf(found: FoundTerm[]): Window {
    const measured = (this.outline.window?.terms ?? []).flatMap(
      (term) => found.find((one) => one.term === term && one.overshoot) ?? [],
    );
    const terms = measured.length > 1 ? measured : [];
    const ofTwo = (measure: (term: FoundTerm) => number): number => {
      const [most = 0, second = 0] = terms.map(measure).sort((a, b) => b - a);
      return most + second;
    };
    return {
      terms,
      slack: {
        characters: ofTwo(({ overshoot }) => overshoot?.characters ?? 0),
        words: ofTwo(({ overshoot }) => overshoot?.words ?? 0),
      },
      span: ofTwo(({ sequences }) => Math.max(...sequences.map(({ patterns }) => patterns.length))),
    };
  }

  /** Returns the engine's `WindowBounds`. */
  private prepare(lookup: TermLookup, found: FoundTerm[], { terms, slack }: Window): number {
    const { kernels } = lookup.engine;
    const { primary, characters } = this.floor;
    const unit = unitNumbers[this.query.unit];
    const isOrdered = this.outline.window?.ordered ?? false;
    const bounds = kernels.newBounds(lookup.scratch, unit, isOrdered, primary, characters);
    const unmeasured = terms.reduce((traits, term) => traits | term.unmeasuredTraits, 0);
    kernels.loosen(bounds, slack.characters, slack.words, unmeasured);
    const opened = [...new Set([...terms, ...found])].map((term) => ({
      address: lookup.open(term, bounds, terms.includes(term)),
      count: term.count,
    }));
    opened.sort((a, b) => a.count - b.count);
    for (const { address } of opened) kernels.requireTerm(bounds, address);
    return bounds;
  }

  private *stripesOf(
    { files }: Segment,
    terms: FoundTerm[],
  ): Generator<[from: number, to: number]> {
    const { firstWords, count, wordCount } = files;
    const { least, most, leastPlaces } = this.stripes;
    const places = terms
      .flatMap(({ sequences }) => sequences.flatMap(({ patterns }) => patterns))
      .reduce((sum, pattern) => sum + pattern.count, 0);
    let words = Math.max(least, places && (wordCount * leastPlaces) / places);
    for (let from = 0; from < count; words = Math.max(words, Math.min(2 * words, most))) {
      const to = Math.max(countAtMost(firstWords, firstWords[from] + words) - 1, from + 1);
      yield [from, to];
      from = to;
    }
  }

  private atFloor(from: number, to: number): Uint32Array {
    const found = new Uint32Array(3 * (to - from));
    const { primary, characters } = this.floor;
    for (let file = from; file < to; file++) {
      found.set([file, primary, characters], 3 * (file - from));
    }
    return found;
  }

  private searchStripe(
    { engine, segment: { files } }: TermLookup,
    bounds: number,
    [from, to]: [number, number],
    wanted: Rank,
    window: Window,
  ): Uint32Array {
    const { kernels } = engine;
    const within = this.outline.window?.within ?? Infinity;
    const toBeat = within < wanted.primary ? { primary: within, characters: Infinity } : wanted;
    engine.send(files.firstWords.subarray(from, to + 1));
    engine
      .bytesAt(kernels.enterStripe(bounds, from), to - from)
      .set(files.traits.subarray(from, to));
    const length = kernels.searchStripe(
      bounds,
      Math.min(toBeat.primary, 0xffffffff),
      Math.min(toBeat.characters, 0xffffffff),
      Math.min(this.reachOf(toBeat, window, 2), wholeFile),
      Math.min(this.reachOf(toBeat, window, 1), wholeFile),
    );
    return engine.integersAt(kernels.foundFiles(bounds), length);
  }

  /** How much the numbers of a wanted window's words can differ, if each takes `wordCharacters`. */
  private reachOf({ primary }: Rank, { slack, span }: Window, wordCharacters: number): number {
    switch (this.query.unit) {
      case "characters":
        return Math.floor((primary + slack.characters) / wordCharacters) + span;
      case "words":
        return primary + slack.words + span;
      case "lines":
        return Infinity;
    }
  }
}
