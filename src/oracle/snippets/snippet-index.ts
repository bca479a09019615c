/**
 * The library's face of the paper's snippet index: strings go in, and `SymbolIndex` does the work.
 *
 *     new SnippetIndex("abracadabra").closest("c", "bra"); // { distance: 3, a: 4, b: 1 }
 */
import { type OracleOptions, show } from "../arguments";
import { type ClosestPair, pairOf } from "../pair";
import { type SuffixRange, SymbolIndex } from "./symbol-index";

/**
 * Finds the closest occurrences of any two patterns in a text. The text is taken exactly as given,
 * and positions count UTF-16 code units, as `String.prototype.indexOf` does.
 */
export class SnippetIndex {
  private readonly index: SymbolIndex;

  constructor(text: string, options: OracleOptions = {}) {
    const units = codeUnits("text", text);
    const fitsBytes = !/[\u0100-\uffff]/.test(text);
    this.index = SymbolIndex.build(fitsBytes ? new Uint8Array(units) : units, options);
  }

  /** The τ in use, whether given or chosen. */
  get tau(): number {
    return this.index.tau;
  }

  /** The memory that the index holds, with its copy of the text. */
  get byteLength(): number {
    return this.index.buffer.byteLength;
  }

  /**
   * A start of each pattern, at most `1 + epsilon` times as far apart as the closest two, or
   * `undefined` if a pattern does not occur. Occurrences may overlap, and even coincide.
   */
  closest(patternA: string, patternB: string): ClosestPair | undefined {
    const a = this.find("patternA", patternA);
    const b = this.find("patternB", patternB);
    const pair = this.index.closest(a, b);
    return pair && pairOf(pair.a, pair.b);
  }

  private find(name: string, pattern: string): SuffixRange {
    if (pattern === "") throw new RangeError(`${name} must not be empty.`);
    return this.index.range(codeUnits(name, pattern));
  }
}

function codeUnits(name: string, text: unknown): Uint16Array {
  if (typeof text !== "string") {
    throw new TypeError(`${name} must be a string, but is ${show(text)}.`);
  }
  const units = new Uint16Array(text.length);
  for (let i = 0; i < units.length; i++) units[i] = text.charCodeAt(i);
  return units;
}
