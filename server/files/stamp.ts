/** Stamps tell two states of a file apart without reading it. */
import { type Stats, statSync } from "node:fs";

/** A hash of 53 bits, so it is stored as a `Float64` and compared in one step. */
export type Stamp = number;

/** Nobody has looked yet. After a whole number, V8 would lay out each file's entry anew for its stamp. */
export const unstamped: Stamp = -0.5;
/** Nothing is there, or nothing that can be looked at. */
export const noStamp: Stamp = -1;
/** Something is there, and it is no regular file. */
const otherStamp: Stamp = -2;

/** Differs between any two states of a file: the change time catches a restored modification time. */
export function stampOf({ size, mtimeMs, ctimeMs, ino }: Stats): Stamp {
  let low = 0x243f6a88;
  let high = 0x13198a2e;
  for (const field of [size, mtimeMs * 4096, ctimeMs * 4096, ino]) {
    low = scrambled(low ^ field) + high;
    high = scrambled(high ^ (field / 2 ** 32)) ^ scrambled(low);
  }
  return (high >>> 11) * 2 ** 32 + ((low ^ scrambled(high)) >>> 0) + 1;
}

/** The finalizer of MurmurHash3: each bit of the word reaches every bit of the result. */
function scrambled(word: number): number {
  word = Math.imul(word ^ (word >>> 16), 0x85ebca6b);
  word = Math.imul(word ^ (word >>> 13), 0xc2b2ae35);
  return word ^ (word >>> 16);
}

/** Follows links, and gives nothing where it fails. */
export function statsAt(name: string): Stats | undefined {
  try {
    return statSync(name, { throwIfNoEntry: false });
  } catch {
    return undefined;
  }
}

/** The stamp of the regular file at `name`. Of anything else, it says only whether it is there. */
export function stampAt(name: string, stats = statsAt(name)): Stamp {
  if (!stats) return noStamp;
  return stats.isFile() ? stampOf(stats) : otherStamp;
}

export function isFileStamp(stamp: Stamp): boolean {
  return stamp > 0;
}

/**
 * A file system's clock ticks coarsely, so a file written twice in one tick keeps its stamp. This is
 * how many milliseconds must pass before any further write is sure to get a new one.
 */
export function restOfClockTick({ ctimeMs }: Stats): number {
  const tick = ctimeMs % 1000 === 0 ? 2000 : 20;
  const age = Date.now() - ctimeMs;
  return age > -tick && age < tick ? tick - age : 0;
}

/** What is read after this belongs to the stamp of `stats`, or else the stamp changes. */
export function waitOutClockTick(stats: Stats): void {
  const rest = restOfClockTick(stats);
  if (rest > 0) Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, rest);
}
