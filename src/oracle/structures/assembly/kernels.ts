// The WebAssembly kernels, in AssemblyScript. `../kernels.ts` states what each does, and
// `../scalar-kernels.ts` does the same in TypeScript. A `usize` is a count, an index or an address.

export { sortSuffixes } from "../portable/suffix-sort";
export { combine, multiplyTiles } from "./dense";
export { newInts } from "./integers";
export { compareNeighbors } from "./neighbors";
export { splitByBit } from "./split";
export { multiplyWindow } from "./window";

let top = usize(memory.size()) << 16;

/**
 * Zeroed bytes that start a cache line, and are never freed. They come from the top of the memory,
 * as the heap at its bottom grants at most 1 GiB at a time.
 */
export function allocate(bytes: usize): usize {
  top = (top - bytes) & ~63;
  return top;
}
