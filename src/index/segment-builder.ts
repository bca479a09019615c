import { countsToStarts } from "../oracle/structures/portable/counts";
import { packSections } from "../base/sections";
import type { ByteText } from "../text/byte-text";
import { joining, kindOf, separator } from "../text/characters";
import { foldCase, normalize } from "../text/fold";
import { mostWords, type SegmentParts } from "./segment";
import { SpacingBuilder } from "./spacing";
import { varintSize, writeVarint } from "../base/varint";
import { buildVocabulary } from "./vocabulary";
import { emptyHash, extendHash, WordTable } from "./word-table";

/** Each ASCII word character, folded; 0 for a separator, and `wide` for a byte past ASCII. */
const wide = 0x80;
const wordBytes = Uint8Array.from({ length: 0x100 }, (_, byte) => {
  if (byte >= wide) return wide;
  return kindOf(byte) === joining ? foldCase(String.fromCharCode(byte)).charCodeAt(0) : 0;
});

const stepBytes = 4096;

export class SegmentBuilder {
  private readonly words = new WordTable();
  private readonly spacing = new SpacingBuilder();
  private readonly fileStarts = [0];
  /** The text, as numbers from `words`. Memory that no word has reached costs nothing. */
  private readonly sequence = new Int32Array(mostWords);
  private wordCount = 0;
  /** From a byte's offset in its file to its character's number in the segment. */
  private characterShift = 0;
  private lines = 0;
  private hasIdeographs = false;

  /** Starts a new segment in the memory of the last. */
  clear(): void {
    this.words.clear();
    this.spacing.clear();
    this.fileStarts.length = 1;
    this.wordCount = this.characterShift = this.lines = 0;
    this.hasIdeographs = false;
  }

  /**
   * Takes text, or plain bytes, which it folds in place. Returns false, and leaves the file out, if
   * the segment has no room for its words.
   */
  addFile(content: string | ByteText): boolean {
    const folded = typeof content === "string" ? foldCase(normalize(content)) : content;
    // The line end stops the last word.
    const bytes = typeof folded === "string" ? Buffer.from(`${folded}\n`) : folded.withLineEnd();
    // A word and its separator take two bytes, and an ideograph three.
    const mostNew = Math.min(folded.length, bytes.length >> 1);
    if (this.wordCount + mostNew > mostWords) return false;
    // In short calls, which the engine optimises sooner and better than one long loop.
    for (let at = 0; at < bytes.length;) {
      at = this.tokenize(bytes, at, Math.min(at + stepBytes, bytes.length));
    }
    this.characterShift += bytes.length;
    this.fileStarts.push(this.wordCount);
    return true;
  }

  finish(): ArrayBuffer {
    const sequence = this.sequence.subarray(0, this.wordCount);
    const sizes = postingSizes(sequence, this.words.count);
    const parts: SegmentParts = [
      Uint8Array.of(Number(this.hasIdeographs)),
      Int32Array.from(this.fileStarts),
      writePostings(sequence, sizes),
      ...this.spacing.finish(),
      ...buildVocabulary(this.words, sizes),
    ];
    return packSections(parts);
  }

  /** Reads the words that start in `[at, to)`, folding them in place. Returns where it stopped. */
  private tokenize(text: Uint8Array, at: number, to: number): number {
    const { sequence, words, spacing } = this;
    let { lines, wordCount } = this;
    while (at < to) {
      const from = at;
      let byte = wordBytes[text[at]];
      if (byte === 0) {
        lines += Number(text[at++] === 0x0a);
        continue;
      }
      const character = from + this.characterShift;
      let hash = emptyHash;
      for (; byte !== 0 && byte !== wide; byte = wordBytes[text[++at]]) {
        text[at] = byte;
        hash = extendHash(hash, byte);
      }
      if (byte === wide) {
        if (at === from && kindOf(codePointAt(text, at)) === separator) {
          at = this.skipCharacter(text, at);
          continue;
        }
        const end = this.endOfWideWord(text, from, at);
        while (at < end) hash = extendHash(hash, text[at++]);
      }
      spacing.add(character, lines);
      sequence[wordCount++] = words.numberOf(text, from, at, hash);
    }
    this.lines = lines;
    this.wordCount = wordCount;
    return at;
  }

  /** For the word that starts at `from` and meets a multi-byte character at `at`. */
  private endOfWideWord(text: Uint8Array, from: number, at: number): number {
    if (at === from && kindOf(codePointAt(text, at)) !== joining) {
      this.hasIdeographs = true;
      return this.skipCharacter(text, at);
    }
    while (kindOf(codePointAt(text, at)) === joining) at = this.skipCharacter(text, at);
    return at;
  }

  private skipCharacter(text: Uint8Array, at: number): number {
    for (at++; isContinuation(text[at]); at++) this.characterShift--;
    return at;
  }
}

function postingSizes(sequence: Int32Array, distinct: number): Int32Array {
  const sizes = new Int32Array(distinct);
  const previous = new Int32Array(distinct);
  for (let at = 0; at < sequence.length; at++) {
    const word = sequence[at];
    sizes[word] += varintSize(at - previous[word]);
    previous[word] = at;
  }
  return sizes;
}

function writePostings(sequence: Int32Array, sizes: Int32Array): Uint8Array {
  const cursors = countsToStarts(sizes.slice());
  const postings = new Uint8Array(sizes.reduce((sum, size) => sum + size, 0));
  const previous = new Int32Array(sizes.length);
  for (let at = 0; at < sequence.length; at++) {
    const word = sequence[at];
    cursors[word] = writeVarint(postings, cursors[word], at - previous[word]);
    previous[word] = at;
  }
  return postings;
}

function isContinuation(byte: number): boolean {
  return (byte & 0xc0) === 0x80;
}

function codePointAt(text: Uint8Array, at: number): number {
  if (text[at] < wide) return text[at];
  const length = Math.clz32(~text[at] << 24);
  let codePoint = text[at] & (0x7f >> length);
  for (let next = 1; next < length; next++) codePoint = (codePoint << 6) | (text[at + next] & 0x3f);
  return codePoint;
}
