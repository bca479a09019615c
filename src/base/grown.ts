/**
 * Growable typed arrays. The caller keeps the array and its own count of the places in use, and
 * calls `values = grown(values, count + 1)` before it writes.
 */

/** `values`, or a copy at least twice as long if it has fewer than `length` places. */
export function grown<Values extends Uint8Array | Int32Array | Float64Array>(
  values: Values,
  length: number,
): Values {
  if (length <= values.length) return values;
  const Kind = values.constructor as new (length: number) => Values;
  const larger = new Kind(Math.max(length, 2 * values.length));
  larger.set(values);
  return larger;
}
