/**
 * An immutable index of some files: which words they hold, and where.
 *
 * The files' words are numbered in one sequence. A word's postings are its numbers, ascending, as
 * varint differences, so there are no file ids to store. The buffer's sections are a byte for
 * `hasIdeographs`, each file's first word number (then the total), the postings, the spacing, and
 * the vocabulary.
 */
import { unpackSections } from "../base/sections";
import { countAtMost } from "../base/bisect";
import type { Offsets } from "../intervals/occurrences";
import { Spacing, type SpacingParts } from "./spacing";
import { Vocabulary, type VocabularyParts } from "./vocabulary";

/** A *place* is a word's number and an offset in that word, in one integer. */
export const offsetBits = 7;
export const largestOffset = (1 << offsetBits) - 1;

/** Places must fit 31 bits. */
export const mostWords = 2 ** (31 - offsetBits) - 1;

export type SegmentParts = [
  Uint8Array,
  Int32Array,
  Uint8Array,
  ...SpacingParts,
  ...VocabularyParts,
];

export class Segment {
  /** Whether it has a character that is a word by itself. */
  readonly hasIdeographs: boolean;
  readonly fileStarts: Int32Array;
  readonly spacing: Spacing;
  readonly vocabulary: Vocabulary;
  private readonly postings: Uint8Array;

  constructor(readonly buffer: ArrayBuffer) {
    const [flags, fileStarts, postings, steps, characters, lines, ...vocabulary] = unpackSections(
      buffer,
    ) as SegmentParts;
    this.hasIdeographs = flags[0] === 1;
    this.fileStarts = fileStarts;
    this.postings = postings;
    this.spacing = new Spacing([steps, characters, lines]);
    this.vocabulary = new Vocabulary(vocabulary);
  }

  get fileCount(): number {
    return this.fileStarts.length - 1;
  }

  get wordCount(): number {
    return this.fileStarts[this.fileCount];
  }

  fileOf(word: number): number {
    return countAtMost(this.fileStarts, word) - 1;
  }

  /** Writes the place of `offset` in each word of the postings `[from, to)`. Returns the new count. */
  readPlaces(from: number, to: number, offset: number, places: Offsets, count: number): number {
    const { postings } = this;
    // Varints with no branch: whether another byte follows is too hard to predict.
    for (let place = offset, shift = offsetBits; from < to; from++) {
      const byte = postings[from];
      const goesOn = byte >> 7;
      places[count] = place += (byte & 0x7f) << shift;
      count += 1 - goesOn;
      shift = ((shift + 7 - offsetBits) & -goesOn) + offsetBits;
    }
    return count;
  }
}
