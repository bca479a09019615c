/**
 * Up to 32 words of a vocabulary, each stored as four fields:
 *
 *     varint  twice the bytes shared with the word before (0 at the block's start), + 1 if not ASCII
 *     varint  bytes that follow
 *     varint  size of the word's postings
 *     bytes   the rest of the word
 *
 * A search never rebuilds the words. It runs over the stored bytes for the end of its pattern, and
 * looks up the bytes before that only where it finds one.
 */
import { lowestBit } from "../base/bits";
import type { Edges } from "../text/characters";
import { VarintReader, writeVarint } from "../base/varint";

export const blockWords = 32;
/** Spare bytes that a search needs after the last block. */
export const padding = 3;

/** One place where a pattern stands in a word. */
export interface WordHit {
  /** The word's postings, in bytes. */
  postingsFrom: number;
  postingsTo: number;
  /** In characters. */
  offset: number;
  wordLength: number;
}

/** Returns the offset after the entry. */
export function writeEntry(
  entries: Uint8Array,
  offset: number,
  word: Uint8Array,
  shared: number,
  postingSize: number,
): number {
  let bits = 0;
  for (let at = 0; at < word.length; at++) bits |= word[at];
  offset = writeVarint(entries, offset, 2 * shared + (bits >> 7));
  offset = writeVarint(entries, offset, word.length - shared);
  offset = writeVarint(entries, offset, postingSize);
  for (let at = shared; at < word.length; at++) entries[offset++] = word[at];
  return offset;
}

/**
 * The headers of the block being searched, by the word's number in it. All searches share them,
 * which is safe because `search` fills them first and does not yield.
 */
const shared = new Int32Array(blockWords + 1);
const lengths = new Int32Array(blockWords);
const isWide = new Uint8Array(blockWords);
/** From an offset in the word, past its shared bytes, to that byte's offset in the entries. */
const shifts = new Int32Array(blockWords);
const postings = new Int32Array(blockWords + 1);

/** Collects one pattern's hits in the blocks that it is shown. */
export class BlockSearch {
  readonly hits: WordHit[] = [];
  private readonly view: DataView;
  private readonly tailLength: number;
  /** The pattern's last bytes, three at most. */
  private readonly tail: number;

  constructor(
    private readonly entries: Uint8Array,
    private readonly pattern: Uint8Array,
    private readonly edges: Edges,
    /** What it may still spend, in bytes of the hits' postings. Below 0, it has given up. */
    public budget: number,
  ) {
    this.view = new DataView(entries.buffer, entries.byteOffset, entries.length);
    this.tailLength = Math.min(pattern.length, 3);
    this.tail = pattern.subarray(-3).reduce((tail, byte) => (tail << 8) | byte, 0);
  }

  search(from: number, to: number, postingsFrom: number): void {
    const { entries, tail, tailLength } = this;
    const count = readHeaders(entries, from, to, postingsFrom);
    // A tail that begins in the shared bytes does not stand in one piece.
    for (let word = 0; word < count; word++) {
      const first = shifts[word] + shared[word];
      if (tailLength > 1 && entries[first] === (tail & 0xff)) this.check(word, shared[word] + 1);
      if (tailLength > 2 && ((entries[first] << 8) | entries[first + 1]) === (tail & 0xffff)) {
        this.check(word, shared[word] + 2);
      }
    }
    for (let at = from + 2, word = 0; (at = findTail(this.view, at, to, tail)) < to;) {
      if (this.budget < 0) return;
      const end = ++at;
      while (shifts[word] + lengths[word] < end) word++;
      if (end - shifts[word] >= shared[word] + tailLength) this.check(word, end - shifts[word]);
    }
  }

  /** Records a match that ends at `end`, in this word and in the next ones that share it. */
  private check(word: number, end: number): void {
    const { entries, pattern, edges } = this;
    const start = end - pattern.length;
    // Checks cost time too, and a word such as `aaaa…` can ask for one at each of its bytes.
    this.budget -= pattern.length / 16;
    if (start < 0 || end > lengths[word] || (edges.start && start > 0)) return;
    for (let at = end - 1, owner = word; at >= start; at--) {
      while (shared[owner] > at) owner--;
      if (entries[shifts[owner] + at] !== pattern[at - start]) return;
    }
    do {
      if (edges.end && end < lengths[word]) continue;
      this.budget -= postings[word + 1] - postings[word];
      this.hits.push({
        postingsFrom: postings[word],
        postingsTo: postings[word + 1],
        offset: this.charactersIn(word, start),
        wordLength: this.charactersIn(word, lengths[word]),
      });
    } while (shared[++word] >= end);
  }

  /** Counts no more than a word's first 1,024 bytes, which is past any caller's need. */
  private charactersIn(word: number, bytes: number): number {
    if (!isWide[word]) return bytes;
    let count = 0;
    for (let at = Math.min(bytes, 1024) - 1; at >= 0; at--) {
      while (shared[word] > at) word--;
      if ((this.entries[shifts[word] + at] & 0xc0) !== 0x80) count++;
    }
    return count;
  }
}

/** Returns the number of words. */
function readHeaders(entries: Uint8Array, from: number, to: number, postingsFrom: number): number {
  const reader = new VarintReader(entries, from);
  let word = 0;
  for (postings[0] = postingsFrom; reader.offset < to; word++) {
    const header = reader.read();
    const rest = reader.read();
    postings[word + 1] = postings[word] + reader.read();
    isWide[word] = header & 1;
    shared[word] = header >> 1;
    lengths[word] = (header >> 1) + rest;
    shifts[word] = reader.offset - (header >> 1);
    reader.offset += rest;
  }
  shared[word] = 0;
  return word;
}

/**
 * The first offset from `from` on that has the last byte of `tail`, after its others; or one at or
 * past `to`. It tries four offsets at a time, and so reads a little beyond both.
 */
function findTail(view: DataView, from: number, to: number, tail: number): number {
  const first = Math.imul(tail >> 16, 0x01010101);
  const second = Math.imul((tail >> 8) & 0xff, 0x01010101);
  const third = Math.imul(tail & 0xff, 0x01010101);
  const firstCounts = first === 0 ? 0 : -1;
  const secondCounts = second === 0 ? 0 : -1;
  for (; from < to; from += 4) {
    const differences =
      ((view.getInt32(from - 2, true) ^ first) & firstCounts) |
      ((view.getInt32(from - 1, true) ^ second) & secondCounts) |
      (view.getInt32(from, true) ^ third);
    const zeros = (differences - 0x01010101) & ~differences & 0x80808080;
    if (zeros !== 0) return from + (lowestBit(zeros) >> 3);
  }
  return to;
}
