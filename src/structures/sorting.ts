import { bitLength } from "./bits";

/** Below this length the built-in sort beats the set-up of a radix sort. */
const RADIX_FROM = 96;

/** The first index in [from, to) of an ascending array whose value is at least `value`, or `to`. */
export function firstAtLeast(
  sorted: Int32Array | Float64Array,
  value: number,
  from = 0,
  to = sorted.length,
): number {
  while (from < to) {
    const middle = (from + to) >>> 1;
    if (sorted[middle] < value) from = middle + 1;
    else to = middle;
  }
  return from;
}

/** An ascending copy of `values`, which are from 0 to `largest`. */
export function sorted(values: Int32Array, largest: number): Int32Array {
  if (values.length < RADIX_FROM) return values.slice().sort();
  return radixSort(values.slice(), largest).keys;
}

/**
 * Sorts non-negative keys of at most `largest`, and `payload` along with them, keeping ties in
 * order. The arrays passed in serve as scratch space.
 */
export function radixSort(
  keys: Int32Array,
  largest: number,
  payload: Int32Array = new Int32Array(0),
): { keys: Int32Array; payload: Int32Array } {
  const keyBits = bitLength(largest | 1);
  const passes = Math.ceil(keyBits / Math.min(12, bitLength(keys.length | 15)));
  const digitBits = Math.ceil(keyBits / passes);
  const mask = (1 << digitBits) - 1;
  const cursors = new Int32Array(mask + 1);
  let nextKeys: Int32Array = new Int32Array(keys.length);
  let nextPayload: Int32Array = new Int32Array(payload.length);
  for (let shift = 0; shift < keyBits; shift += digitBits) {
    cursors.fill(0);
    for (let i = 0; i < keys.length; i++) cursors[(keys[i] >> shift) & mask]++;
    countsToStarts(cursors);
    for (let i = 0; i < keys.length; i++) {
      const to = cursors[(keys[i] >> shift) & mask]++;
      nextKeys[to] = keys[i];
      if (i < payload.length) nextPayload[to] = payload[i];
    }
    [keys, nextKeys, payload, nextPayload] = [nextKeys, keys, nextPayload, payload];
  }
  return { keys, payload };
}

/** Replaces each count by the sum of those before it. */
export function countsToStarts(counts: Int32Array): Int32Array {
  for (let i = 0, sum = 0; i < counts.length; i++) {
    const count = counts[i];
    counts[i] = sum;
    sum += count;
  }
  return counts;
}
