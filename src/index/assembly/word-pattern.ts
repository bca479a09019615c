/**
 * Finds the words of a segment that hold some text, and then the places of that text, a stripe at a
 * time. `lock` is found in `lock` at offset 0 and in `unlocked` at offset 2, and its places are
 * those offsets in all the postings of both.
 */
import { read } from "./host";
import { sharedPrefix, Vector, vectorBytes } from "./memory";
import { PlaceSorter, pointIn } from "./places";
import { PostingsCursor } from "./postings";
import { checksumBytes, RecordReader } from "./records";
import { Stripe } from "./stripe";
import { BlockReader, rowLength, signatureBit } from "./vocabulary";

/** More rows than this rule out hardly any more blocks. */
const mostRows: u32 = 12;
/** Reading this much that is not needed costs about as much as one more read. */
const longestGap: u32 = 12 << 10;
const longestRead: u32 = 1 << 17;
/** A text that is in one word more often than this, as `a` is in `aaaa…`, is not worth listing. */
const mostInOneWord: u32 = 32;
/** Short postings are decoded at once, and so take more memory than their share. */
const mostShortPlaces: u32 = 1 << 21;

/** What the patterns of one search share. They take turns, and none keeps anything in it. */
export class PatternScratch {
  readonly bytes: Vector<u8> = new Vector<u8>();
  readonly entry: BlockReader = new BlockReader();
  readonly cursor: PostingsCursor = new PostingsCursor();
  readonly sorter: PlaceSorter = new PlaceSorter();

  constructor(readonly records: RecordReader) {}
}

/** A point in a word whose postings are a record of their own. */
class LongList {
  readonly cursor: PostingsCursor = new PostingsCursor();

  constructor(
    readonly address: u32,
    readonly length: u32,
    readonly count: u32,
    readonly point: u32,
  ) {}
}

function countCharacters(text: usize, length: u32): u32 {
  let count = length;
  for (let at: u32 = 0; at < length; at += vectorBytes) {
    // As signed bytes, UTF-8's continuation bytes are the lowest.
    const continuations = i8x16.bitmask(i8x16.lt_s(v128.load(text + at), i8x16.splat(-0x40)));
    count -= popcnt(continuations & ((1 << min(length - at, vectorBytes)) - 1));
  }
  return count;
}

export class WordPattern {
  readonly text: Vector<u8> = new Vector<u8>();
  /** The places found so far. */
  count: u32 = 0;
  /** It has given up, since there are too many. */
  isCommon: bool = false;
  private readonly longLists: LongList[] = [];
  private readonly shortPlaces: Vector<u64> = new Vector<u64>();
  /** After `open`, where the short places of each run of `2 ** bucketShift` words end. */
  private readonly bucketEnds: Vector<u32> = new Vector<u32>();
  private bucketShift: u32 = 0;
  /** A bit for each block that may hold the text. Empty if any may. */
  private readonly candidates: Vector<u8> = new Vector<u8>();

  constructor(
    private readonly scratch: PatternScratch,
    private readonly startsWord: bool,
    private readonly endsWord: bool,
    private readonly mostPlaces: u32,
  ) {}

  /** Rules out the blocks whose signatures lack a trigram of the text. */
  consultSignatures(address: u32, blockCount: u32): void {
    const length = rowLength(blockCount);
    const padded = this.text.length + u32(this.endsWord);
    if (length == 0 || padded < 3) return;
    store<u8>(this.text.end, 0);
    const trigrams = padded - 2;
    const rows = min<u32>(2 * trigrams, mostRows);
    const row = this.scratch.bytes;
    const candidates = this.candidates.resize(length - checksumBytes);
    memory.fill(candidates, 0xff, this.candidates.length);
    for (let index: u32 = 0; index < rows; index++) {
      const trigram = load<u32>(this.text.addressOf((index * trigrams) / rows));
      this.scratch.records.read(address + length * signatureBit(trigram, index & 1), length, row);
      for (let at: u32 = 0; at < row.length; at += vectorBytes) {
        v128.store(candidates + at, v128.and(v128.load(candidates + at), v128.load(row.data + at)));
      }
    }
  }

  /** Searches `count` blocks from number `first` on. `table` has their addresses and lengths. */
  searchBlocks(table: usize, first: u32, count: u32): void {
    const addressOf = (table: usize, index: u32): u32 => load<u32>(table + 8 * index);
    const lengthOf = (table: usize, index: u32): u32 => load<u32>(table + 8 * index, 4);
    const bytes = this.scratch.bytes;
    const records = this.scratch.records;
    const end = first + count;
    let block = this.nextCandidate(first, end);
    while (block < end && !this.isCommon) {
      // One read fetches this block and the candidates that follow it closely.
      const from = addressOf(table, block - first);
      let to = from;
      let stop = block;
      for (; stop < end; stop = this.nextCandidate(stop + 1, end)) {
        const address = addressOf(table, stop - first);
        if (address - to > longestGap || address - from > longestRead) break;
        to = address + lengthOf(table, stop - first);
      }
      read(records.source, from, to - from, bytes.resize(to - from));
      for (; block < stop; block = this.nextCandidate(block + 1, end)) {
        const at = bytes.addressOf(addressOf(table, block - first) - from);
        this.scratch.entry.start(at, lengthOf(table, block - first), records);
        this.searchBlock(this.scratch.entry);
      }
    }
  }

  /** Reads the long postings, and groups the short ones, ready for `collect`. */
  open(wordCount: u32): void {
    for (let index = 0; index < this.longLists.length; index++) {
      const list = this.longLists[index];
      const postings = new Vector<u8>();
      this.scratch.records.read(list.address, list.length, postings);
      list.cursor.start(postings.data, list.count);
    }
    const sorter = this.scratch.sorter;
    const wordBits: u32 = 32 - clz(wordCount);
    const bucketBits = min(min<u32>(32 - clz(this.shortPlaces.length >> 5), 10), wordBits);
    this.bucketShift = wordBits - bucketBits;
    sorter.distribute(this.shortPlaces, 0, this.bucketShift, bucketBits);
    this.bucketEnds.append(sorter.ends.data, 1 << bucketBits);
  }

  /** Adds the marked places of the stripe, in no order. Stripes must come in order. */
  collect(stripe: Stripe, into: Vector<u64>): void {
    const to = stripe.to;
    for (let index = 0; index < this.longLists.length; index++) {
      const list = this.longLists[index];
      const cursor = list.cursor;
      for (let isWhole = true; isWhole && cursor.hasMore();) {
        if (cursor.blockLast < to && !stripe.hasMarkIn(cursor.word, cursor.blockLast)) {
          cursor.skipBlock();
          continue;
        }
        const first = into.length;
        isWhole = cursor.readBlock(to, list.point, into);
        if (into.length > first) stripe.keepMarked(into, first);
      }
    }
    const firstBucket = stripe.from >> this.bucketShift;
    const start = firstBucket > 0 ? this.bucketEnds[firstBucket - 1] : 0;
    const first = into.length;
    into.append(this.shortPlaces.addressOf(start), this.bucketEnds[to >> this.bucketShift] - start);
    stripe.keepMarked(into, first);
  }

  /** The first block in `[block, end)` that may hold the text, or `end`. */
  private nextCandidate(block: u32, end: u32): u32 {
    if (this.candidates.length == 0) return block;
    for (; block < end; block = (block | 31) + 1) {
      const bits = load<u32>(this.candidates.addressOf(4 * (block >> 5))) >> block;
      if (bits) return min(block + ctz(bits), end);
    }
    return end;
  }

  private searchBlock(entry: BlockReader): void {
    const text = this.text.data;
    const length = this.text.length;
    const firstBytes = v128.load8_splat(text);
    const lastBytes = v128.load8_splat(text + length - 1);
    let found: u32 = 0;
    while (entry.next()) {
      // What it shares with a word that lacks the text need not be searched again.
      const first: u32 = found > 0 ? 0 : max(entry.shared + 1, length) - length;
      found = 0;
      if (entry.wordLength < length) continue;
      const room = entry.wordLength - length;
      const last: u32 = this.startsWord ? 0 : room;
      for (let from = this.endsWord ? room : first; from <= last; from += vectorBytes) {
        const word = entry.word + from;
        const probes = v128.and(
          i8x16.eq(v128.load(word), firstBytes),
          i8x16.eq(v128.load(word + length - 1), lastBytes),
        );
        for (let lanes = i8x16.bitmask(probes); lanes; lanes &= lanes - 1) {
          const at = from + ctz(lanes);
          if (at > last || sharedPrefix(entry.word + at, text, length) < length) continue;
          this.add(entry, at);
          if (++found > mostInOneWord) this.isCommon = true;
          if (this.isCommon) return;
        }
      }
    }
  }

  private add(entry: BlockReader, at: u32): void {
    const wordLength = countCharacters(entry.word, entry.wordLength);
    const point = pointIn(wordLength, countCharacters(entry.word, at));
    if (entry.inline) {
      const cursor = this.scratch.cursor;
      cursor.start(entry.inline, entry.count);
      while (cursor.hasMore()) cursor.readBlock(u32.MAX_VALUE, point, this.shortPlaces);
    } else {
      const list = new LongList(entry.recordAddress, entry.recordLength, entry.count, point);
      // The longest stays first, so that most places are collected in order.
      const lists = this.longLists;
      const isLongest = lists.length > 0 && list.count > lists[0].count;
      lists.push(isLongest ? lists[0] : list);
      if (isLongest) lists[0] = list;
    }
    this.count += entry.count;
    this.isCommon = this.count > this.mostPlaces || this.shortPlaces.length > mostShortPlaces;
  }
}
