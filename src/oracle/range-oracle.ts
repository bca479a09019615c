/**
 * The paper's oracle for a colour hierarchy, once the tree has been flattened: the points are in
 * the order of its leaves, so each colour is a range of them.
 *
 * The array is cut into blocks, and the blocks are the colours of a table of heavy pairs. A range
 * minimum over that table covers the whole blocks of two ranges, and nearest-neighbour searches
 * cover their fringes.
 */
import { RangeMinimum } from "./structures/range-minimum";
import { type Sequence, toSequence } from "./structures/sequence";
import { firstAtLeast } from "../base/bisect";
import { buildWaveletMatrix, WaveletMatrix } from "./structures/wavelet-matrix";
import type { CheckedOptions } from "./arguments";
import { cutIntoBlocks, type HeavyNodes, type IndexRange, sizeOf } from "./blocks";
import { coloredLineOf } from "./colored-line";
import { type Accuracy, type BoundedPair, type ClosestPair, lowerBoundOf, pairOf } from "./pair";
import { closestBySieve } from "./sieve";
import { buildTable } from "./table/build";

/** Nanoseconds for each point of a sieve, and for a search in both directions from one point. */
const sieveCostPerPoint = 1.5;
const searchCostPerPoint = 800;
/** Nanoseconds for a sieve to clear its bitmaps and sort. */
const sieveSetUpCost = 3000;
/** A range this short is scanned for a neighbour, which misses the cache less than a search. */
const shortRange = 128;

export type RangeOracleParts = [
  numbers: Float64Array,
  points: Int32Array,
  cuts: Int32Array,
  /**
   * A square. Above its diagonal is the distance of two blocks. The mirrored cell holds the point
   * of the earlier block, inverted (`~`) if the point of the later block is below it.
   */
  blockPairs: Int32Array,
  blockSummary: Int32Array,
  waveletLevels: Int32Array,
  waveletBytes: Uint8Array,
];

/** `points` are from 0 to `largest`, which is below 2³¹. */
export function buildRangeOracle(
  points: Int32Array,
  largest: number,
  heavyNodes: HeavyNodes,
  settings: CheckedOptions,
): RangeOracleParts {
  const { cuts, tau } = cutIntoBlocks(points.length, heavyNodes, settings.tau);
  const size = cuts.length - 1;
  const line = coloredLineOf(colorByBlock(points, largest, cuts), size);
  const { table, accuracy } = buildTable(line, settings);
  const blockPairs = new Int32Array(size * size);
  for (let later = 0; later < size; later++) {
    for (let earlier = 0; earlier < later; earlier++) {
      const { distance, a, b } = table.get(earlier, later);
      blockPairs[earlier * size + later] = distance;
      blockPairs[later * size + earlier] = b < a ? ~a : a;
    }
  }
  return [
    Float64Array.of(largest, tau, accuracy.epsilon, accuracy.from, accuracy.to),
    points,
    cuts,
    blockPairs,
    RangeMinimum.summarize(blockPairs, size),
    ...buildWaveletMatrix(points, largest),
  ];
}

function colorByBlock(points: Int32Array, largest: number, cuts: Int32Array): Sequence {
  const colors = new Int32Array(points.length);
  // Points that fill their array, as those of a text do, need no sorting.
  if (largest === points.length - 1) {
    colors.fill(-1);
    for (let block = 0; block < cuts.length - 1; block++) {
      for (let i = cuts[block]; i < cuts[block + 1]; i++) colors[points[i]] = block;
    }
    if (!colors.includes(-1)) return { positions: countUpTo(points.length), colors };
  }
  for (let block = 0; block < cuts.length - 1; block++) {
    colors.fill(block, cuts[block], cuts[block + 1]);
  }
  return toSequence(points, largest, colors);
}

function countUpTo(length: number): Int32Array {
  const numbers = new Int32Array(length);
  for (let i = 0; i < length; i++) numbers[i] = i;
  return numbers;
}

export class RangeOracle {
  readonly tau: number;
  readonly points: Int32Array;
  private readonly neighbors: WaveletMatrix;
  private readonly largest: number;
  private readonly accuracy: Accuracy;
  private readonly cuts: Int32Array;
  private readonly blockPairs: Int32Array;
  private readonly blockMinimum: RangeMinimum;

  constructor([numbers, points, cuts, blockPairs, blockSummary, ...wavelet]: RangeOracleParts) {
    const [largest, tau, epsilon, from, to] = numbers;
    this.largest = largest;
    this.tau = tau;
    this.accuracy = { epsilon, from, to };
    this.points = points;
    this.cuts = cuts;
    this.blockPairs = blockPairs;
    this.blockMinimum = new RangeMinimum(blockPairs, cuts.length - 1, blockSummary);
    this.neighbors = new WaveletMatrix(...wavelet);
  }

  /** The closest points of any two ranges, within the ε bound, or `undefined` if one is empty. */
  closest(a: IndexRange, b: IndexRange): BoundedPair | undefined {
    if (sizeOf(a) <= 0 || sizeOf(b) <= 0) return undefined;
    if (a.to <= b.from) return this.closestInOrder(a, b);
    if (b.to <= a.from) {
      const pair = this.closestInOrder(b, a);
      return { distance: pair.distance, a: pair.b, b: pair.a, lowerBound: pair.lowerBound };
    }
    const shared = this.points[Math.max(a.from, b.from)];
    return { distance: 0, a: shared, b: shared, lowerBound: 0 };
  }

  /** The last point of a range at or before `limit`, or -1. */
  predecessor({ from, to }: IndexRange, limit: number): number {
    if (to - from > shortRange) return this.neighbors.predecessor(from, to, limit);
    const { points } = this;
    let best = -1;
    for (let i = from; i < to; i++) if (points[i] <= limit && points[i] > best) best = points[i];
    return best;
  }

  /** The first point of a range at or after `limit`, or -1. */
  successor({ from, to }: IndexRange, limit: number): number {
    if (to - from > shortRange) return this.neighbors.successor(from, to, limit);
    const { points } = this;
    let best = -1;
    for (let i = from; i < to; i++) {
      if (points[i] >= limit && (best < 0 || points[i] < best)) best = points[i];
    }
    return best;
  }

  private closestInOrder(earlier: IndexRange, later: IndexRange): BoundedPair {
    const rows = this.wholeBlocks(earlier);
    const columns = this.wholeBlocks(later);
    if (sizeOf(rows) <= 0 || sizeOf(columns) <= 0) {
      const { distance, a, b } = this.closestExactly(earlier, later);
      return { distance, a, b, lowerBound: distance };
    }
    let best = this.closestBlocks(rows, columns);
    const lowerBound = lowerBoundOf(best.distance, this.accuracy);
    const fringePairs = [
      ...this.fringes(earlier, rows).map((fringe) => this.closestExactly(fringe, later)),
      ...this.fringes(later, columns).map((fringe) => this.closestExactly(earlier, fringe)),
    ];
    for (const pair of fringePairs) if (pair.distance < best.distance) best = pair;
    const { distance, a, b } = best;
    return { distance, a, b, lowerBound: Math.min(lowerBound, distance) };
  }

  private wholeBlocks({ from, to }: IndexRange): IndexRange {
    return { from: firstAtLeast(this.cuts, from), to: firstAtLeast(this.cuts, to + 1) - 1 };
  }

  private fringes({ from, to }: IndexRange, blocks: IndexRange): IndexRange[] {
    const before = { from, to: this.cuts[blocks.from] };
    const after = { from: this.cuts[blocks.to], to };
    return [before, after].filter((fringe) => sizeOf(fringe) > 0);
  }

  private closestBlocks(rows: IndexRange, columns: IndexRange): ClosestPair {
    const size = this.cuts.length - 1;
    const { row, column } = this.blockMinimum.find(rows.from, rows.to, columns.from, columns.to);
    const distance = this.blockPairs[row * size + column];
    const point = this.blockPairs[column * size + row];
    return point < 0 ? pairOf(~point, ~point - distance) : pairOf(point, point + distance);
  }

  /** Takes no longer than a search from each point of the smaller range, and often much less. */
  private closestExactly(a: IndexRange, b: IndexRange): ClosestPair {
    if (sizeOf(a) > sizeOf(b)) {
      const pair = this.closestExactly(b, a);
      return pairOf(pair.b, pair.a);
    }
    const few = this.points.subarray(a.from, a.to);
    const sieveCost = sieveSetUpCost + sieveCostPerPoint * (2 * few.length + sizeOf(b));
    const searchCost = sizeOf(b) <= shortRange ? 2 * sizeOf(b) : searchCostPerPoint;
    if (searchCost * few.length < sieveCost) return this.searchFrom(few, b);
    return closestBySieve(few, this.points.subarray(b.from, b.to), this.largest);
  }

  private searchFrom(few: Int32Array, range: IndexRange): ClosestPair {
    let best = pairOf(few[0], this.points[range.from]);
    for (let i = 0; i < few.length && best.distance > 0; i++) {
      const point = few[i];
      const below = this.predecessor(range, point);
      if (below >= 0 && point - below < best.distance) best = pairOf(point, below);
      const above = this.successor(range, point);
      if (above >= 0 && above - point < best.distance) best = pairOf(point, above);
    }
    return best;
  }
}
