/**
 * The paper's snippet index over any symbols: a suffix array, whose ranges are the colours of a
 * hierarchy oracle. Everything lies in one buffer, so a worker can build it and hand it over.
 */
import { checkOptions, type OracleOptions } from "../arguments";
import type { IndexRange } from "../blocks";
import type { BoundedPair } from "../pair";
import { buildRangeOracle, RangeOracle, type RangeOracleParts } from "../range-oracle";
import { packSections, unpackSections } from "../../base/sections";
import { sorted } from "../structures/sorting";
import { suffixArray, SuffixTree, type Symbols } from "./suffix-tree";

export type { Symbols };

/** Ranks [from, to) of the suffix array. */
export type SuffixRange = IndexRange;

export class SymbolIndex {
  /** A view of the indexed symbols. */
  readonly symbols: Symbols;
  readonly tree: SuffixTree;
  private readonly oracle: RangeOracle;

  static build(symbols: Symbols, options: OracleOptions = {}): SymbolIndex {
    const settings = checkOptions(options);
    const tree = new SuffixTree(symbols, suffixArray(symbols));
    const largest = Math.max(symbols.length - 1, 0);
    const parts = buildRangeOracle(tree.suffixes, largest, (tau) => tree.heavyNodes(tau), settings);
    return new SymbolIndex(packSections([symbols, ...parts]));
  }

  /** Opens the `buffer` of an index that was built before, without copying it. */
  constructor(readonly buffer: ArrayBuffer) {
    const [symbols, ...parts] = unpackSections(buffer) as [Symbols, ...RangeOracleParts];
    this.symbols = symbols;
    this.oracle = new RangeOracle(parts);
    this.tree = new SuffixTree(symbols, this.oracle.points);
  }

  get tau(): number {
    return this.oracle.tau;
  }

  /** The occurrences of `pattern`: an empty range if it has none. */
  range(pattern: ArrayLike<number>): SuffixRange {
    return this.tree.descend(this.tree.root, pattern);
  }

  /** Where the occurrences start, in ascending order. */
  positions({ from, to }: SuffixRange): Int32Array {
    return sorted(this.oracle.points.subarray(from, to), this.symbols.length);
  }

  /** The last start at or before `position`, or -1. */
  predecessor(range: SuffixRange, position: number): number {
    return this.oracle.predecessor(range, position);
  }

  /** The first start at or after `position`, or -1. */
  successor(range: SuffixRange, position: number): number {
    return this.oracle.successor(range, position);
  }

  /** A start in each range, within the ε bound of the closest two; `undefined` if one is empty. */
  closest(a: SuffixRange, b: SuffixRange): BoundedPair | undefined {
    return this.oracle.closest(a, b);
  }
}
