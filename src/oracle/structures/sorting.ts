/**
 * Radix sorts for non-negative 32-bit integers, with or without a value for each. The built-in sort
 * compares, and is several times slower on the long lists that an index build has.
 */
import { bitLength } from "../../base/bits";
import { countsToStarts } from "./portable/counts";

/** Below this length the built-in sort beats the set-up of a radix sort. */
const radixFrom = 96;
/** The counts of a digit this wide still fit the fastest cache. */
const widestDigit = 11;

/** Keys, each with a value. */
export interface Entries {
  keys: Int32Array;
  values: Int32Array;
}

/** An ascending copy of `keys`, which are from 0 to `largest`. */
export function sorted(keys: Int32Array, largest: number): Int32Array {
  if (keys.length < radixFrom) return keys.slice().sort();
  const keyBits = bitLength(largest | 1);
  const digitBits = digitWidth(keyBits, keys.length);
  const cursors = new Int32Array(1 << digitBits);
  const buffers = [new Int32Array(keys.length), new Int32Array(keys.length)];
  for (let shift = 0, pass = 0; shift < keyBits; shift += digitBits, pass++) {
    const into = buffers[pass & 1];
    const mask = findStarts(keys, 0, keys.length, shift, cursors);
    for (let i = 0; i < keys.length; i++) into[cursors[(keys[i] >> shift) & mask]++] = keys[i];
    keys = into;
  }
  return keys;
}

/**
 * A copy of the entries in ascending order of their keys, which are from 0 to `largest`.
 *
 * Fresh memory costs more than the sorting does. So one pass deals the entries into buckets of the
 * result, and each bucket is then sorted through a scratch space that stays in the cache.
 */
export function sortedEntries(entries: Entries, largest: number): Entries {
  const { length } = entries.keys;
  const keyBits = bitLength(largest | 1);
  const lowBits = Math.max(keyBits - Math.min(bitLength(length >> 12), widestDigit), 0);
  const result = allocate(length);
  const ends = new Int32Array(1 << (keyBits - lowBits));
  deal(entries, 0, length, lowBits, ends, result, 0);

  const longest = ends.reduce((most, end, i) => Math.max(most, end - (i ? ends[i - 1] : 0)), 0);
  const scratch = allocate(longest);
  // There and back again makes an even number of passes.
  const digitBits = Math.ceil(lowBits / 2 / Math.ceil(lowBits / 2 / digitWidth(lowBits, longest)));
  const cursors = new Int32Array(1 << digitBits);
  ends.forEach((to, bucket) => {
    const from = bucket ? ends[bucket - 1] : 0;
    for (let shift = 0; shift < lowBits && to - from > 1; shift += 2 * digitBits) {
      deal(result, from, to, shift, cursors, scratch, 0);
      deal(scratch, 0, to - from, shift + digitBits, cursors, result, from);
    }
  });
  return result;
}

function allocate(length: number): Entries {
  return { keys: new Int32Array(length), values: new Int32Array(length) };
}

/** Digits of equal width, with no more counts to clear than there are keys. */
function digitWidth(keyBits: number, length: number): number {
  const passes = Math.ceil(keyBits / Math.min(widestDigit, bitLength(length | 15)));
  return Math.ceil(keyBits / passes);
}

/** Sets `cursors` to where each value of a digit starts, and returns the digit's mask. */
function findStarts(
  keys: Int32Array,
  from: number,
  to: number,
  shift: number,
  cursors: Int32Array,
): number {
  const mask = cursors.length - 1;
  cursors.fill(0);
  for (let i = from; i < to; i++) cursors[(keys[i] >> shift) & mask]++;
  countsToStarts(cursors);
  return mask;
}

/**
 * Copies entries [from, to) in stable order of one digit. Each cursor ends after its last entry.
 */
function deal(
  { keys, values }: Entries,
  from: number,
  to: number,
  shift: number,
  cursors: Int32Array,
  { keys: intoKeys, values: intoValues }: Entries,
  offset: number,
): void {
  const mask = findStarts(keys, from, to, shift, cursors);
  for (let i = from; i < to; i++) {
    const at = offset + cursors[(keys[i] >> shift) & mask]++;
    intoKeys[at] = keys[i];
    intoValues[at] = values[i];
  }
}
