/**
 * The table of closest points for every two colours, and the state of its build.
 *
 * The build works from small distances to large ones. It keeps a floor, below which no unfinished
 * ("open") pair of colours can be, and so two points within `1 + ε` times the floor are a good
 * enough answer for their colours.
 */
import { BitMatrix } from "../structures/bit-matrix";
import type { ColorLists } from "../colored-line";
import { type Accuracy, type ClosestPair, pairOf } from "../pair";
import { type Positions, positionsLike } from "../structures/sequence";

/**
 * Distances below this stay exact whatever ε is: it costs little, and they are read most closely.
 */
const approximateFrom = 64;

/** A table being built. A pair of colours is open until its entry is known to keep the ε bound. */
export class OpenPairs {
  readonly table: PairTable;
  readonly accuracy: Accuracy;
  /** Symmetric. A product may swap in its own copy, so as to see pairs close as it runs. */
  matrix: BitMatrix;
  count: number;
  /** No open pair is closer than this. */
  floor = 0;
  /** A distance up to this is within the ε bound for any open pair. */
  enough = 0;
  private readonly partners: Int32Array;

  /** At first, every two colours that have points are open. */
  constructor(lists: ColorLists, epsilon: number) {
    const { colorCount } = lists;
    this.table = new PairTable(colorCount, lists.points);
    this.accuracy = { epsilon, from: Infinity, to: 0 };
    this.partners = new Int32Array(colorCount);
    this.matrix = new BitMatrix(colorCount);
    const present = [...this.partners.keys()].filter((color) => lists.size(color) > 0);
    this.count = (present.length * (present.length - 1)) / 2;
    const { words, rowWords } = this.matrix;
    const [first] = present;
    for (const color of present) this.matrix.set(first, color);
    for (const color of present.toReversed()) {
      words.copyWithin(color * rowWords, first * rowWords, (first + 1) * rowWords);
      this.matrix.clear(color, color);
    }
  }

  /** The colours that `color` is open with, in ascending order. Valid until the next call. */
  partnersOf(color: number): Int32Array {
    return this.partners.subarray(0, this.matrix.listRow(color, this.partners));
  }

  forEach(visit: (low: number, high: number) => void): void {
    const { matrix, partners } = this;
    for (let high = 1; high < matrix.size; high++) {
      const count = matrix.listRow(high, partners, (high >> 5) + 1);
      for (let i = 0; i < count && partners[i] < high; i++) visit(partners[i], high);
    }
  }

  /** Records two points of a pair of colours, and closes the pair if they are close enough. */
  offer(colorA: number, colorB: number, a: number, b: number): void {
    this.table.offer(colorA, colorB, a, b);
    const distance = Math.abs(a - b);
    if (distance <= this.enough && this.matrix.has(colorA, colorB)) {
      this.close(colorA, colorB, distance);
    }
  }

  /** Takes note that the closest points of every open pair within `radius` have been offered. */
  searched(radius: number): void {
    this.floor = radius + 1;
    const epsilon = this.floor < approximateFrom ? 0 : this.accuracy.epsilon;
    this.enough = Math.floor((1 + epsilon) * this.floor);
    this.forEach((low, high) => {
      const distance = this.table.distance(low, high);
      if (distance <= this.enough) this.close(low, high, distance);
    });
  }

  /** For a pair whose entry is exact, or has a `distance` of at most `enough`. */
  close(colorA: number, colorB: number, distance: number): void {
    this.matrix.clear(colorA, colorB);
    this.matrix.clear(colorB, colorA);
    this.count--;
    if (distance <= this.floor || distance > this.enough) return;
    this.accuracy.from = Math.min(this.accuracy.from, this.floor);
    this.accuracy.to = Math.max(this.accuracy.to, distance);
  }
}

/**
 * The closest points seen so far of every two different colours: the paper's E*, with witnesses.
 */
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
