/**
 * A text's suffix array, and the suffix tree that it stands for.
 *
 * The tree is never built. A node is the range of suffixes that begin with the same symbols, and a
 * binary search finds it. In `banana`, whose suffixes sort as 5 3 1 0 4 2, `ana` is ranks [1, 3).
 */
import { type IndexRange, sizeOf } from "../blocks";
import { fastestKernels } from "../structures/simd-kernels";

/** Small, dense integers. 0 is a symbol like any other. */
export type Symbols = Uint8Array | Uint16Array | Uint32Array;

/** Heavy nodes are looked for down to this depth. A text such as `aaaa…` has one at every depth. */
const deepestNode = 32;

/** About how many steps sorting takes for each symbol. */
const stepsPerSymbol = 16;

/** The start of every suffix, in sorted order. A suffix sorts before any that it begins. */
export function suffixArray(symbols: ArrayLike<number>): Int32Array {
  const { length } = symbols;
  if (length === 0) return new Int32Array(0);
  let largest = 0;
  for (let i = 0; i < length; i++) if (symbols[i] > largest) largest = symbols[i];
  // A level of the recursion takes 3½ integers a symbol and 8 a letter, and frees none. The levels
  // below the first have at most `length` symbols in all. Pages that go unused cost nothing.
  const integers = 16 * length + 8 * (largest + 1);
  const kernels = fastestKernels(stepsPerSymbol * length)(4 * integers);
  return kernels.sortSuffixes(symbols, largest + 1);
}

export class SuffixTree {
  constructor(
    readonly symbols: Symbols,
    readonly suffixes: Int32Array,
  ) {}

  /** The suffixes that begin with `pattern`. */
  range(pattern: ArrayLike<number>): IndexRange {
    let from = 0;
    let to = this.suffixes.length;
    while (from < to) {
      const middle = (from + to) >>> 1;
      const order = this.compare(middle, pattern);
      if (order < 0) from = middle + 1;
      else if (order > 0) to = middle;
      else {
        return {
          from: this.firstFrom(from, middle, pattern, 0),
          to: this.firstFrom(middle + 1, to, pattern, 1),
        };
      }
    }
    return { from, to };
  }

  /** The nodes with at least `tau` leaves, down to `deepestNode`. */
  heavyNodes(tau: number): IndexRange[] {
    const nodes: IndexRange[] = [];
    const visit = (node: IndexRange, depth: number): void => {
      if (depth === deepestNode) return;
      // A child with τ leaves cannot lie wholly between two probes τ apart.
      for (let probe = node.from + tau - 1; probe < node.to;) {
        const child = this.childAround(probe, node, depth);
        if (sizeOf(child) >= tau) {
          if (sizeOf(child) < sizeOf(node)) nodes.push(child);
          visit(child, depth + 1);
        }
        probe = child.to + tau - 1;
      }
    };
    visit({ from: 0, to: this.suffixes.length }, 0);
    return nodes;
  }

  /** Those suffixes of a node that have the same symbol at `depth` as the one at `rank`. */
  private childAround(rank: number, node: IndexRange, depth: number): IndexRange {
    const symbol = this.symbolAt(rank, depth);
    const firstAtLeast = (least: number, from: number, to: number): number => {
      while (from < to) {
        const middle = (from + to) >>> 1;
        if (this.symbolAt(middle, depth) < least) from = middle + 1;
        else to = middle;
      }
      return from;
    };
    return {
      from: firstAtLeast(symbol, node.from, rank),
      to: firstAtLeast(symbol + 1, rank + 1, node.to),
    };
  }

  /** -1 past the end of the text, which sorts first. */
  private symbolAt(rank: number, depth: number): number {
    const position = this.suffixes[rank] + depth;
    return position < this.symbols.length ? this.symbols[position] : -1;
  }

  /** The first rank in [from, to) whose comparison with `pattern` is at least `order`, or `to`. */
  private firstFrom(from: number, to: number, pattern: ArrayLike<number>, order: number): number {
    while (from < to) {
      const middle = (from + to) >>> 1;
      if (this.compare(middle, pattern) < order) from = middle + 1;
      else to = middle;
    }
    return from;
  }

  /** Negative if the suffix sorts before `pattern`, 0 if it begins with it, and else positive. */
  private compare(rank: number, pattern: ArrayLike<number>): number {
    const { symbols } = this;
    const start = this.suffixes[rank];
    const length = Math.min(pattern.length, symbols.length - start);
    for (let i = 0; i < length; i++) {
      const difference = symbols[start + i] - pattern[i];
      if (difference !== 0) return difference;
    }
    return length - pattern.length;
  }
}
