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

/** The suffixes of a range all begin with the same `depth` symbols. */
export interface SuffixNode extends IndexRange {
  depth: number;
}

export class SuffixTree {
  readonly root: SuffixNode;

  constructor(
    readonly symbols: Symbols,
    readonly suffixes: Int32Array,
  ) {
    this.root = { from: 0, to: suffixes.length, depth: 0 };
  }

  /** Those suffixes of `node` that go on with `pattern`. The range is empty if there are none. */
  descend(node: SuffixNode, pattern: ArrayLike<number>): SuffixNode {
    let { from, to } = node;
    while (from < to) {
      const middle = (from + to) >>> 1;
      const order = this.compare(middle, node.depth, pattern);
      if (order < 0) from = middle + 1;
      else if (order > 0) to = middle;
      else {
        from = this.firstFrom(from, middle, node.depth, pattern, 0);
        to = this.firstFrom(middle + 1, to, node.depth, pattern, 1);
        break;
      }
    }
    return { from, to, depth: node.depth + pattern.length };
  }

  /** The suffixes of `node`, split by their next symbol. One that ends here is left out. */
  children(node: SuffixNode): SuffixNode[] {
    const children: SuffixNode[] = [];
    for (let from = node.from; from < node.to;) {
      const child = this.childAround(from, { from, to: node.to, depth: node.depth });
      if (this.symbolAt(from, node.depth) >= 0) children.push(child);
      from = child.to;
    }
    return children;
  }

  /** The nodes with at least `tau` leaves, down to `deepestNode`. */
  heavyNodes(tau: number): IndexRange[] {
    const nodes: IndexRange[] = [];
    const visit = (node: SuffixNode): void => {
      if (node.depth === deepestNode) return;
      // A child with τ leaves cannot lie wholly between two probes τ apart.
      for (let probe = node.from + tau - 1; probe < node.to;) {
        const child = this.childAround(probe, node);
        if (sizeOf(child) >= tau) {
          if (sizeOf(child) < sizeOf(node)) nodes.push(child);
          visit(child);
        }
        probe = child.to + tau - 1;
      }
    };
    visit(this.root);
    return nodes;
  }

  /** Those suffixes of a node that have the same next symbol as the one at `rank`. */
  private childAround(rank: number, node: SuffixNode): SuffixNode {
    const { depth } = node;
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
      depth: depth + 1,
    };
  }

  /** -1 past the end of the text, which sorts first. */
  private symbolAt(rank: number, depth: number): number {
    const position = this.suffixes[rank] + depth;
    return position < this.symbols.length ? this.symbols[position] : -1;
  }

  /** The first rank in [from, to) whose comparison with `pattern` is at least `order`, or `to`. */
  private firstFrom(
    from: number,
    to: number,
    depth: number,
    pattern: ArrayLike<number>,
    order: number,
  ): number {
    while (from < to) {
      const middle = (from + to) >>> 1;
      if (this.compare(middle, depth, pattern) < order) from = middle + 1;
      else to = middle;
    }
    return from;
  }

  /** Negative if the suffix from `depth` on sorts before `pattern`, 0 if it begins with it. */
  private compare(rank: number, depth: number, pattern: ArrayLike<number>): number {
    const { symbols } = this;
    const start = this.suffixes[rank] + depth;
    const length = Math.min(pattern.length, symbols.length - start);
    for (let i = 0; i < length; i++) {
      const difference = symbols[start + i] - pattern[i];
      if (difference !== 0) return difference;
    }
    return length - pattern.length;
  }
}
