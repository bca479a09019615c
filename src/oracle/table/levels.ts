/**
 * The paper's Algorithm 1 with a subcubic product: dense matrices A and B(ℓ) over cells of the
 * line, multiplied by Strassen's recursion. Unlike in the paper, the cells grow with the level.
 */
import { BitMatrix } from "../structures/bit-matrix";
import { fastestKernels } from "../structures/simd-kernels";
import { firstAtLeast } from "../../base/bisect";
import { StrassenProduct } from "../structures/strassen";
import type { ColoredLine } from "../colored-line";
import { denseRadius } from "./costs";
import type { OpenPairs } from "./open-pairs";
import { mergePair, productFor, productPass } from "./passes";
import { thinned } from "./thinning";

/** Closes every open pair. */
export function climbLevels(open: OpenPairs, line: ColoredLine): void {
  const strassen = new StrassenProduct(line.lists.colorCount, fastestKernels(Infinity));
  const radius = denseRadius(line.sequence, strassen.side, open.accuracy.epsilon);
  if (radius >= open.floor)
    productPass(open, line.sequence, radius, productFor(open, line.sequence));
  while (open.count > 0) {
    line = thinned(open, line);
    // A 1 promises a distance below `reach + cellWidth`, so the two share the slack that ε allows,
    // and the merge that finds a witness can stop at the first. Without slack it runs to its end,
    // and the levels may as well double.
    const slack = open.enough - open.floor;
    const cellWidth = slack > 0 ? 1 + Math.floor(slack / 2) : open.floor + 1;
    const reach = slack > 0 ? open.enough - cellWidth + 1 : 2 * open.floor;
    const near = levelMatrix(line, cellWidth, reach, strassen);
    open.forEach((low, high) => {
      if (near.has(low, high) || near.has(high, low)) mergePair(open, line.lists, low, high);
    });
    open.searched(reach);
  }
}

/**
 * The paper's E(ℓ) = A·B(ℓ). Entry (i, j) is set if some cell holds colour i, and holds colour j
 * or ends at most `reach` before it. Cells that hold no point are left out of both factors.
 */
export function levelMatrix(
  { sequence, lists }: ColoredLine,
  cellWidth: number,
  reach: number,
  strassen: StrassenProduct,
): BitMatrix {
  const { colorCount, points, starts } = lists;
  const { left, right, product, side } = strassen;
  const level = new BitMatrix(colorCount);
  const cursors = starts.slice();
  // The factors are long and thin, so they are multiplied a square at a time.
  for (let next = 0; next < points.length;) {
    left.fill(0);
    right.fill(0);
    for (let cell = 0; cell < side && next < points.length; cell++) {
      const start = sequence.positions[next] - (sequence.positions[next] % cellWidth);
      for (let color = 0; color < colorCount; color++) {
        const end = starts[color + 1];
        while (cursors[color] < end && points[cursors[color]] < start) cursors[color]++;
        const offset = cursors[color] < end ? points[cursors[color]] - start : Infinity;
        if (offset < cellWidth) left[strassen.indexOf(color, cell)] = 1;
        if (offset <= cellWidth - 1 + reach) right[strassen.indexOf(cell, color)] = 1;
      }
      next = firstAtLeast(sequence.positions, start + cellWidth, next + 1);
    }
    strassen.multiply();
    for (let row = 0; row < colorCount; row++) {
      for (let column = 0; column < colorCount; column++) {
        if (product[strassen.indexOf(row, column)] > 0) level.set(row, column);
      }
    }
  }
  return level;
}
