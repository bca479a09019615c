/**
 * The paper's generic oracle: a table answers two heavy colours, and a merge or a nearest-neighbour
 * search from each point answers any pair with a light one.
 */
import { asInt32, toSequence } from "./structures/sequence";
import {
  checkInteger,
  checkIntegers,
  checkPoints,
  checkOptions,
  checkTableFits,
  type OracleOptions,
} from "./arguments";
import { coloredLineOf, type ColorLists, selectColors } from "./colored-line";
import { type ClosestPair, lowerBoundOf, pairOf } from "./pair";
import { buildTable, type HeavyPairs } from "./table/build";

/** Colours with fewer points than this are merged faster than a table of them is set up. */
const smallColor = 32;

/**
 * Point `i` stands at `positions[i]` and has colour `colors[i]`. Both are non-negative integers.
 */
export interface ColoredPoints {
  positions: ArrayLike<number>;
  colors: ArrayLike<number>;
}

/**
 * Finds the closest points of any two colours. Points come in any order and may share a position.
 */
export class ColorDistanceOracle {
  /** The τ in use, whether given or chosen. */
  readonly tau: number;
  private readonly lists: ColorLists;
  /** Numbers the colours from 0, if they are too sparse to serve as indexes themselves. */
  private readonly numbers: Map<number, number> | undefined;
  /** Each colour's row in the table, or -1 if it is light. */
  private readonly rows: Int32Array;
  private readonly heavy: HeavyPairs | undefined;

  constructor(points: ColoredPoints, options: OracleOptions = {}) {
    const settings = checkOptions(options);
    const { positions, colors } = checkPoints(points);
    const largestPosition = checkIntegers("positions", positions);
    const largestColor = checkIntegers("colors", colors);

    const numbers = largestColor > 2 * colors.length + 256 ? numberColors(colors) : undefined;
    const dense = numbers
      ? Int32Array.from(colors, (color) => numbers.get(color) ?? 0)
      : asInt32(colors);
    const line = coloredLineOf(
      toSequence(positions, largestPosition, dense),
      numbers?.size ?? largestColor + 1,
    );
    const { lists } = line;
    this.numbers = numbers;
    this.lists = lists;

    this.tau = settings.tau ?? chooseTau(lists);
    // A few empty rows cost less than a second copy of the line that leaves their colours out.
    const takesAll = this.tau === 1 && lists.colorCount <= mostAutomaticRows(lists);
    this.rows = new Int32Array(lists.colorCount);
    let rowCount = 0;
    for (let color = 0; color < lists.colorCount; color++) {
      this.rows[color] = takesAll || lists.size(color) >= this.tau ? rowCount++ : -1;
    }
    checkTableFits(rowCount, this.tau);
    if (rowCount < 2) return;
    const heavyLine = rowCount < lists.colorCount ? selectColors(line, this.rows, rowCount) : line;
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
    const { lists, rows, heavy } = this;
    if (a === b) return pairOf(lists.points[lists.starts[a]], lists.points[lists.starts[a]]);
    if (heavy && rows[a] >= 0 && rows[b] >= 0) return heavy.table.get(rows[a], rows[b]);
    return lists.closest(a, b);
  }

  /** Whether the answer of `closest` is known to be exact. It takes constant time. */
  isExact(colorA: number, colorB: number): boolean {
    const a = this.find("colorA", colorA);
    const b = this.find("colorB", colorB);
    const { rows, heavy } = this;
    if (!heavy || a < 0 || b < 0 || a === b || rows[a] < 0 || rows[b] < 0) return true;
    const distance = heavy.table.distance(rows[a], rows[b]);
    return lowerBoundOf(distance, heavy.accuracy) === distance;
  }

  /** The colour's number on the line, or -1 if it has no point. */
  private find(name: string, color: number): number {
    checkInteger(name, color);
    if (this.numbers) return this.numbers.get(color) ?? -1;
    return color < this.lists.colorCount && this.lists.size(color) > 0 ? color : -1;
  }
}

function numberColors(colors: ArrayLike<number>): Map<number, number> {
  const numbers = new Map<number, number>();
  for (let i = 0; i < colors.length; i++) {
    if (!numbers.has(colors[i])) numbers.set(colors[i], numbers.size);
  }
  return numbers;
}

/** √n rows keep the table no larger than the input. */
function mostAutomaticRows({ points }: ColorLists): number {
  return Math.min(Math.floor(Math.sqrt(points.length)), 8192);
}

function chooseTau(lists: ColorLists): number {
  const most = mostAutomaticRows(lists);
  if (lists.colorCount <= most) return 1;
  const sizes: number[] = [];
  for (let color = 0; color < lists.colorCount; color++) {
    if (lists.size(color) >= smallColor) sizes.push(lists.size(color));
  }
  return sizes.length > most ? sizes.sort((a, b) => b - a)[most] + 1 : smallColor;
}
