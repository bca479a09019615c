/**
 * The paper's two lower-bound reductions: a (min,+) matrix product computed by an exact oracle.
 * They show that a faster oracle would be a faster product. They are not a fast way to get one.
 *
 * With entries of at most M, each inner index k gets a stretch of 9M positions. In it, row i of the
 * left matrix has a point at M − left[i][k], and column j of the right has one at 3M + right[k][j].
 * The two are left[i][k] + right[k][j] + 2M apart, and points of different stretches at least 5M.
 */
import { checkInteger, checkIntegers, checkList } from "./arguments";
import { ColorDistanceOracle } from "./color-distance-oracle";
import { MultiColorOracle, type MultiColoredPoints } from "./multi-color-oracle";

/** Rows of non-negative integers. */
export type Matrix = readonly ArrayLike<number>[];

/** Larger entries would put the points beyond the integers that a double holds. */
const largestAllowedEntry = 2 ** 32;
/** The chance that the randomised product has any wrong entry is below this. */
const failureChance = 2 ** -30;

/**
 * The matrix whose entry (i, j) is the least `left[i][k] + right[k][j]`, by one multi-colour
 * oracle.
 */
export function minPlusProduct(left: Matrix, right: Matrix): number[][] {
  const largest = checkFactors(left, right);
  const oracle = new MultiColorOracle(minPlusPoints(left, right, largest));
  return readProduct(oracle, left.length, right[0].length, largest);
}

/**
 * The same product by single-colour oracles alone. Each round adds a random offset to every row and
 * column, and drops the points that still collide. An entry comes out right in any round in which
 * its two points survive, and is never too small. The same `seed` gives the same rounds.
 */
export function randomizedMinPlusProduct(left: Matrix, right: Matrix, seed = 0): number[][] {
  checkInteger("seed", seed);
  const largestEntry = checkFactors(left, right);
  const [rows, columns] = [left.length, right[0].length];
  const spread = 2 * Math.max(rows, columns);
  const largest = largestEntry + spread;
  const survival = (1 - 1 / spread) ** (rows + columns);
  const rounds = Math.log(failureChance / (rows * columns)) / Math.log(1 - survival);

  const below = randomIntegers(seed);
  const best = left.map(() => new Array<number>(columns).fill(Infinity));
  for (let round = 0; round < rounds; round++) {
    const rowOffsets = left.map(() => below(spread));
    const columnOffsets = best[0].map(() => below(spread));
    const { positions, colors } = minPlusPoints(
      left.map((row, i) => Array.from(row, (entry) => entry + rowOffsets[i])),
      right.map((row) => Array.from(row, (entry, j) => entry + columnOffsets[j])),
      largest,
    );
    const oracle = new ColorDistanceOracle({
      positions: positions.filter((_, point) => colors[point].length === 1),
      colors: colors.filter((own) => own.length === 1).map(([color]) => color),
    });
    readProduct(oracle, rows, columns, largest).forEach((row, i) =>
      row.forEach((entry, j) => {
        best[i][j] = Math.min(best[i][j], entry - rowOffsets[i] - columnOffsets[j]);
      }),
    );
  }
  return best;
}

/** Row i is colour i, and the columns' colours follow. No entry may exceed `largest`. */
export function minPlusPoints(
  left: Matrix,
  right: Matrix,
  largest: number,
): MultiColoredPoints & { positions: number[]; colors: number[][] } {
  const points = { positions: [] as number[], colors: [] as number[][] };
  right.forEach((rightRow, k) => {
    const stretch = new Map<number, number[]>();
    const add = (offset: number, color: number): void => {
      if (!stretch.get(offset)?.push(color)) stretch.set(offset, [color]);
    };
    left.forEach((row, i) => add(largest - row[k], i));
    for (let j = 0; j < rightRow.length; j++) add(3 * largest + rightRow[j], left.length + j);
    for (const [offset, colors] of stretch) {
      points.positions.push(9 * largest * k + offset);
      points.colors.push(colors);
    }
  });
  return points;
}

/** Where points were dropped, the closest two may lie in different stretches and mean nothing. */
function readProduct(
  oracle: ColorDistanceOracle,
  rows: number,
  columns: number,
  largest: number,
): number[][] {
  return Array.from({ length: rows }, (_, i) =>
    Array.from({ length: columns }, (_, j) => {
      const distance = oracle.closest(i, rows + j)?.distance ?? Infinity;
      return distance <= 4 * largest ? distance - 2 * largest : Infinity;
    }),
  );
}

/** Returns a positive bound on the entries. */
function checkFactors(left: Matrix, right: Matrix): number {
  checkList("left", left);
  checkList("right", right);
  checkList("left[0]", left[0]);
  checkList("right[0]", right[0]);
  if (right[0].length === 0) throw new RangeError("right[0] must not be empty.");
  return Math.max(
    1,
    checkRows("left", left, right.length),
    checkRows("right", right, right[0].length),
  );
}

function checkRows(name: string, matrix: Matrix, width: number): number {
  return matrix.reduce<number>((largest, row, i) => {
    checkList(`${name}[${i}]`, row);
    if (row.length !== width) {
      throw new RangeError(`${name}[${i}] must have ${width} entries, but has ${row.length}.`);
    }
    return Math.max(largest, checkIntegers(`${name}[${i}]`, row, largestAllowedEntry));
  }, 0);
}

/** A linear congruential generator, of which only the high bits are used. */
function randomIntegers(seed: number): (bound: number) => number {
  let state = BigInt(seed);
  return (bound) => {
    state = BigInt.asUintN(64, state * 6364136223846793005n + 1442695040888963407n);
    return Math.floor((Number(state >> 32n) / 2 ** 32) * bound);
  };
}
