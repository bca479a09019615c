/**
 * Strassen's product (1969): seven half-size products in place of eight, so O(size^2.81) in all.
 *
 * It subtracts, so Boolean matrices are multiplied as counts. Counts are kept modulo 2¹⁶, which is
 * exact because none can exceed the side of the matrix. A matrix is stored as its four quadrants
 * one after the other, recursively down to tiles, so that every operand is a plain subarray.
 */
import { type Kernels, type KernelSource, tileSide } from "./kernels";

/** A quadrant, numbered in reading order, and a sign. */
type Term = [quadrant: number, sign: 1 | -1];
/** A quadrant, to which another may be added or from which one may be taken. */
type Operand = [quadrant: number, term?: Term];

// prettier-ignore
const sevenProducts: { left: Operand; right: Operand; into: Term[] }[] = [
  { left: [0, [3,  1]], right: [0, [3,  1]], into: [[0,  1], [3,  1]] },
  { left: [2, [3,  1]], right: [0],          into: [[2,  1], [3, -1]] },
  { left: [0],          right: [1, [3, -1]], into: [[1,  1], [3,  1]] },
  { left: [3],          right: [2, [0, -1]], into: [[0,  1], [2,  1]] },
  { left: [0, [1,  1]], right: [3],          into: [[0, -1], [1,  1]] },
  { left: [2, [0, -1]], right: [0, [1,  1]], into: [[3,  1]] },
  { left: [1, [3, -1]], right: [2, [3,  1]], into: [[0,  1]] },
];

/** Below this side, the additions cost more than the eighth product. */
const defaultStrassenFrom = 256;

/** Three square matrices, and the means to make `product` that of `left` and `right`. */
export class StrassenProduct {
  /** At least the side asked for. */
  readonly side: number;
  readonly left: Uint16Array;
  readonly right: Uint16Array;
  readonly product: Uint16Array;
  private readonly scratch: Uint16Array;
  private readonly kernels: Kernels;
  /** Each row or column number with its bits spread apart, as the layout interleaves the two. */
  private readonly spread: Int32Array;

  constructor(leastSide: number, source: KernelSource) {
    this.side = Math.max(tileSide, 2 ** Math.ceil(Math.log2(leastSide)));
    const cells = this.side ** 2;
    this.kernels = source(4 * cells * Uint16Array.BYTES_PER_ELEMENT);
    this.left = this.kernels.allocate(Uint16Array, cells);
    this.right = this.kernels.allocate(Uint16Array, cells);
    this.product = this.kernels.allocate(Uint16Array, cells);
    this.scratch = this.kernels.allocate(Uint16Array, cells);
    this.spread = new Int32Array(this.side / tileSide);
    for (let i = 1; i < this.spread.length; i++) this.spread[i] = 4 * this.spread[i >> 1] + (i & 1);
  }

  /** Where an entry lies in any of the three matrices. */
  indexOf(row: number, column: number): number {
    const tile = 2 * this.spread[(row / tileSide) | 0] + this.spread[(column / tileSide) | 0];
    return (tile * tileSide + (row % tileSide)) * tileSide + (column % tileSide);
  }

  /** Squares with a side below `strassenFrom` are multiplied the classical way. */
  multiply(strassenFrom = defaultStrassenFrom): void {
    this.addProduct(this.product.fill(0), this.left, this.right, this.scratch, strassenFrom);
  }

  private addProduct(
    sum: Uint16Array,
    left: Uint16Array,
    right: Uint16Array,
    scratch: Uint16Array,
    strassenFrom: number,
  ): void {
    if (sum.length === tileSide * tileSide) {
      this.kernels.multiplyTiles(sum, left, right);
      return;
    }
    const [sums, lefts, rights] = [sum, left, right].map(quadrants);
    if (sum.length < strassenFrom ** 2) {
      for (let i = 0; i < 4; i++) {
        this.addProduct(sums[i], lefts[i & 2], rights[i & 1], scratch, strassenFrom);
        this.addProduct(sums[i], lefts[(i & 2) + 1], rights[(i & 1) + 2], scratch, strassenFrom);
      }
      return;
    }
    const [leftSum, rightSum, part, deeper] = quadrants(scratch);
    for (const step of sevenProducts) {
      const leftFactor = this.evaluate(step.left, lefts, leftSum);
      const rightFactor = this.evaluate(step.right, rights, rightSum);
      this.addProduct(part.fill(0), leftFactor, rightFactor, deeper, strassenFrom);
      for (const [into, sign] of step.into) {
        this.kernels.combine(sums[into], sums[into], sign, part);
      }
    }
  }

  private evaluate([first, term]: Operand, parts: Uint16Array[], spare: Uint16Array): Uint16Array {
    if (!term) return parts[first];
    this.kernels.combine(spare, parts[first], term[1], parts[term[0]]);
    return spare;
  }
}

function quadrants(matrix: Uint16Array): Uint16Array[] {
  const cells = matrix.length / 4;
  return [0, 1, 2, 3].map((index) => matrix.subarray(index * cells, (index + 1) * cells));
}
