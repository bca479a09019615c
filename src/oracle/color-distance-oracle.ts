// The paper's generic oracle: a table answers two heavy colours, and a merge or a nearest-neighbour
// search from each point answers any pair with a light one.
//
// `closest` returns a pair and no more. `isExact` says whether that pair is known to be the closest.

import {
  checkInteger,
  checkIntegers,
  checkOnePerPoint,
  checkOptions,
  checkTableFits,
  type OracleOptions,
} from "./arguments";
import { buildTable, type HeavyPairs } from "./build-table";
import { ColoredLine, sortByPosition } from "./colored-line";
import { type ClosestPair, lowerBoundOf, pairOf } from "./pair";

/** Colours with fewer points than this are merged faster than a table of them is set up. */
const SMALLEST_AUTOMATIC_TAU = 32;

/** Point `i` stands at `positions[i]` and has colour `colors[i]`. Both are non-negative integers. */
export interface ColoredPoints {
  positions: ArrayLike<number>;
  colors: ArrayLike<number>;
}

/** Finds the closest points of any two colours. Points come in any order and may share a position. */
export class ColorDistanceOracle {
  /** The τ in use, whether given or chosen. */
  readonly tau: number;
  private readonly line: ColoredLine;
  /** Numbers the colours from 0, if they are too sparse to serve as indexes themselves. */
  private readonly numbers: Map<number, number> | undefined;
  /** Each colour's row in the table, or -1 if it is light. */
  private readonly rows: Int32Array;
  private readonly heavy: HeavyPairs | undefined;

  constructor({ positions, colors }: ColoredPoints, options: OracleOptions = {}) {
    const settings = checkOptions(options);
    checkOnePerPoint(positions, colors);
    const largestPosition = checkIntegers("positions", positions);
    const largestColor = checkIntegers("colors", colors);

    const numbers = largestColor > 2 * colors.length + 256 ? numberColors(colors) : undefined;
    const dense = numbers
      ? Int32Array.from(colors, (color) => numbers.get(color) ?? 0)
      : new Int32Array(colors);
    const sequence = sortByPosition(positions, largestPosition, dense);
    const line = new ColoredLine(sequence, numbers?.size ?? largestColor + 1);
    this.numbers = numbers;
    this.line = line;

    this.tau = settings.tau ?? chooseTau(line);
    this.rows = new Int32Array(line.colorCount);
    let heavyCount = 0;
    for (let color = 0; color < line.colorCount; color++) {
      this.rows[color] = line.size(color) >= this.tau ? heavyCount++ : -1;
    }
    checkTableFits(heavyCount, this.tau);
    if (heavyCount < 2) return;
    const heavyLine = heavyCount < line.colorCount ? line.select(this.rows, heavyCount) : line;
    this.heavy = buildTable(heavyLine, settings);
  }

  /**
   * A point of each colour, at most `1 + epsilon` times as far apart as the closest two, or
   * `undefined` if a colour has no point. A colour is at distance 0 from itself.
   */
  closest(colorA: number, colorB: number): ClosestPair | undefined {
    const a = this.find("colorA", colorA);
    const b = this.find("colorB", colorB);
    if (a < 0 || b < 0) return undefined;
    const { line, rows, heavy } = this;
    if (a === b) return pairOf(line.grouped[line.starts[a]], line.grouped[line.starts[a]]);
    if (heavy && rows[a] >= 0 && rows[b] >= 0) return heavy.table.get(rows[a], rows[b]);
    return line.closest(a, b);
  }

  /** Whether the answer of `closest` is known to be exact. It takes constant time. */
  isExact(colorA: number, colorB: number): boolean {
    const a = this.find("colorA", colorA);
    const b = this.find("colorB", colorB);
    const { rows, heavy } = this;
    if (!heavy || a < 0 || b < 0 || a === b || rows[a] < 0 || rows[b] < 0) return true;
    const distance = heavy.table.distance(rows[a], rows[b]);
    return lowerBoundOf(distance, heavy) === distance;
  }

  /** The colour's number on the line, or -1 if it has no point. */
  private find(name: string, color: number): number {
    checkInteger(name, color);
    if (this.numbers) return this.numbers.get(color) ?? -1;
    return color < this.line.colorCount && this.line.size(color) > 0 ? color : -1;
  }
}

function numberColors(colors: ArrayLike<number>): Map<number, number> {
  const numbers = new Map<number, number>();
  for (let i = 0; i < colors.length; i++) {
    if (!numbers.has(colors[i])) numbers.set(colors[i], numbers.size);
  }
  return numbers;
}

/** The smallest τ that leaves at most √n heavy colours, so that the table is no larger than n. */
function chooseTau(line: ColoredLine): number {
  const most = Math.min(Math.floor(Math.sqrt(line.grouped.length)), 8192);
  const sizes: number[] = [];
  for (let color = 0; color < line.colorCount; color++) {
    if (line.size(color) >= SMALLEST_AUTOMATIC_TAU) sizes.push(line.size(color));
  }
  return sizes.length > most ? sizes.sort((a, b) => b - a)[most] + 1 : SMALLEST_AUTOMATIC_TAU;
}
