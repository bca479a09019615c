/** Binary search, over a predicate or over an ascending array. */

/** The first index in `[0, length)` where `holds` is false, given that it is true up to there. */
export function bisect(length: number, holds: (index: number) => boolean): number {
  let low = 0;
  let high = length;
  while (low < high) {
    const middle = (low + high) >>> 1;
    if (holds(middle)) low = middle + 1;
    else high = middle;
  }
  return low;
}

/** The first index in `[from, to)` of ascending `values` that has at least `least`, or `to`. */
export function firstAtLeast(
  values: ArrayLike<number>,
  least: number,
  from = 0,
  to = values.length,
): number {
  while (from < to) {
    const middle = (from + to) >>> 1;
    if (values[middle] < least) from = middle + 1;
    else to = middle;
  }
  return from;
}

/** How many of the first `length` ascending integers are at most `limit`. */
export function countAtMost(values: ArrayLike<number>, limit: number, length?: number): number {
  return firstAtLeast(values, limit + 1, 0, length);
}
