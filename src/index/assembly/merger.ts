/**
 * Merges segments' vocabularies and postings into one, and leaves out the files that have changed.
 * It holds one block of each segment, and one word's postings, at a time.
 */
import { read } from "./host";
import { countAtMost, sharedPrefix, Vector } from "./memory";
import { phaseOf, wordOf } from "./places";
import { PostingsCursor } from "./postings";
import { RecordReader, RecordWriter } from "./records";
import { BlockReader, VocabularyWriter } from "./vocabulary";

/** A stretch with this for its new first word is left out. */
const dropped: u32 = u32.MAX_VALUE;

/** One of the segments. Their new word numbers ascend in the order of their `source`. */
export class MergeInput {
  readonly entry: BlockReader = new BlockReader();
  /** Each block's address and length. */
  readonly blocks: Vector<u32> = new Vector<u32>();
  /** The first words of stretches that tile the segment, and then its word count. */
  readonly oldStarts: Vector<u32> = new Vector<u32>();
  readonly newStarts: Vector<u32> = new Vector<u32>();
  private readonly block: Vector<u8> = new Vector<u8>();
  private blocksRead: u32 = 0;

  constructor(readonly records: RecordReader) {}

  /** Moves `entry` to the next word. False if there is none. */
  advance(): bool {
    while (!this.entry.next()) {
      if (2 * this.blocksRead == this.blocks.length) return false;
      const address = this.blocks[2 * this.blocksRead];
      const length = this.blocks[2 * this.blocksRead++ + 1];
      read(this.records.source, address, length, this.block.resize(length));
      this.entry.start(this.block.data, length, this.records);
    }
    return true;
  }

  precedes(other: MergeInput): bool {
    const order = compareWords(this.entry, other.entry.word, other.entry.wordLength);
    return order == 0 ? this.records.source < other.records.source : order < 0;
  }
}

function compareWords(entry: BlockReader, word: usize, length: u32): i32 {
  const shorter = min(entry.wordLength, length);
  const shared = sharedPrefix(entry.word, word, shorter);
  if (shared == shorter) return i32(entry.wordLength) - i32(length);
  return i32(load<u8>(entry.word + shared)) - i32(load<u8>(word + shared));
}

export class SegmentMerger {
  /** A binary heap of the inputs that have words left, with the least word first. */
  private readonly heap: MergeInput[] = [];
  private readonly vocabulary: VocabularyWriter;
  private readonly word: Vector<u8> = new Vector<u8>();
  private readonly record: Vector<u8> = new Vector<u8>();
  private readonly cursor: PostingsCursor = new PostingsCursor();
  private readonly places: Vector<u64> = new Vector<u64>();

  constructor(private readonly records: RecordWriter) {
    this.vocabulary = new VocabularyWriter(records);
  }

  add(input: MergeInput): void {
    if (!input.advance()) return;
    const heap = this.heap;
    let at = heap.push(input) - 1;
    for (; at > 0 && input.precedes(heap[(at - 1) >> 1]); at = (at - 1) >> 1) {
      heap[at] = heap[(at - 1) >> 1];
    }
    heap[at] = input;
  }

  copyRecord(input: MergeInput, address: u32, length: u32): void {
    input.records.read(address, length, this.record);
    this.records.write(this.record);
  }

  /** Merges that many words. False once there are no more. */
  mergeWords(count: u32): bool {
    const heap = this.heap;
    const word = this.word;
    for (; count > 0 && heap.length > 0; count--) {
      word.length = 0;
      word.append(heap[0].entry.word, heap[0].entry.wordLength);
      do {
        this.copyPostings(heap[0]);
        this.advanceLeast();
      } while (heap.length > 0 && compareWords(heap[0].entry, word.data, word.length) == 0);
      this.vocabulary.add(word.data, word.length);
    }
    return heap.length > 0;
  }

  /** Returns the address of the signatures. */
  finish(): u32 {
    return this.vocabulary.finish();
  }

  private advanceLeast(): void {
    const heap = this.heap;
    const sinking = heap[0].advance() ? heap[0] : heap.pop();
    if (heap.length == 0) return;
    let at = 0;
    for (let child = 1; child < heap.length; child = 2 * at + 1) {
      if (child + 1 < heap.length && heap[child + 1].precedes(heap[child])) child++;
      if (sinking.precedes(heap[child])) break;
      heap[at] = heap[child];
      at = child;
    }
    heap[at] = sinking;
  }

  private copyPostings(input: MergeInput): void {
    const entry = input.entry;
    const places = this.places;
    const encoder = this.vocabulary.postings;
    if (!entry.inline) input.records.read(entry.recordAddress, entry.recordLength, this.record);
    this.cursor.start(entry.inline ? entry.inline : this.record.data, entry.count);
    let oldStart: u32 = 0;
    let oldEnd: u32 = 0;
    let newStart: u32 = 0;
    while (this.cursor.hasMore()) {
      places.length = 0;
      this.cursor.readBlock(u32.MAX_VALUE, 0, places);
      for (let at: u32 = 0; at < places.length; at++) {
        const word = wordOf(places[at]);
        if (word >= oldEnd) {
          const stretch = countAtMost(input.oldStarts.data, input.oldStarts.length, word) - 1;
          oldStart = input.oldStarts[stretch];
          oldEnd = input.oldStarts[stretch + 1];
          newStart = input.newStarts[stretch];
        }
        if (newStart != dropped) encoder.add(word - oldStart + newStart, phaseOf(places[at]));
      }
    }
  }
}
