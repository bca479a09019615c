import type { Occurrences } from "../query/occurrences";
import type { Alternative } from "../query/query";
import { sorted } from "../structures/sorting";
import { countCharacters, wordsOf } from "../text/characters";
import { foldCase } from "../text/fold";
import { largestOffset, offsetBits, type Segment } from "./segment";
import { type WordHit, WordPattern } from "./vocabulary";

/** `common`: so frequent that listing it would cost more than reading the files it rules out. */
export type Presence = "absent" | "listed" | "common";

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

  /**
   * Fills `found` with the places of the matches. Those too deep in a word to have a place are left
   * out, and their words are passed to `unplaced`.
   */
  find(segment: Segment, found: Occurrences, unplaced: (word: number) => void): Presence {
    const budget = Math.max(segment.wordCount * commonShare, neverCommon);
    const hitsOfParts: WordHit[][] = [];
    found.retain([]);
    for (const part of this.parts) {
      const hits = segment.vocabulary.find(part, budget);
      if (!hits) return "common";
      if (hits.length === 0) return "absent";
      hitsOfParts.push(hits);
    }

    const { lastLength } = this;
    const endOf = (hit: WordHit): number =>
      lastLength === undefined ? hit.wordLength : hit.offset + lastLength;
    const placesOf = (hits: WordHit[], offsetOf: (hit: WordHit) => number): Int32Array =>
      readPlaces(segment, hits, offsetOf, unplaced);
    const lastPart = hitsOfParts.length - 1;
    const ends = placesOf(hitsOfParts[lastPart], endOf);
    found.reserve(ends.length);
    found.ends.set(ends);
    found.length = ends.length;
    if (lastPart === 0) {
      const { starts } = found;
      for (let index = 0; index < ends.length; index++) {
        starts[index] =
          lastLength === undefined ? ends[index] & ~largestOffset : ends[index] - lastLength;
      }
    }
    for (let part = lastPart - 1; part >= 0; part--) {
      const places = placesOf(hitsOfParts[part], ({ offset }) => offset);
      keepPreceded(found, places, lastPart - part);
    }
    return "listed";
  }
}

/** Reused, since fresh memory for each frequent word would cost as much as decoding it. */
let scratch = new Int32Array(0);

/** Ascending, and valid until the next call. */
function readPlaces(
  segment: Segment,
  hits: WordHit[],
  offsetOf: (hit: WordHit) => number,
  unplaced: (word: number) => void,
): Int32Array {
  const most = hits.reduce((sum, hit) => sum + hit.postingsTo - hit.postingsFrom, 0);
  if (most > scratch.length) scratch = new Int32Array(2 * most);
  let count = 0;
  for (const hit of hits) {
    const offset = offsetOf(hit);
    const fits = offset <= largestOffset;
    const end = segment.readPlaces(
      hit.postingsFrom,
      hit.postingsTo,
      fits ? offset : 0,
      scratch,
      count,
    );
    if (fits) count = end;
    else for (const place of scratch.subarray(count, end)) unplaced(place >> offsetBits);
  }
  const places = scratch.subarray(0, count);
  return hits.length > 1 ? sorted(places, segment.wordCount << offsetBits) : places;
}

/** Keeps the matches that have one of `places` that many words before their end, and starts them there. */
function keepPreceded(found: Occurrences, places: Int32Array, wordsBefore: number): void {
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
