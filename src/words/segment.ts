/**
 * An immutable index of some files: which words they hold, and where.
 *
 * The files' words are numbered in one sequence. A word's postings are its numbers, ascending, as
 * varint differences, so there are no file ids to store. The buffer's sections are each file's
 * first word number (then the total), the postings, the spacing, and the vocabulary.
 */
import { unpackSections } from "../structures/sections";
import { Spacing, type SpacingParts } from "./spacing";
import { Vocabulary, type VocabularyParts } from "./vocabulary";

/** A *place* is a word's number and an offset in that word, in one integer. */
export const offsetBits = 7;
export const largestOffset = (1 << offsetBits) - 1;

/** Places must fit 31 bits. */
export const mostWords = 2 ** (31 - offsetBits) - 1;

export type SegmentParts = [Int32Array, Uint8Array, ...SpacingParts, ...VocabularyParts];

export class Segment {
  readonly fileStarts: Int32Array;
  readonly spacing: Spacing;
  readonly vocabulary: Vocabulary;
  private readonly postings: Uint8Array;

  constructor(readonly buffer: ArrayBuffer) {
    const [fileStarts, postings, steps, characters, lines, ...vocabulary] = unpackSections(
      buffer,
    ) as SegmentParts;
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

  /** Writes the place of `offset` in each word of the postings `[from, to)`. Returns the new count. */
  readPlaces(from: number, to: number, offset: number, places: Int32Array, count: number): number {
    const { postings } = this;
    // This is `VarintReader` inlined: frequent words spend most of their time here.
    for (let place = offset; from < to; places[count++] = place) {
      let byte = postings[from++];
      place += (byte & 0x7f) << offsetBits;
      for (let shift = offsetBits + 7; byte >= 0x80; shift += 7) {
        byte = postings[from++];
        place += (byte & 0x7f) << shift;
      }
    }
    return count;
  }
}
