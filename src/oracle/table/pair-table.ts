import { type Positions, positionsLike } from "../structures/sequence";
import { type ClosestPair, pairOf } from "../pair";

/** The closest points seen so far of every two different colours: the paper's E*, with witnesses. */
export class PairTable {
  /** For each pair of colours, the point of the lower one and that of the higher; at first -1. */
  private readonly points: Positions;

  constructor(colorCount: number, model: Positions) {
    this.points = positionsLike(model, colorCount * (colorCount - 1)).fill(-1);
  }

  get(colorA: number, colorB: number): ClosestPair {
    const at = slot(colorA, colorB);
    return pairOf(this.points[at], this.points[at ^ 1]);
  }

  /** Infinite until a pair has been offered. */
  distance(colorA: number, colorB: number): number {
    const at = slot(colorA, colorB);
    return this.points[at] < 0 ? Infinity : Math.abs(this.points[at] - this.points[at ^ 1]);
  }

  /** Keeps point `a` of `colorA` and point `b` of `colorB` if they are the closest yet. */
  offer(colorA: number, colorB: number, a: number, b: number): void {
    const { points } = this;
    const at = slot(colorA, colorB);
    if (points[at] >= 0 && Math.abs(a - b) >= Math.abs(points[at] - points[at ^ 1])) return;
    points[at] = a;
    points[at ^ 1] = b;
  }
}

/** Where the point of `color` is, in its pair with `other`. It is computed without a branch. */
function slot(color: number, other: number): number {
  const isLower = (color - other) >> 31;
  const low = other + ((color - other) & isLower);
  const high = color + other - low;
  return Math.imul(high, high - 1) + 2 * low + 1 + isLower;
}
