/** What an oracle answers: two points, and how far from the closest two they can be. */

/** A point `a` of the first set, a point `b` of the second, and `distance`, which is `|a − b|`. */
export interface ClosestPair {
  distance: number;
  a: number;
  b: number;
}

/**
 * A pair, and a distance that no pair of its two sets goes below. It is exact if they are equal.
 */
export interface BoundedPair extends ClosestPair {
  lowerBound: number;
}

export const pairOf = (a: number, b: number): ClosestPair => ({ distance: Math.abs(a - b), a, b });

/** What a table promises: a distance is exact unless it is above `from` and at most `to`. */
export interface Accuracy {
  epsilon: number;
  /** No entry that may be too large has a true distance below this. */
  from: number;
  to: number;
}

/** The least that the true distance can be, where a table records `distance`. */
export function lowerBoundOf(distance: number, { epsilon, from, to }: Accuracy): number {
  if (distance <= from || distance > to) return distance;
  // Rounding down costs at most 1, and is safe from the error of the division.
  return Math.max(from, Math.floor(distance / (1 + epsilon)));
}
