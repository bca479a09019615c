/**
 * The paper's oracle for colours that form a tree, such as "animal" above "bird" above "heron".
 *
 * A walk through the tree lists the points so that each colour, with all those under it, is one
 * range of the list. `RangeOracle` answers for any two ranges, so this module only lays the points
 * out.
 */
import { asInt32, largestInt32 } from "./structures/sequence";
import {
  checkInteger,
  checkIntegers,
  checkList,
  checkPoints,
  checkOptions,
  type OracleOptions,
  show,
} from "./arguments";
import type { IndexRange } from "./blocks";
import type { ColoredPoints } from "./color-distance-oracle";
import { type ClosestPair, pairOf } from "./pair";
import { buildRangeOracle, RangeOracle } from "./range-oracle";

/** Each point has the colour given for it, and every colour above that one. */
export interface ColorHierarchy extends ColoredPoints {
  /** The colours are the indexes of this list, which holds the parent of each, or -1 for a root. */
  parents: ArrayLike<number>;
}

/** Finds the closest points of any two colours of a forest. Positions must be below 2³¹. */
export class ColorHierarchyOracle {
  private readonly oracle: RangeOracle;
  /** In the order of a walk through the forest, each colour's points are one range. */
  private readonly starts: Int32Array;
  private readonly sizes: Int32Array;

  constructor(hierarchy: ColorHierarchy, options: OracleOptions = {}) {
    const settings = checkOptions(options);
    const { positions, colors, parents } = checkPoints(hierarchy);
    checkParents(parents);
    const largest = checkIntegers("positions", positions, largestInt32);
    checkIntegers("colors", colors, parents.length - 1);
    const upward = childrenFirst(asInt32(parents));

    const sizes = (this.sizes = new Int32Array(parents.length));
    for (let i = 0; i < colors.length; i++) sizes[colors[i]]++;
    for (const color of upward) if (parents[color] >= 0) sizes[parents[color]] += sizes[color];

    // A colour's range holds those of its children, and then its own points.
    const starts = (this.starts = new Int32Array(parents.length));
    const cursors = new Int32Array(parents.length);
    let rootCursor = 0;
    for (const color of upward.reverse()) {
      const parent = parents[color];
      const end = parent < 0 ? (rootCursor += sizes[color]) : (cursors[parent] += sizes[color]);
      starts[color] = cursors[color] = end - sizes[color];
    }
    const points = new Int32Array(positions.length);
    for (let i = 0; i < points.length; i++) points[cursors[colors[i]]++] = positions[i];

    const heavyNodes = (tau: number): IndexRange[] =>
      Array.from(
        upward.filter((color) => sizes[color] >= tau),
        (color) => this.rangeOf(color),
      );
    this.oracle = new RangeOracle(buildRangeOracle(points, largest, heavyNodes, settings));
  }

  /** The τ in use, whether given or chosen. */
  get tau(): number {
    return this.oracle.tau;
  }

  /**
   * A point of each colour, at most `1 + epsilon` times as far apart as the closest two, or
   * `undefined` if a colour has no point. A colour is at distance 0 from those above it.
   */
  closest(colorA: number, colorB: number): ClosestPair | undefined {
    checkInteger("colorA", colorA);
    checkInteger("colorB", colorB);
    if (Math.max(colorA, colorB) >= this.sizes.length) return undefined;
    const pair = this.oracle.closest(this.rangeOf(colorA), this.rangeOf(colorB));
    return pair && pairOf(pair.a, pair.b);
  }

  private rangeOf(color: number): IndexRange {
    return { from: this.starts[color], to: this.starts[color] + this.sizes[color] };
  }
}

function checkParents(parents: ArrayLike<number>): void {
  checkList("parents", parents);
  for (let color = 0; color < parents.length; color++) {
    const parent = parents[color];
    if (Number.isInteger(parent) && parent >= -1 && parent < parents.length) continue;
    throw new RangeError(
      `parents[${color}] must be -1 or a colour below ${parents.length}, but is ${show(parent)}.`,
    );
  }
}

/** The colours, each before its parent. There is no recursion, as a tree may be of any depth. */
function childrenFirst(parents: Int32Array): Int32Array {
  const waitingFor = new Int32Array(parents.length);
  for (const parent of parents) if (parent >= 0) waitingFor[parent]++;
  const order = new Int32Array(parents.length);
  let count = 0;
  waitingFor.forEach((children, color) => {
    if (children === 0) order[count++] = color;
  });
  for (let i = 0; i < count; i++) {
    const parent = parents[order[i]];
    if (parent >= 0 && --waitingFor[parent] === 0) order[count++] = parent;
  }
  if (count === parents.length) return order;
  const cyclic = waitingFor.findIndex((children) => children > 0);
  throw new RangeError(`parents has a cycle: colour ${cyclic} is its own ancestor.`);
}
