import { Occurrences, type Offsets } from "../intervals/occurrences";
import type { Alternative } from "../query/query";
import { sorted } from "../oracle/structures/sorting";
import { countCharacters, wordsOf } from "../text/characters";
import { foldCase } from "../text/fold";
import { largestOffset, offsetBits, type Segment } from "./segment";
import { WordPattern } from "./vocabulary";
import type { WordHit } from "./word-block";

/**
 * The words that each part of a sequence stands in. `common`: so frequent that listing them would
 * cost more than reading the files they rule out.
 */
export type Lookup = WordHit[][] | "absent" | "common";

/** A sequence in one segment. */
export interface SequenceHits {
  hitsOfParts: WordHit[][];
  found: Occurrences;
}

/** A part of a word may have this share of a segment's words, or this many, and still be listed. */
const commonShare = 1 / 6;
const neverCommon = 1 << 14;

/**
 * An alternative as the word index sees it: consecutive words, of which the first may be the end
 * of a longer word and the last the start of one. Case and what lies between the words are unknown
 * to it, so it finds every match and perhaps more.
 */
export class WordSequence {
  private constructor(
    private readonly parts: WordPattern[],
    /** The last part's length in characters, or undefined if it runs to its word's end. */
    private readonly lastLength: number | undefined,
    /** The most punctuation that a match has outside its words, on one side. */
    readonly overshoot: number,
  ) {}

  /** Undefined if words cannot locate the alternative. */
  static of({ kind, text }: Alternative, wholeWord: boolean): WordSequence | undefined {
    const folded = foldCase(text);
    const words = [...wordsOf(folded)];
    if (kind === "regex" || words.length === 0) return undefined;
    const lead = folded.slice(0, words[0].from);
    const { from: lastFrom, to: lastTo } = words[words.length - 1];
    const trail = folded.slice(lastTo);
    if (/\s/.test(lead + trail)) return undefined;
    const parts = words.map(
      ({ from, to }) =>
        new WordPattern(folded.slice(from, to), {
          start: from > 0 || wholeWord || kind === "prefix",
          end: to < folded.length || (wholeWord && kind !== "prefix"),
        }),
    );
    const lastLength = kind === "prefix" ? undefined : countCharacters(folded, lastFrom, lastTo);
    return new WordSequence(parts, lastLength, Math.max(lead.length, trail.length));
  }

  get wordCount(): number {
    return this.parts.length;
  }

  lookUp(segment: Segment): Lookup {
    const budget = Math.max(segment.wordCount * commonShare, neverCommon);
    const hitsOfParts: WordHit[][] = [];
    for (const part of this.parts) {
      const hits = segment.vocabulary.find(part, budget);
      if (!hits) return "common";
      if (hits.length === 0) return "absent";
      hitsOfParts.push(hits);
    }
    return hitsOfParts;
  }

  /**
   * Fills `found.ends`, in no order, with the places where matches could end. Those too deep in a
   * word to have a place are left out, and their words are added to `unplaced`.
   */
  readEnds(segment: Segment, { hitsOfParts, found }: SequenceHits, unplaced: number[]): void {
    const { lastLength } = this;
    const endOf = (hit: WordHit): number =>
      lastLength === undefined ? hit.wordLength : hit.offset + lastLength;
    readPlaces(segment, hitsOfParts[hitsOfParts.length - 1], endOf, found, unplaced);
  }

  /** Turns what is left of those ends into matches. */
  complete(segment: Segment, { hitsOfParts, found }: SequenceHits, unplaced: number[]): void {
    const { lastLength } = this;
    const lastPart = hitsOfParts.length - 1;
    if (found.length === 0) return;
    sortEnds(segment, found);
    const { starts, ends } = found;
    for (let index = 0; index < found.length; index++) {
      starts[index] =
        lastLength === undefined ? ends[index] & ~largestOffset : ends[index] - lastLength;
    }
    for (let part = lastPart - 1; part >= 0; part--) {
      readPlaces(segment, hitsOfParts[part], ({ offset }) => offset, earlier, unplaced);
      sortEnds(segment, earlier);
      keepPreceded(found, earlier.ends.subarray(0, earlier.length), lastPart - part);
    }
  }
}

/**
 * Reused, since fresh memory for each frequent word would cost as much as decoding it. That is safe
 * because `complete` fills it before each use and does not yield.
 */
const earlier = new Occurrences();

const sizeOf = (hit: WordHit): number => hit.postingsTo - hit.postingsFrom;

function readPlaces(
  segment: Segment,
  hits: WordHit[],
  offsetOf: (hit: WordHit) => number,
  into: Occurrences,
  unplaced: number[],
): void {
  into.retain([]);
  into.reserve(hits.reduce((sum, hit) => sum + sizeOf(hit), 0));
  // The most frequent word goes first, for `sortEnds`.
  const most = hits.reduce((best, hit, at) => (sizeOf(hit) > sizeOf(hits[best]) ? at : best), 0);
  [hits[0], hits[most]] = [hits[most], hits[0]];
  const { ends } = into;
  for (const hit of hits) {
    const offset = offsetOf(hit);
    const fits = offset <= largestOffset;
    const end = segment.readPlaces(
      hit.postingsFrom,
      hit.postingsTo,
      fits ? offset : 0,
      ends,
      into.length,
    );
    if (fits) into.length = end;
    else for (const place of ends.subarray(into.length, end)) unplaced.push(place >> offsetBits);
  }
}

/** The first word's places are in order already, and mostly the bulk. The rest are merged in. */
function sortEnds({ wordCount }: Segment, { ends, length }: Occurrences): void {
  let first = 1;
  while (first < length && ends[first - 1] < ends[first]) first++;
  const rest = sorted(
    ends.subarray(Math.min(first, length), length) as Int32Array,
    wordCount << offsetBits,
  );
  for (let at = length, other = rest.length; other > 0;) {
    ends[--at] = first > 0 && ends[first - 1] > rest[other - 1] ? ends[--first] : rest[--other];
  }
}

/** Keeps the matches that have one of `places` that many words before their end, and starts them there. */
function keepPreceded(found: Occurrences, places: Offsets, wordsBefore: number): void {
  const { ends, length } = found;
  found.length = 0;
  for (let index = 0, next = 0; index < length; index++) {
    const word = (ends[index] >> offsetBits) - wordsBefore;
    while (next < places.length && places[next] >> offsetBits < word) next++;
    if (next < places.length && places[next] >> offsetBits === word) {
      found.push(places[next], ends[index]);
    }
  }
}
