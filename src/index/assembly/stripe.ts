/**
 * A search takes a segment in *stripes* of consecutive files, so that its memory is bounded, and so
 * that what it finds in one stripe narrows the next.
 *
 * In a stripe, each term marks its surroundings in a bitmap, and the next term keeps only the places
 * that fall on a mark. That needs no sorting, and lets a frequent term pass over most of its blocks.
 */
import { hasIdeographs } from "./builder";
import { countAtMost, Vector } from "./memory";
import { wordOf } from "./places";

/** A reach in words that covers any file. */
export const wholeFile: u32 = 1 << 30;

/** How far from one term's match another's can be, in words. */
export class Reach {
  /** Where a separator stands between every two words. */
  spaced: u32 = wholeFile;
  /** In a file with ideographs, which need none. */
  dense: u32 = wholeFile;
  /** In a file with one of these traits, the index cannot tell. */
  unmeasuredTraits: u32 = 0;

  inFileWith(traits: u32): u32 {
    if (traits & this.unmeasuredTraits) return wholeFile;
    return traits & hasIdeographs ? this.dense : this.spaced;
  }
}

export class Stripe {
  /** The number of its first file in the segment. All other file numbers count from that one. */
  firstFile: u32 = 0;
  /** Each file's first word, and then the end. */
  readonly fileStarts: Vector<u32> = new Vector<u32>();
  readonly traits: Vector<u8> = new Vector<u8>();
  /** A bit for each run of `2 ** shift` words. */
  private readonly marks: Vector<u64> = new Vector<u64>();
  private shift: u32 = 0;

  get from(): u32 {
    return this.fileStarts[0];
  }

  get to(): u32 {
    return this.fileStarts[this.traits.length];
  }

  fileOf(word: u32): u32 {
    return countAtMost(this.fileStarts.data, this.fileStarts.length, word) - 1;
  }

  markAll(): void {
    this.clearMarks(31);
    this.marks[0] = 1;
  }

  /** Marks the words within reach of the places, in their own files, and perhaps a few more. */
  markAround(places: Vector<u64>, reach: Reach): void {
    // Finer marks than the reach or the number of places calls for would only take longer to clear.
    const from = this.from;
    const run = max(min<u32>(reach.spaced, 256) / 8, (this.to - from) / (places.length + 16) / 256);
    this.clearMarks(32 - clz(run));
    let fileFrom: u32 = 0;
    let fileTo: u32 = 0;
    let words: u32 = 0;
    const marks = this.marks.data;
    const shift = this.shift;
    for (let at = places.data, end = places.end; at < end; at += sizeof<u64>()) {
      const word = wordOf(load<u64>(at));
      if (word - fileFrom >= fileTo - fileFrom) {
        const file = this.fileOf(word);
        fileFrom = this.fileStarts[file];
        fileTo = this.fileStarts[file + 1];
        words = reach.inFileWith(this.traits[file]);
      } else if (words >= fileTo - fileFrom) {
        continue;
      }
      const first = word - min(words, word - fileFrom);
      const last = min(word + words, fileTo - 1);
      mark(marks, (first - from) >> shift, (last - from) >> shift);
    }
  }

  /** Whether a word in `[first, last]` is marked. `last` must lie before the stripe's end. */
  hasMarkIn(first: u32, last: u32): bool {
    const from = this.from;
    if (last < from) return false;
    const firstBit = (max(first, from) - from) >> this.shift;
    const lastBit = (last - from) >> this.shift;
    let wanted = ~u64(0) << firstBit;
    for (let at = firstBit >> 6; at < lastBit >> 6; at++, wanted = ~u64(0)) {
      if (this.marks[at] & wanted) return true;
    }
    return (this.marks[lastBit >> 6] & wanted & (~u64(0) >> ~lastBit)) != 0;
  }

  /** Drops the places from index `first` on that are not marked, or not in the stripe. */
  keepMarked(places: Vector<u64>, first: u32): void {
    const from = this.from;
    const span = this.to - from;
    const shift = this.shift;
    const marks = this.marks.data;
    const end = places.end;
    let kept = places.addressOf(first);
    for (let at = kept; at < end; at += sizeof<u64>()) {
      const place = load<u64>(at);
      const isInside = wordOf(place) - from < span;
      const bit = select<u32>((wordOf(place) - from) >> shift, 0, isInside);
      store<u64>(kept, place);
      kept += sizeof<u64>() * ((u32(load<u8>(marks + (bit >> 3))) >> (bit & 7)) & u32(isInside));
    }
    places.length = u32((kept - places.data) / sizeof<u64>());
  }

  private clearMarks(shift: u32): void {
    this.shift = shift;
    this.marks.fillWithZeros((((this.to - this.from) >> shift) >> 6) + 1);
  }
}

function mark(marks: usize, firstBit: u32, lastBit: u32): void {
  let bits = ~u64(0) << firstBit;
  let at = marks + 8 * (firstBit >> 6);
  for (const last = marks + 8 * (lastBit >> 6); at < last; at += 8, bits = ~u64(0))
    store<u64>(at, load<u64>(at) | bits);
  store<u64>(at, load<u64>(at) | (bits & (~u64(0) >> ~lastBit)));
}
