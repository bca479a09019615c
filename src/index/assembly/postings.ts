/**
 * A word's *postings*: its word numbers, ascending, each with its phase (see `places.ts`).
 *
 * They are stored in blocks of 128:
 *
 *     uint32, uint16  the block's last word number and its remaining size, unless it is the last block
 *     byte            the width in bits of the largest step from one number to the next
 *     a byte each     the phase, and two bits that choose 2, 3, 4 or 5 fifths of that width
 *     bits            the steps, each in its chosen width
 *
 * The first two fields let a reader pass over a block. Words come in bursts, so a choice of widths
 * is much smaller than one width would be, and still decodes without a branch.
 */
import { ByteReader, Vector } from "./memory";
import { phaseBits, phaseMask } from "./places";

const blockPostings: u32 = 128;
const skipBytes: u32 = 6;

/** The four widths, a byte each. */
function widthsFor(widest: u32): u32 {
  return fifths(widest, 2) | (fifths(widest, 3) << 8) | (fifths(widest, 4) << 16) | (widest << 24);
}

function fifths(widest: u32, count: u32): u32 {
  return (widest * count + 4) / 5;
}

function widthAt(widths: u32, choice: u32): u32 {
  return (widths >> (8 * choice)) & 0xff;
}

export class PostingsEncoder {
  readonly bytes: Vector<u8> = new Vector<u8>();
  count: u32 = 0;
  private readonly steps: StaticArray<u32> = new StaticArray<u32>(blockPostings);
  private readonly phases: StaticArray<u8> = new StaticArray<u8>(blockPostings);
  private pending: u32 = 0;
  private last: u32 = 0;

  clear(): void {
    this.bytes.length = this.count = this.pending = this.last = 0;
  }

  @inline add(word: u32, phase: u32): void {
    if (this.pending == blockPostings) this.writeFullBlock();
    this.steps[this.pending] = word - this.last;
    this.phases[this.pending++] = u8(phase);
    this.last = word;
    this.count++;
  }

  finish(): void {
    this.writeBlock();
  }

  private writeFullBlock(): void {
    const bytes = this.bytes;
    const start = bytes.length;
    store<u32>(bytes.extend(skipBytes), this.last);
    this.writeBlock();
    store<u16>(bytes.addressOf(start), bytes.length - start - skipBytes, 4);
  }

  private writeBlock(): void {
    const bytes = this.bytes;
    const count = this.pending;
    let allBits: u32 = 0;
    for (let at: u32 = 0; at < count; at++) allBits |= this.steps[at];
    bytes.push(u8(32 - clz(allBits)));
    const widths = widthsFor(32 - clz(allBits));

    bytes.reserve(5 * count);
    const heads = bytes.end;
    let packed = heads + count;
    let held: u64 = 0;
    let heldBits: u32 = 0;
    for (let at: u32 = 0; at < count; at++) {
      const step = this.steps[at];
      const needed: u32 = 32 - clz(step);
      const choice =
        u32(needed > widthAt(widths, 0)) +
        u32(needed > widthAt(widths, 1)) +
        u32(needed > widthAt(widths, 2));
      store<u8>(heads + at, (choice << phaseBits) | this.phases[at]);
      held |= u64(step) << heldBits;
      heldBits += widthAt(widths, choice);
      store<u64>(packed, held);
      packed += heldBits >> 3;
      held >>= heldBits & ~7;
      heldBits &= 7;
    }
    bytes.length += u32(packed - heads) + u32(heldBits > 0);
    this.pending = 0;
  }
}

/** Reads postings from first to last. It can stop anywhere, and pass over the rest of a block. */
export class PostingsCursor {
  /** The last word number that was read or passed over. */
  word: u32 = 0;
  /** The last word number of the current block. That of the last block is not known. */
  blockLast: u32 = 0;
  private readonly nextBlock: ByteReader = new ByteReader();
  private unopened: u32 = 0;
  private head: usize = 0;
  /** Where the block's heads end and its steps begin. */
  private packed: usize = 0;
  private bit: u32 = 0;
  private widths: u32 = 0;

  start(postings: usize, count: u32): void {
    this.nextBlock.at = postings;
    this.unopened = count;
    this.word = 0;
    this.head = this.packed;
  }

  /** Moves to a block that has unread postings. False if there is none. */
  hasMore(): bool {
    if (this.head < this.packed) return true;
    if (this.unopened == 0) return false;
    const count = min(this.unopened, blockPostings);
    let block = this.nextBlock.at;
    this.unopened -= count;
    this.blockLast = u32.MAX_VALUE;
    if (this.unopened > 0) {
      const skip = this.nextBlock.take(skipBytes);
      this.blockLast = load<u32>(skip);
      block = this.nextBlock.take(load<u16>(skip, 4));
    }
    this.widths = widthsFor(load<u8>(block));
    this.head = block + 1;
    this.packed = this.head + count;
    this.bit = 0;
    return true;
  }

  skipBlock(): void {
    this.word = this.blockLast;
    this.head = this.packed;
  }

  /** Adds the place of `point` in the block's words before `end`. True if that was all of them. */
  readBlock(end: u32, point: u32, into: Vector<u64>): bool {
    const packed = this.packed;
    const widths = this.widths;
    let head = this.head;
    let bit = this.bit;
    let word = this.word;
    into.reserve(u32(packed - head));
    let out = into.end;
    for (; head < packed; head++, out += sizeof<u64>()) {
      const byte: u32 = load<u8>(head);
      const width = widthAt(widths, byte >> phaseBits);
      const step = u32(load<u64>(packed + (bit >> 3)) >> (bit & 7)) & ((1 << width) - 1);
      if (word + step >= end) break;
      word += step;
      bit += width;
      store<u64>(out, (u64(word) << 32) | point | (byte & phaseMask));
    }
    into.length += u32(head - this.head);
    this.head = head;
    this.bit = bit;
    this.word = word;
    return head == packed;
  }
}
