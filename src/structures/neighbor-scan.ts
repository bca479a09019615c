// Compares each point with the few before it, and reports those that are the closest yet of their
// two colours. Almost none are, and a table of bytes, which stays in the cache, tells so quickly.

import { BATCH, type KernelSource } from "./kernels";
import type { Sequence } from "./sequence";

/** Points farther apart than this are never reported. */
const FARTHEST = 254;

/** Yields hits as `WindowProduct.multiply` does. `neighbors` is at most 256. */
export function* scanNeighbors(
  points: Sequence,
  colorCount: number,
  neighbors: number,
  source: KernelSource,
): Generator<Int32Array> {
  const hitWords = 2 * (BATCH + neighbors);
  const kernels = source(colorCount ** 2 + 4 * (1 + hitWords));
  const state = {
    colorCount,
    closest: kernels.allocate(Uint8Array, colorCount ** 2).fill(FARTHEST + 1),
    cursors: kernels.allocate(Int32Array, 1),
    hits: kernels.allocate(Int32Array, hitWords),
  };
  for (let color = 0; color < colorCount; color++) state.closest[color * colorCount + color] = 0;
  while (state.cursors[0] < points.colors.length) {
    yield state.hits.subarray(0, 2 * kernels.compareNeighbors(points, neighbors, state));
  }
}

/** The distance up to which a scan misses no pair: -1 if too many points share a position. */
export function scannedRadius({ positions }: Sequence, neighbors: number): number {
  let nearestMissed = FARTHEST + 1;
  for (let i = neighbors + 1; i < positions.length; i++) {
    const distance = positions[i] - positions[i - neighbors - 1];
    if (distance < nearestMissed) nearestMissed = distance;
  }
  return nearestMissed - 1;
}
