import { fastestKernels } from "./simd-kernels";

/** About how many steps sorting takes for each symbol. */
const STEPS_PER_SYMBOL = 16;

/** The start of every suffix, in sorted order. A suffix sorts before any that it begins. */
export function suffixArray(symbols: ArrayLike<number>): Int32Array {
  const { length } = symbols;
  if (length === 0) return new Int32Array(0);
  let largest = 0;
  for (let i = 0; i < length; i++) if (symbols[i] > largest) largest = symbols[i];
  // A level of the recursion takes 3½ integers a symbol and 8 a letter, and frees none. The levels
  // below the first have at most `length` symbols in all. Pages that go unused cost nothing.
  const integers = 16 * length + 8 * (largest + 1);
  const kernels = fastestKernels(STEPS_PER_SYMBOL * length)(4 * integers);
  return kernels.sortSuffixes(symbols, largest + 1);
}
