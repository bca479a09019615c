/** Stamps, which tell whether a file has changed without reading it. */
import type { Stats } from "node:fs";

/**
 * Differs between any two states of a file: the change time catches a restored modification time.
 * It starts with the size.
 */
export function stampOf({ size, mtimeMs, ctimeMs, ino }: Stats): string {
  return [size, mtimeMs, ctimeMs, ino].join();
}

/**
 * A file system's clock ticks coarsely, so a file written twice in one tick keeps its stamp. Reading
 * only after that tick makes sure that any later write gets a new one.
 */
export function waitOutClockTick({ ctimeMs }: Stats): void {
  const tick = ctimeMs % 1000 === 0 ? 2000 : 20;
  const age = Date.now() - ctimeMs;
  if (age > -tick && age < tick) {
    Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, tick - age);
  }
}
