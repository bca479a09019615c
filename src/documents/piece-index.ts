/**
 * The snippet index of one piece of a document.
 *
 * It indexes folded text, one symbol a character. A symbol also says whether a word goes on before
 * it and after it, so a whole word is one suffix-array range and a substring at most two.
 */
import type { CharacterIndex, Offset } from "../model/coordinates";
import type { BlockIndex } from "../search/source";
import { type SuffixRange, SymbolIndex } from "../oracle/snippets/symbol-index";
import type { SuffixNode } from "../oracle/snippets/suffix-tree";
import { sorted } from "../oracle/structures/sorting";
import { bisect, countAtMost } from "../base/bisect";
import { type Edges, joining, joinsAt, joinsBefore, kindOf } from "../text/characters";

/** An index covers this much of the next piece too, so that it sees the matches across the seam. */
export const overhang = 256;

const goesOnAfter = 1;
const goesOnBefore = 2;

/** A piece is `text[from, to)`. The rest is the character before it, the overhang, and one more. */
export interface PieceText {
  text: string;
  from: Offset;
  to: Offset;
}

/** What a worker hands over. */
export interface PieceIndexData {
  buffer: ArrayBuffer;
  /** Each character's symbol. One that joins words has four, from this one on. */
  alphabet: Map<number, number>;
  /** The positions of the characters that take two UTF-16 units. */
  astral: Int32Array;
  length: number;
}

export function buildPieceIndex({ text, from, to }: PieceText, epsilon: number): PieceIndexData {
  const end = Math.min(to + overhang, text.length);
  const alphabet = new Map<number, number>();
  // The same as `alphabet`, plus one, in a form that is faster to ask.
  const known = new Int32Array(0x110000);
  const symbols = new Uint32Array(end - from);
  const astral: number[] = [];
  let symbolCount = 0;
  let count = 0;
  let isInRun = joinsBefore(text, from);
  let offset = from;
  for (; offset < end; offset++) {
    const codePoint = text.codePointAt(offset) ?? 0;
    const joins = kindOf(codePoint) === joining;
    if (known[codePoint] === 0) {
      alphabet.set(codePoint, symbolCount);
      known[codePoint] = symbolCount + 1;
      symbolCount += joins ? 4 : 1;
    }
    symbols[count] = known[codePoint] - 1;
    if (joins && isInRun) {
      symbols[count] += goesOnBefore;
      if (count > 0) symbols[count - 1] += goesOnAfter;
    }
    if (codePoint > 0xffff) {
      astral.push(count);
      offset++;
    }
    isInRun = joins;
    count++;
  }
  if (count > 0 && isInRun && joinsAt(text, offset)) symbols[count - 1] += goesOnAfter;

  const Narrowest =
    symbolCount <= 256 ? Uint8Array : symbolCount <= 65536 ? Uint16Array : Uint32Array;
  const { buffer } = SymbolIndex.build(new Narrowest(symbols.subarray(0, count)), { epsilon });
  return { buffer, alphabet, astral: Int32Array.from(astral), length: to - from };
}

/** A literal as one index knows it. */
export interface Pattern {
  /** Its symbols, in each of the ways that it may stand to the words round it. */
  spellings: number[][];
  /** The occurrences of those spellings that have any, the overhang's included. */
  nodes: SuffixNode[];
  /** The same occurrences, with neighbouring nodes joined. */
  ranges: SuffixRange[];
}

/** What a walk from one pattern to another has learnt. */
export interface Walk {
  /** No gap from the first pattern to the second is smaller. */
  bound: number;
  /** The two starts of a pair whose gap is `bound`, if the walk came to one. */
  starts?: [Offset, Offset];
}

/** Offsets count UTF-16 units from the piece's start. */
export class PieceIndex implements BlockIndex {
  private readonly symbols: SymbolIndex;

  constructor(private readonly data: PieceIndexData) {
    this.symbols = new SymbolIndex(data.buffer);
  }

  get byteLength(): number {
    return this.data.buffer.byteLength + this.data.astral.byteLength;
  }

  startsOf(folded: string, edges: Edges): Int32Array | undefined {
    if (folded.length === 0 || folded.length > overhang) return undefined;
    const starts = this.starts(this.patternOf(folded, edges).ranges);
    return starts.subarray(0, countAtMost(starts, this.data.length - 1));
  }

  /** Looks up a text that is not empty. */
  patternOf(folded: string, edges: Edges): Pattern {
    const { tree } = this.symbols;
    const found: Pattern = { spellings: [], nodes: [], ranges: [] };
    for (const spelling of this.spellingsOf(folded, edges)) {
      const node = tree.descend(tree.root, spelling);
      if (node.from === node.to) continue;
      found.spellings.push(spelling);
      found.nodes.push(node);
      const last = found.ranges.at(-1);
      if (last?.to === node.from) last.to = node.to;
      else found.ranges.push({ from: node.from, to: node.to });
    }
    return found;
  }

  /**
   * Looks for `second` right after `first`, then one character after it, and so on, by walking down
   * the suffix tree. That costs a step for each different text that follows `first`, however often
   * it occurs. The walk ends at a pair, at a gap of `limit`, or once it has taken `steps`.
   */
  walk(first: Pattern, second: Pattern, limit: number, steps: number): Walk {
    const { tree } = this.symbols;
    let level = first.nodes;
    for (let gap = 0; ; gap++) {
      for (const node of level) {
        for (const spelling of second.spellings) {
          const { from, to } = tree.descend(node, spelling);
          if (from === to) continue;
          const start = tree.suffixes[from];
          return { bound: gap, starts: [this.offsetOf(start), this.offsetOf(start + node.depth)] };
        }
      }
      if (gap + 1 >= limit) return { bound: gap + 1 };
      const next: SuffixNode[] = [];
      for (const node of level) {
        if (next.length > steps) return { bound: gap + 1 };
        next.push(...tree.children(node));
      }
      if (next.length === 0) return { bound: Infinity };
      steps -= next.length;
      level = next;
    }
  }

  starts(ranges: SuffixRange[]): Int32Array {
    const [first = new Int32Array(0), second] = ranges.map((range) =>
      this.symbols.positions(range),
    );
    const positions = ranges.length < 2 ? first : this.union(first, second);
    return this.data.astral.length === 0 ? positions : positions.map((at) => this.offsetOf(at));
  }

  /** The first start at or after `offset`, or Infinity. */
  next(ranges: SuffixRange[], offset: Offset): Offset {
    const position = this.positionOf(Math.max(offset, 0));
    const found = ranges.map((range) => this.symbols.successor(range, position));
    return this.offsetOf(Math.min(...found.filter((at) => at >= 0)));
  }

  /** The last start before `offset`, or -Infinity. */
  previous(ranges: SuffixRange[], offset: Offset): Offset {
    if (offset <= 0) return -Infinity;
    const position = this.positionOf(offset) - 1;
    const found = ranges.map((range) => this.symbols.predecessor(range, position));
    return this.offsetOf(Math.max(...found.filter((at) => at >= 0)));
  }

  /** The oracle's two starts, and how few characters any two starts could be apart. */
  closest(
    a: SuffixRange,
    b: SuffixRange,
  ): { a: Offset; b: Offset; lowerBound: number } | undefined {
    const pair = this.symbols.closest(a, b);
    return (
      pair && { a: this.offsetOf(pair.a), b: this.offsetOf(pair.b), lowerBound: pair.lowerBound }
    );
  }

  /** In the order of the suffix array. There are none if the piece lacks one of the characters. */
  private spellingsOf(folded: string, edges: Edges): number[][] {
    const symbols: number[] = [];
    let isInRun = false;
    for (let offset = 0; offset < folded.length; offset++) {
      const codePoint = folded.codePointAt(offset) ?? 0;
      if (codePoint > 0xffff) offset++;
      const symbol = this.data.alphabet.get(codePoint);
      if (symbol === undefined) return [];
      const joins = kindOf(codePoint) === joining;
      if (joins && isInRun) symbols[symbols.length - 1] += goesOnAfter;
      symbols.push(joins && isInRun ? symbol + goesOnBefore : symbol);
      isInRun = joins;
    }
    const spellings = [symbols];
    if (!edges.start && joinsAt(folded, 0))
      spellings.push(symbols.with(0, symbols[0] + goesOnBefore));
    if (edges.end || !isInRun) return spellings;
    return spellings.flatMap((one) => [one, one.with(-1, one[one.length - 1] + goesOnAfter)]);
  }

  private union(a: Int32Array, b: Int32Array): Int32Array {
    const both = new Int32Array(a.length + b.length);
    both.set(a);
    both.set(b, a.length);
    return sorted(both, this.symbols.symbols.length);
  }

  private offsetOf(position: CharacterIndex): Offset {
    return position + countAtMost(this.data.astral, position - 1);
  }

  /** How many characters start before `offset`. */
  private positionOf(offset: Offset): CharacterIndex {
    const { astral } = this.data;
    return offset - bisect(astral.length, (index) => astral[index] + index + 2 <= offset);
  }
}
