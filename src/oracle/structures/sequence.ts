/**
 * Coloured points in ascending order of position, in the narrowest arrays that hold them. Every
 * oracle starts by putting its input into this form.
 */
import { sortedEntries } from "./sorting";

/** Doubles serve only for positions that 31 bits cannot hold. */
export type Positions = Int32Array | Float64Array;

/** Coloured points in ascending order of position. Colours are numbered from 0. */
export interface Sequence {
  positions: Positions;
  colors: Int32Array;
}

export const largestInt32 = 2 ** 31 - 1;

/** A zeroed array that can hold whatever `model` can. */
export function positionsLike(model: Positions, length: number): Positions {
  return model instanceof Int32Array ? new Int32Array(length) : new Float64Array(length);
}

/** The values as an `Int32Array`, copied only if they are not one already. */
export function asInt32(values: ArrayLike<number>): Int32Array {
  return values instanceof Int32Array ? values : new Int32Array(values);
}

/** Puts points in order. The result may share the arrays given, which are never changed. */
export function toSequence(
  given: ArrayLike<number>,
  largest: number,
  colors: Int32Array,
): Sequence {
  const positions = largest > largestInt32 ? new Float64Array(given) : asInt32(given);
  if (ascends(positions)) return { positions, colors };
  if (positions instanceof Int32Array) {
    const { keys, values } = sortedEntries({ keys: positions, values: colors }, largest);
    return { positions: keys, colors: values };
  }
  const order = colors.map((_, index) => index).sort((i, j) => positions[i] - positions[j]);
  return {
    positions: Float64Array.from(order, (index) => positions[index]),
    colors: order.map((index) => colors[index]),
  };
}

function ascends(positions: Positions): boolean {
  for (let i = 1; i < positions.length; i++) if (positions[i - 1] > positions[i]) return false;
  return true;
}
