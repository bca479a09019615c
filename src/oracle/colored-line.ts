/**
 * Coloured points on a line, in the two orders that the oracles need.
 *
 * A sweep visits all points from left to right, and reads the `Sequence`. A question about two
 * colours needs only their own points, and reads the `ColorLists`. For red at 1 and 9 and blue at
 * 4, the sequence is (1 red, 4 blue, 9 red), and the lists are red: 1, 9 and blue: 4.
 */
import { countsToStarts } from "./structures/portable/counts";
import { type Positions, positionsLike, type Sequence } from "./structures/sequence";
import { firstAtLeast } from "../base/bisect";
import { type ClosestPair, pairOf } from "./pair";

/** A merge takes a step for each point of both lists, and a search about this many for one. */
const stepsPerSearch = 12;

/** The points of each colour in ascending order, and the exact distance of any two colours. */
export class ColorLists {
  /** Colour `c` has the `points` from `starts[c]` up to `starts[c + 1]`. */
  readonly starts: Int32Array;
  readonly points: Positions;

  constructor(
    { positions, colors }: Sequence,
    readonly colorCount: number,
  ) {
    const counts = new Int32Array(colorCount + 1);
    for (let i = 0; i < colors.length; i++) counts[colors[i]]++;
    this.starts = countsToStarts(counts);
    const cursors = this.starts.slice();
    const points = (this.points = positionsLike(positions, colors.length));
    for (let i = 0; i < colors.length; i++) points[cursors[colors[i]]++] = positions[i];
  }

  size(color: number): number {
    return this.starts[color + 1] - this.starts[color];
  }

  /** The colour of `points[index]`. */
  colorAt(index: number): number {
    return firstAtLeast(this.starts, index + 1) - 1;
  }

  /** About how many steps `closest` takes, if it cannot stop early. */
  steps(colorA: number, colorB: number): number {
    const sizeA = this.size(colorA);
    const sizeB = this.size(colorB);
    return Math.min(sizeA + sizeB, stepsPerSearch * Math.min(sizeA, sizeB));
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
    const { points, starts } = this;
    const endA = starts[colorA + 1];
    const endB = starts[colorB + 1];
    let bestA = 0;
    let bestB = 0;
    let best = Infinity;
    for (let i = starts[colorA], j = starts[colorB]; i < endA && j < endB;) {
      const difference = points[i] - points[j];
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
    return pairOf(points[bestA], points[bestB]);
  }

  /** A nearest-neighbour search in the longer list from each point of the shorter. */
  private search(few: number, many: number, enough: number): ClosestPair {
    const { points, starts } = this;
    const first = starts[many];
    const last = starts[many + 1] - 1;
    let best = pairOf(points[starts[few]], points[first]);
    for (let i = starts[few], j = first; i < starts[few + 1] && best.distance > enough; i++) {
      const point = points[i];
      let leap = 1;
      while (j + leap < last && points[j + leap] < point) leap *= 2;
      j = firstAtLeast(points, point, j + (leap >> 1), Math.min(j + leap, last));
      const below = points[Math.max(j - 1, first)];
      if (Math.abs(point - below) < best.distance) best = pairOf(point, below);
      if (Math.abs(point - points[j]) < best.distance) best = pairOf(point, points[j]);
    }
    return best;
  }
}

/** The same points twice: in the order of the line, and colour by colour. */
export interface ColoredLine {
  sequence: Sequence;
  lists: ColorLists;
}

export function coloredLineOf(sequence: Sequence, colorCount: number): ColoredLine {
  return { sequence, lists: new ColorLists(sequence, colorCount) };
}

/** The line of only those colours to which `numbers` gives a new number rather than -1. */
export function selectColors(
  { sequence: { positions, colors }, lists }: ColoredLine,
  numbers: Int32Array,
  colorCount: number,
): ColoredLine {
  const total = numbers.reduce((sum, kept, color) => sum + (kept < 0 ? 0 : lists.size(color)), 0);
  const kept = { positions: positionsLike(positions, total), colors: new Int32Array(total) };
  for (let i = 0, count = 0; count < total; i++) {
    kept.positions[count] = positions[i];
    kept.colors[count] = numbers[colors[i]];
    count += Number(numbers[colors[i]] >= 0);
  }
  return coloredLineOf(kept, colorCount);
}
