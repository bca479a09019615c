// Compares each point with the few before it, and keeps the closest of every two colours. Almost no
// point improves on anything, and a table of bytes, which stays in the cache, tells so quickly.

import { FAR, type KernelSource, type NearSquares } from "./kernels";
import type { Sequence } from "./sequence";

export interface NeighborScan extends NearSquares {
  /** No two points this close were missed. It is -1 if too many points share a position. */
  radius: number;
}

export function scanNeighbors(
  points: Sequence,
  colorCount: number,
  source: KernelSource,
): NeighborScan {
  const cells = colorCount ** 2;
  const kernels = source(cells + 4 * cells);
  const squares = {
    colorCount,
    distances: kernels.allocate(Uint8Array, cells).fill(FAR),
    witnesses: kernels.allocate(Int32Array, cells),
  };
  return { ...squares, radius: kernels.compareNeighbors(points, squares) - 1 };
}
