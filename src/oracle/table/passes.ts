// The three ways to close open pairs: look at all close points, multiply, or merge.

import { FAR, NEIGHBORS } from "../structures/kernels";
import { scanNeighbors } from "../structures/neighbor-scan";
import type { Sequence } from "../structures/sequence";
import { fastestKernels } from "../structures/simd-kernels";
import { WindowProduct } from "../structures/window-product";
import type { ColorLists } from "../color-lists";
import type { OpenPairs } from "./open-pairs";

/** Offers each point with the few before it. The number of colours hardly matters. */
export function nearPass(open: OpenPairs, sequence: Sequence): void {
  const source = fastestKernels(sequence.colors.length * NEIGHBORS);
  const { size } = open.matrix;
  const { distances, witnesses, radius } = scanNeighbors(sequence, size, source);
  open.forEach((low, high) => {
    // Either colour may come first on the line. Which is closer cannot be predicted.
    const lowIsLater = Number(distances[low * size + high] < distances[high * size + low]);
    const later = high - lowIsLater * (high - low);
    const earlier = low + high - later;
    const cell = later * size + earlier;
    if (distances[cell] === FAR) return;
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
