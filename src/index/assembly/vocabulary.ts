/**
 * A segment's distinct words in UTF-8, sorted, in *blocks* of 32. Each block is a record, and each
 * word in it is:
 *
 *     varint  bytes shared with the word before (0 at the block's start)
 *     varint  bytes that follow, and then those bytes
 *     varint  how often it occurs
 *     varint  the size of its postings; then short postings themselves, or the address of long ones
 *
 * The blocks' first words lead to a whole word or a prefix. For any other part of a word, each block
 * has a *signature*: a Bloom filter of its trigrams. Signatures are stored transposed, as one record
 * for each bit, so a search reads and intersects just the rows of its own trigrams.
 */
import { keep } from "./host";
import { ByteReader, pushVarint, sharedPrefix, Vector, vectorBytes } from "./memory";
import { longestWord } from "./places";
import { PostingsEncoder } from "./postings";
import { checksumBytes, RecordReader, RecordWriter } from "./records";

const blockWords: u32 = 32;
/** Part of a word may be in thousands of rare words, and a read for each would cost the most. */
const longestInline: u32 = 96;
/** Blocks are written together, between the long postings, so that one read can fetch many. */
const extentBytes: u32 = 1 << 18;
const signatureBitsLog: u32 = 11;
const signatureBits: u32 = 1 << signatureBitsLog;
/** Fewer blocks than this are quicker to read than to choose among. */
const fewestSignedBlocks: u32 = 128;

/** Each trigram sets two bits. A zero byte stands for the end of the word. */
export function signatureBit(trigram: u32, which: u32): u32 {
  const hash = u64(trigram & 0xffffff) * 0x9e3779b97f4a7c15;
  return u32(hash >> (64 - signatureBitsLog * (which + 1))) & (signatureBits - 1);
}

/** The length of a signature row's record, or 0 if there are no signatures. */
export function rowLength(blockCount: u32): u32 {
  return blockCount < fewestSignedBlocks ? 0 : 4 * ((blockCount + 31) >> 5) + checksumBytes;
}

export class VocabularyWriter {
  /** The next word's postings. */
  readonly postings: PostingsEncoder = new PostingsEncoder();
  /** Each block's address and length. Those of the extent have offsets in it for addresses. */
  private readonly blocks: Vector<u32> = new Vector<u32>();
  private readonly firstWords: Vector<u8> = new Vector<u8>();
  private readonly firstWordEnds: Vector<u32> = new Vector<u32>();
  /** For each 32 blocks, an integer for each bit of their signatures. */
  private readonly columns: StaticArray<u32>[] = [];
  private readonly extent: Vector<u8> = new Vector<u8>();
  private readonly previous: Vector<u8> = new Vector<u8>();
  private placedBlocks: u32 = 0;
  private blockStart: u32 = 0;
  private count: u32 = 0;

  constructor(private readonly records: RecordWriter) {}

  /** Adds the next word in order, with `postings`. A word that has none is left out. */
  add(word: usize, length: u32): void {
    if (this.postings.count == 0) return;
    const previous = this.previous;
    let shared = sharedPrefix(word, previous.data, min(length, previous.length));
    if (this.count % blockWords == 0) {
      // One byte past what it shares is enough to tell it from all earlier words.
      this.startBlock(word, shared + 1);
      shared = 0;
    }
    pushVarint(this.extent, shared);
    pushVarint(this.extent, length - shared);
    this.extent.append(word + shared, length - shared);
    this.writePostings();
    memory.copy(previous.resize(length), word, length);
    store<u8>(previous.end, 0);
    this.sign(previous, shared);
    if (++this.count % blockWords == 0) this.endBlock();
  }

  /** Hands the host the blocks' places and first words. Returns the address of the signatures. */
  finish(): u32 {
    if (this.count % blockWords != 0) this.endBlock();
    this.writeExtent();
    keep(this.blocks.data, 4 * this.blocks.length);
    keep(this.firstWords.data, this.firstWords.length);
    keep(this.firstWordEnds.data, 4 * this.firstWordEnds.length);
    const address = this.records.address;
    if (rowLength(this.firstWordEnds.length) > 0) this.writeSignatures();
    return address;
  }

  private startBlock(word: usize, length: u32): void {
    if (this.firstWordEnds.length % 32 == 0) this.columns.push(new StaticArray<u32>(signatureBits));
    this.firstWords.append(word, length);
    this.firstWordEnds.push(this.firstWords.length);
    this.blockStart = this.extent.length;
  }

  private endBlock(): void {
    this.records.seal(this.extent, this.blockStart);
    this.blocks.push(this.blockStart);
    this.blocks.push(this.extent.length - this.blockStart);
    if (this.extent.length >= extentBytes) this.writeExtent();
  }

  private writeExtent(): void {
    const blocks = this.blocks;
    for (; this.placedBlocks < blocks.length / 2; this.placedBlocks++) {
      blocks[2 * this.placedBlocks] = blocks[2 * this.placedBlocks] + this.records.address;
    }
    this.records.append(this.extent);
  }

  private writePostings(): void {
    const extent = this.extent;
    const postings = this.postings;
    postings.finish();
    pushVarint(extent, postings.count);
    pushVarint(extent, postings.bytes.length);
    if (postings.bytes.length <= longestInline) {
      extent.append(postings.bytes.data, postings.bytes.length);
    } else {
      pushVarint(extent, this.records.address);
      this.records.write(postings.bytes);
    }
    postings.clear();
  }

  /** The trigrams inside the shared bytes are in the block's signature already. */
  private sign(word: Vector<u8>, shared: u32): void {
    const column = this.columns[this.columns.length - 1];
    const block: u32 = 1 << (this.firstWordEnds.length - 1);
    for (let at = max<u32>(shared, 2) - 2; at + 2 <= word.length; at++) {
      const trigram = load<u32>(word.addressOf(at));
      column[signatureBit(trigram, 0)] |= block;
      column[signatureBit(trigram, 1)] |= block;
    }
  }

  private writeSignatures(): void {
    const columns = this.columns;
    const row = new Vector<u8>();
    for (let bit: u32 = 0; bit < signatureBits; bit++) {
      for (let at = 0; at < columns.length; at++) store<u32>(row.extend(4), columns[at][bit]);
      this.records.write(row);
    }
  }
}

/** Goes through the words of a block that is in memory. */
export class BlockReader {
  readonly word: usize = heap.alloc(longestWord + 2 * vectorBytes);
  wordLength: u32 = 0;
  /** How many bytes it shares with the word before. */
  shared: u32 = 0;
  /** How often the word occurs. */
  count: u32 = 0;
  /** Where its postings are in memory, or 0 if they are a record of their own. */
  inline: usize = 0;
  recordAddress: u32 = 0;
  recordLength: u32 = 0;
  private readonly reader: ByteReader = new ByteReader();
  private end: usize = 0;

  start(block: usize, length: u32, records: RecordReader): void {
    records.check(block, length);
    this.reader.at = block;
    this.end = block + length - checksumBytes;
  }

  @inline next(): bool {
    const reader = this.reader;
    if (reader.at >= this.end) return false;
    const shared = (this.shared = reader.varint());
    const restLength = reader.varint();
    const rest = reader.take(restLength);
    for (let at: u32 = 0; at < restLength; at += vectorBytes) {
      v128.store(this.word + shared + at, v128.load(rest + at));
    }
    this.wordLength = shared + restLength;
    this.count = reader.varint();
    const size = reader.varint();
    if (size <= longestInline) {
      this.inline = reader.take(size);
    } else {
      this.inline = 0;
      this.recordAddress = reader.varint();
      this.recordLength = size + checksumBytes;
    }
    return true;
  }
}
