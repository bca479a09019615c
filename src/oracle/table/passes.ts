/**
 * The three ways to find the closest points of the open pairs of colours: compare each point with
 * its neighbours, multiply Boolean matrices, or merge two colours' lists. `build.ts` chooses among
 * them.
 */
import {
  farDistance,
  type KernelSource,
  type NearSquares,
  neighborCount,
} from "../structures/kernels";
import type { Sequence } from "../structures/sequence";
import { fastestKernels } from "../structures/simd-kernels";
import { WindowProduct } from "../structures/window-product";
import type { ColorLists } from "../colored-line";
import type { OpenPairs } from "./open-pairs";

export interface NeighborScan extends NearSquares {
  /** No two points this close were missed. It is -1 if too many points share a position. */
  radius: number;
}

/**
 * Compares each point with the few before it, and keeps the closest of every two colours. Almost no
 * point improves on anything, and a table of bytes, which stays in the cache, tells so quickly.
 */
export function scanNeighbors(
  points: Sequence,
  colorCount: number,
  source: KernelSource,
): NeighborScan {
  const cells = colorCount ** 2;
  const kernels = source(cells + 4 * cells);
  const squares = {
    colorCount,
    distances: kernels.allocate(Uint8Array, cells).fill(farDistance),
    witnesses: kernels.allocate(Int32Array, cells),
  };
  return { ...squares, radius: kernels.compareNeighbors(points, squares) - 1 };
}

/** Offers each point with the few before it. The number of colours hardly matters. */
export function nearPass(open: OpenPairs, sequence: Sequence): void {
  const source = fastestKernels(sequence.colors.length * neighborCount);
  const { size } = open.matrix;
  const { distances, witnesses, radius } = scanNeighbors(sequence, size, source);
  open.forEach((low, high) => {
    // Either colour may come first on the line. Which is closer cannot be predicted.
    const lowIsLater = Number(distances[low * size + high] < distances[high * size + low]);
    const later = high - lowIsLater * (high - low);
    const earlier = low + high - later;
    const cell = later * size + earlier;
    if (distances[cell] === farDistance) return;
    const position = sequence.positions[witnesses[cell]];
    open.table.offer(later, earlier, position, position - distances[cell]);
  });
  open.searched(radius);
}

/** A product that computes just the open pairs, and so has to hold their matrix from now on. */
export function productFor(open: OpenPairs, { colors }: Sequence): WindowProduct {
  const product = new WindowProduct(
    open.matrix,
    fastestKernels(colors.length * open.matrix.rowWords),
  );
  open.matrix = product.wanted;
  return product;
}

/** Offers the points within `radius` of each other, but only those of open pairs. */
export function productPass(
  open: OpenPairs,
  sequence: Sequence,
  radius: number,
  product: WindowProduct,
): void {
  for (const hits of product.multiply(sequence, radius)) {
    offerHits(open, sequence, hits);
    if (open.count === 0) return;
  }
  open.searched(radius);
}

function offerHits(open: OpenPairs, { positions, colors }: Sequence, hits: Int32Array): void {
  for (let i = 0; i < hits.length; i += 2) {
    const later = hits[i];
    const earlier = hits[i + 1];
    open.offer(colors[later], colors[earlier], positions[later], positions[earlier]);
  }
}

/** Closes one pair, whatever its distance. */
export function mergePair(open: OpenPairs, lists: ColorLists, low: number, high: number): void {
  const { distance, a, b } = lists.closest(low, high, open.enough);
  open.table.offer(low, high, a, b);
  open.close(low, high, distance);
}
