/**
 * Drops the points that can no longer matter, as the paper's cells do, but without losing accuracy.
 *
 * No open pair is closer than the floor. So where two points of one colour are less than twice the
 * floor apart, no partner stands between them, and points of that colour between them are never
 * the nearest to one. A colour with no open pair needs no point at all.
 */
import { positionsLike } from "../structures/sequence";
import { type ColoredLine, coloredLineOf } from "../colored-line";
import { spreadIndex } from "./costs";
import type { OpenPairs } from "./open-pairs";

const sampleCount = 64;

/** A line with the same closest points for every open pair: a thinner one, if much can go. */
export function thinned(open: OpenPairs, line: ColoredLine): ColoredLine {
  const { positions, colors } = line.sequence;
  const { points, starts, colorCount } = line.lists;
  const isOpen = Uint8Array.from({ length: colorCount }, (_, c) =>
    Math.sign(open.matrix.countRow(c)),
  );
  const needs = (color: number, index: number, before: number): boolean =>
    isOpen[color] === 1 &&
    (index === starts[color] ||
      index === starts[color + 1] - 1 ||
      points[index + 1] - points[before] >= 2 * open.floor);

  let needed = 0;
  for (let sample = 0; sample < sampleCount; sample++) {
    const index = spreadIndex(sample, points.length);
    needed += Number(needs(line.lists.colorAt(index), index, index - 1));
  }
  if (needed > sampleCount / 4) return line;

  const kept = {
    positions: positionsLike(positions, colors.length),
    colors: new Int32Array(colors.length),
  };
  const cursors = starts.slice();
  const lastKept = starts.slice();
  let count = 0;
  for (let i = 0; i < colors.length; i++) {
    const color = colors[i];
    const index = cursors[color]++;
    if (!needs(color, index, lastKept[color])) continue;
    lastKept[color] = index;
    kept.positions[count] = positions[i];
    kept.colors[count++] = color;
  }
  const sequence = {
    positions: kept.positions.subarray(0, count),
    colors: kept.colors.subarray(0, count),
  };
  return coloredLineOf(sequence, colorCount);
}
