import { countsToStarts, firstAtLeast, radixSort } from "../structures/sorting";
import { type ClosestPair, pairOf } from "./pair";

/** A merge takes a step for each point of both lists, and a search about this many for one. */
const STEPS_PER_SEARCH = 12;

/** Points in ascending order of position, with colours numbered from 0. */
export interface Sequence {
  positions: Float64Array;
  colors: Int32Array;
}

/** Puts points in order. `colors` serves as scratch space. */
export function sortByPosition(
  positions: ArrayLike<number>,
  largest: number,
  colors: Int32Array,
): Sequence {
  let ascending = 1;
  while (ascending < colors.length && positions[ascending - 1] <= positions[ascending]) ascending++;
  if (ascending >= colors.length) return { positions: new Float64Array(positions), colors };
  if (largest < 2 ** 31) {
    const { keys, payload } = radixSort(new Int32Array(positions), largest, colors);
    return { positions: new Float64Array(keys), colors: payload };
  }
  const order = colors.map((_, index) => index).sort((i, j) => positions[i] - positions[j]);
  return {
    positions: Float64Array.from(order, (index) => positions[index]),
    colors: order.map((index) => colors[index]),
  };
}

/** Coloured points, held both in the order of the line and as an ascending list for each colour. */
export class ColoredLine {
  /** Colour `c` has the points from `starts[c]` up to `starts[c + 1]` of `grouped`. */
  readonly starts: Int32Array;
  readonly grouped: Float64Array;

  constructor(
    readonly sequence: Sequence,
    readonly colorCount: number,
  ) {
    const { positions, colors } = sequence;
    const counts = new Int32Array(colorCount + 1);
    for (let i = 0; i < colors.length; i++) counts[colors[i]]++;
    this.starts = countsToStarts(counts);
    const cursors = this.starts.slice();
    const grouped = (this.grouped = new Float64Array(colors.length));
    for (let i = 0; i < colors.length; i++) grouped[cursors[colors[i]]++] = positions[i];
  }

  size(color: number): number {
    return this.starts[color + 1] - this.starts[color];
  }

  /** The line of only those colours to which `numbers` gives a new number rather than -1. */
  select(numbers: Int32Array, colorCount: number): ColoredLine {
    const { positions, colors } = this.sequence;
    const total = numbers.reduce((sum, kept, color) => sum + (kept < 0 ? 0 : this.size(color)), 0);
    const kept = { positions: new Float64Array(total), colors: new Int32Array(total) };
    for (let i = 0, count = 0; count < total; i++) {
      kept.positions[count] = positions[i];
      kept.colors[count] = numbers[colors[i]];
      count += ~numbers[colors[i]] >>> 31;
    }
    return new ColoredLine(kept, colorCount);
  }

  /** About how many steps `closest` takes, if it cannot stop early. */
  steps(colorA: number, colorB: number): number {
    const sizeA = this.size(colorA);
    const sizeB = this.size(colorB);
    return Math.min(sizeA + sizeB, STEPS_PER_SEARCH * Math.min(sizeA, sizeB));
  }

  /** The closest points of two colours that have some, or the first found within `enough`. */
  closest(colorA: number, colorB: number, enough = 0): ClosestPair {
    const sizeA = this.size(colorA);
    const sizeB = this.size(colorB);
    if (this.steps(colorA, colorB) === sizeA + sizeB) return this.merge(colorA, colorB, enough);
    if (sizeA < sizeB) return this.search(colorA, colorB, enough);
    const { a, b } = this.search(colorB, colorA, enough);
    return pairOf(b, a);
  }

  private merge(colorA: number, colorB: number, enough: number): ClosestPair {
    const { grouped, starts } = this;
    const endA = starts[colorA + 1];
    const endB = starts[colorB + 1];
    let bestA = 0;
    let bestB = 0;
    let best = Infinity;
    for (let i = starts[colorA], j = starts[colorB]; i < endA && j < endB;) {
      const difference = grouped[i] - grouped[j];
      if (Math.abs(difference) < best) {
        best = Math.abs(difference);
        bestA = i;
        bestB = j;
        if (best <= enough) break;
      }
      // Which list is behind cannot be predicted, so it is computed and not branched on.
      const behind = Number(difference < 0);
      i += behind;
      j += 1 - behind;
    }
    return pairOf(grouped[bestA], grouped[bestB]);
  }

  /** A nearest-neighbour search in the longer list from each point of the shorter. */
  private search(few: number, many: number, enough: number): ClosestPair {
    const { grouped, starts } = this;
    const first = starts[many];
    const last = starts[many + 1] - 1;
    let best = pairOf(grouped[starts[few]], grouped[first]);
    for (let i = starts[few], j = first; i < starts[few + 1] && best.distance > enough; i++) {
      const point = grouped[i];
      let leap = 1;
      while (j + leap < last && grouped[j + leap] < point) leap *= 2;
      j = firstAtLeast(grouped, point, j + (leap >> 1), Math.min(j + leap, last));
      const below = grouped[Math.max(j - 1, first)];
      if (Math.abs(point - below) < best.distance) best = pairOf(point, below);
      if (Math.abs(point - grouped[j]) < best.distance) best = pairOf(point, grouped[j]);
    }
    return best;
  }
}
