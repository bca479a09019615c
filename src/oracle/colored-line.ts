import { positionsLike, type Sequence } from "./structures/sequence";
import { ColorLists } from "./color-lists";

/** The same points twice: in the order of the line, and colour by colour. */
export interface ColoredLine {
  sequence: Sequence;
  lists: ColorLists;
}

export function lineOf(sequence: Sequence, colorCount: number): ColoredLine {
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
  return lineOf(kept, colorCount);
}
