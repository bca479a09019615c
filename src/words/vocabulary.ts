/**
 * A segment's distinct words, folded and in UTF-8, searchable by any part of a word.
 *
 * Words stand in the order they were first seen, which puts frequent ones first and similar
 * identifiers together. They are stored in blocks of 32, each word as four fields:
 *
 *     varint  bytes shared with the word before (0 at a block's start)
 *     varint  bytes that follow
 *     varint  size of the word's postings
 *     bytes   the rest of the word
 *
 * Each block has a 1,024-bit signature of its words' trigrams, so a search reads few blocks. The
 * signatures are stored transposed, one row a bit, so a pattern's rows are simply ANDed.
 */
import type { Edges } from "../query/source";
import { grown } from "../text/grown";
import { VarintReader, writeVarint } from "./varint";
import type { WordTable } from "./word-table";

const blockWords = 32;
const signatureBitsLog = 10;
/** Stands before and after each word in its trigrams. */
const wordEdge = 0x0a;

/** The entries, each block's offset in them, each block's offset in the postings, the signatures. */
export type VocabularyParts = [Uint8Array, Int32Array, Int32Array, Int32Array];

/** One place where a pattern stands in a word. */
export interface WordHit {
  /** The word's postings, in bytes. */
  postingsFrom: number;
  postingsTo: number;
  /** In characters. */
  offset: number;
  wordLength: number;
}

export function buildVocabulary(words: WordTable, postingSizes: Int32Array): VocabularyParts {
  const blockCount = Math.ceil(words.count / blockWords);
  const rowLength = Math.ceil(blockCount / 32);
  const entries = new Uint8Array(words.byteCount + 15 * words.count);
  const entryStarts = new Int32Array(blockCount + 1);
  const postingStarts = new Int32Array(blockCount + 1);
  const signatures = new Int32Array(rowLength << signatureBitsLog);
  let end = 0;
  let postingEnd = 0;
  let previous: Uint8Array = new Uint8Array(0);
  for (let number = 0; number < words.count; number++) {
    const block = Math.floor(number / blockWords);
    const word = words.word(number);
    const mostShared = number % blockWords === 0 ? 0 : Math.min(word.length, previous.length);
    let shared = 0;
    while (shared < mostShared && word[shared] === previous[shared]) shared++;
    end = writeVarint(entries, end, shared);
    end = writeVarint(entries, end, word.length - shared);
    end = writeVarint(entries, end, postingSizes[number]);
    for (let at = shared; at < word.length; at++) entries[end++] = word[at];
    entryStarts[block + 1] = end;
    postingStarts[block + 1] = postingEnd += postingSizes[number];

    for (let at = Math.max(shared, 1); at <= word.length; at++) {
      const bit = trigramBit(
        at < 2 ? wordEdge : word[at - 2],
        word[at - 1],
        at < word.length ? word[at] : wordEdge,
      );
      signatures[bit * rowLength + (block >> 5)] |= 1 << block;
    }
    previous = word;
  }
  return [entries.subarray(0, end), entryStarts, postingStarts, signatures];
}

function trigramBit(first: number, second: number, third: number): number {
  return Math.imul((first << 16) | (second << 8) | third, 0x9e3779b1) >>> (32 - signatureBitsLog);
}

/** Part of a word, prepared once for all segments. */
export class WordPattern {
  readonly bytes: Uint8Array;
  readonly signatureBits: number[] = [];

  /** `edges` says which ends of `folded` must be the word's own. */
  constructor(
    folded: string,
    readonly edges: Edges,
  ) {
    this.bytes = Buffer.from(folded);
    const edge = (isWanted: boolean): number[] => (isWanted ? [wordEdge] : []);
    const padded = [...edge(edges.start), ...this.bytes, ...edge(edges.end)];
    for (let at = 2; at < padded.length; at++) {
      this.signatureBits.push(trigramBit(padded[at - 2], padded[at - 1], padded[at]));
    }
  }
}

export class Vocabulary {
  private word = new Uint8Array(256);

  constructor(private readonly parts: VocabularyParts) {}

  /** Every place where the pattern stands, or undefined if their postings exceed `budget` bytes. */
  find(pattern: WordPattern, budget: number): WordHit[] | undefined {
    const [, entryStarts, , signatures] = this.parts;
    const blockCount = entryStarts.length - 1;
    const rowLength = signatures.length >> signatureBitsLog;
    const isWholeWord = pattern.edges.start && pattern.edges.end;
    const hits: WordHit[] = [];
    for (let column = 0; column < rowLength; column++) {
      let blocks = -1;
      for (const bit of pattern.signatureBits) blocks &= signatures[bit * rowLength + column];
      for (; blocks !== 0; blocks &= blocks - 1) {
        const block = 32 * column + 31 - Math.clz32(blocks & -blocks);
        if (block >= blockCount) break;
        budget -= this.searchBlock(block, pattern, hits);
        if (isWholeWord && hits.length > 0) return hits;
        if (budget < 0) return undefined;
      }
    }
    return hits;
  }

  /** Adds the block's hits, and returns the size of their postings. */
  private searchBlock(block: number, { bytes, edges }: WordPattern, hits: WordHit[]): number {
    const [entries, entryStarts, postingStarts] = this.parts;
    const reader = new VarintReader(entries, entryStarts[block]);
    const lastByte = bytes[bytes.length - 1];
    // Where the pattern ends in the current word. Those in the shared bytes hold for the next too.
    const ends: number[] = [];
    let postingsTo = postingStarts[block];
    let total = 0;
    while (reader.offset < entryStarts[block + 1]) {
      const shared = reader.read();
      const length = shared + reader.read();
      const postingsFrom = postingsTo;
      postingsTo += reader.read();
      if (length > this.word.length) this.word = grown(this.word, length);
      const { word } = this;
      const shift = reader.offset - shared;
      reader.offset = length + shift;
      while (ends.length > 0 && ends[ends.length - 1] > shared) ends.pop();
      for (let at = shared; at < length; at++) {
        const byte = (word[at] = entries[at + shift]);
        if (byte === lastByte && endsWith(word, at + 1, bytes)) ends.push(at + 1);
      }
      for (let index = 0; index < ends.length; index++) {
        const start = ends[index] - bytes.length;
        if ((edges.start && start > 0) || (edges.end && ends[index] < length)) continue;
        const offset = countUtf8(word, start);
        hits.push({ postingsFrom, postingsTo, offset, wordLength: countUtf8(word, length) });
        total += postingsTo - postingsFrom;
      }
    }
    return total;
  }
}

function endsWith(word: Uint8Array, end: number, pattern: Uint8Array): boolean {
  const start = end - pattern.length;
  if (start < 0) return false;
  for (let at = 0; at < pattern.length; at++) if (word[start + at] !== pattern[at]) return false;
  return true;
}

/** The characters in the first `length` bytes. Counting stops at 256, past any caller's need. */
function countUtf8(bytes: Uint8Array, length: number): number {
  let count = 0;
  for (let at = 0; at < length && count < 256; at++) if ((bytes[at] & 0xc0) !== 0x80) count++;
  return count;
}
