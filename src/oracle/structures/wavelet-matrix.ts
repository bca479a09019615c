/**
 * Range nearest-neighbour search: among the values in a range of an array, the next below or above
 * a given one, in time proportional to the values' bit length.
 *
 * Each level of a wavelet matrix (Claude, Navarro and Ordóñez, 2015) records one bit of every value
 * and moves the zeros in front of the ones, so a range stays a range on either side. The lowest 8
 * bits get no levels. They are kept as bytes and scanned, which takes as much room and less time.
 *
 * A level is a run of groups: the number of ones before the group, then 8 words of bits.
 */
import { bitLength, countBits } from "../../base/bits";
import { fastestKernels } from "./simd-kernels";

const lowBits = 8;
const groupWords = 9;

export type WaveletParts = [levels: Int32Array, lowBytes: Uint8Array];

const wordsPerLevel = (length: number): number => ((length >> 8) + 1) * groupWords;
/** Where in its level the bit of an index is. */
const wordAt = (index: number): number => (index >> 8) * groupWords + 1 + ((index >> 5) & 7);

/** Values must be from 0 to `largest`, which is below 2³¹. */
export function buildWaveletMatrix(values: Int32Array, largest: number): WaveletParts {
  const { length } = values;
  const depth = bitLength(largest >> lowBits);
  const stride = wordsPerLevel(length);
  const levels = new Int32Array(depth * stride);
  // The padding has every bit set, so it stays at the end and is never counted.
  const padded = 32 * Math.ceil(length / 32);
  const kernels = fastestKernels(length * depth)(4 * (2 * padded + padded / 32));
  const current = kernels.allocate(Int32Array, padded).fill(-1, length);
  const ones = kernels.allocate(Int32Array, padded);
  const words = kernels.allocate(Int32Array, padded / 32);
  current.set(values);

  for (let level = 0; level < depth; level++) {
    const oneCount = kernels.splitByBit(current, lowBits + depth - 1 - level, words, ones);
    current.set(ones.subarray(0, oneCount), padded - oneCount);
    layOut(words, levels.subarray(level * stride, (level + 1) * stride));
  }
  return [levels, new Uint8Array(current.subarray(0, length))];
}

function layOut(words: Int32Array, level: Int32Array): void {
  for (let at = 0, next = 0, ones = 0; at < level.length; at += groupWords) {
    level[at] = ones;
    for (let word = 1; word < groupWords && next < words.length; word++) {
      ones += countBits((level[at + word] = words[next++]));
    }
  }
}

export class WaveletMatrix {
  private readonly stride: number;
  private readonly depth: number;
  private readonly zeros: Int32Array;

  constructor(
    private readonly levels: Int32Array,
    private readonly lowBytes: Uint8Array,
  ) {
    const { length } = lowBytes;
    this.stride = wordsPerLevel(length);
    this.depth = levels.length / this.stride;
    this.zeros = new Int32Array(this.depth).map((_, level) => length - this.ones(level, length));
  }

  /** The largest value in [from, to) that is at most `limit`, or -1. */
  predecessor(from: number, to: number, limit: number): number {
    return limit < 0 ? -1 : this.search(0, from, to, Math.min(limit, this.largest), 0);
  }

  /** The smallest value in [from, to) that is at least `limit`, or -1. */
  successor(from: number, to: number, limit: number): number {
    return limit > this.largest ? -1 : this.search(0, from, to, Math.max(limit, 0), 1);
  }

  private get largest(): number {
    return -1 >>> (32 - lowBits - this.depth);
  }

  /** Follows the bits of `limit`, and on failure turns off once: up if `upward` is 1, else down. */
  private search(level: number, from: number, to: number, limit: number, upward: number): number {
    if (from >= to) return -1;
    if (level === this.depth) return this.scan(from, to, limit, upward);
    const shift = lowBits + this.depth - 1 - level;
    const onesFrom = this.ones(level, from);
    const onesTo = this.ones(level, to);
    const zeros = this.zeros[level];
    for (let bit = (limit >> shift) & 1; ; bit = upward) {
      const found = bit
        ? this.search(level + 1, zeros + onesFrom, zeros + onesTo, limit, upward)
        : this.search(level + 1, from - onesFrom, to - onesTo, limit, upward);
      if (found >= 0 || bit === upward) return found;
      limit = upward ? ((limit >> shift) + 1) << shift : ((limit >> shift) << shift) - 1;
    }
  }

  private scan(from: number, to: number, limit: number, upward: number): number {
    const sign = upward ? 1 : -1;
    const low = limit & 0xff;
    let nearest = 0x100;
    for (let i = from; i < to; i++) {
      const gap = sign * (this.lowBytes[i] - low);
      if (gap >= 0 && gap < nearest) nearest = gap;
    }
    return nearest < 0x100 ? limit + sign * nearest : -1;
  }

  /** How many of a level's first `count` bits are set. */
  private ones(level: number, count: number): number {
    const { levels } = this;
    const group = level * this.stride + (count >> 8) * groupWords;
    const last = level * this.stride + wordAt(count);
    let ones = levels[group] + countBits(levels[last] & ~(-1 << count));
    for (let word = group + 1; word < last; word++) ones += countBits(levels[word]);
    return ones;
  }
}
