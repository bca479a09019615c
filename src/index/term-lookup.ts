/** Looks terms up in one segment's vocabulary, and leaves what it finds in the engine's memory. */
import type { Interruptible } from "../base/interruptible";
import type { Engine } from "./engine";
import type { Segment } from "./segment";
import type { WordPart, WordSequence, WordTerm } from "./word-terms";

/** `common`: so frequent that listing it would cost more than reading the files that it rules out. */
type Unlisted = "absent" | "common";

/** A `WordPattern` in the engine, with how many places it has. */
interface FoundPart {
  address: number;
  count: number;
}

interface FoundSequence {
  patterns: FoundPart[];
  lastLength: number;
  /** False if only its rarest part is listed. */
  isWhole: boolean;
}

export interface FoundTerm extends Omit<WordTerm, "sequences"> {
  sequences: FoundSequence[];
  /** It has no more matches than this. */
  count: number;
}

/** Part of a word is common past this share of a segment's words, held between these two counts. */
const common = { share: 1 / 6, least: 1 << 14, most: 1 << 22 };
/** Even with no signature to rule any out, so many blocks take only a few milliseconds. */
const blocksPerStep = 1 << 13;

export class TermLookup {
  /** The engine's `PatternScratch`. */
  readonly scratch: number;

  constructor(
    readonly engine: Engine,
    readonly segment: Segment,
  ) {
    this.scratch = engine.kernels.startSearch(segment.salt);
  }

  *find(term: WordTerm): Interruptible<FoundTerm | Unlisted> {
    const sequences: FoundSequence[] = [];
    for (const sequence of term.sequences) {
      const found = yield* this.findSequence(sequence);
      if (found === "common") return found;
      if (found !== "absent") sequences.push(found);
    }
    if (sequences.length === 0) return "absent";
    const overshoot = sequences.every(({ isWhole }) => isWhole) ? term.overshoot : undefined;
    const count = sequences.reduce((sum, { patterns }) => sum + rarest(patterns).count, 0);
    return { ...term, sequences, overshoot, count };
  }

  /** Reads a term's postings, and returns the engine's `Term`. */
  open({ sequences, overshoot }: FoundTerm, bounds: number, isMeasured: boolean): number {
    const { kernels } = this.engine;
    const { start = false, end = false } = overshoot?.fills ?? {};
    const term = kernels.newTerm(bounds, isMeasured, start, end);
    for (const { patterns, lastLength } of sequences) {
      const sequence = kernels.newSequence(term, lastLength);
      for (const { address } of patterns) {
        kernels.addPattern(sequence, address, this.segment.files.wordCount);
      }
    }
    return term;
  }

  private *findSequence({
    parts,
    lastLength,
  }: WordSequence): Interruptible<FoundSequence | Unlisted> {
    const patterns: FoundPart[] = [];
    // The parts of one sequence share one allowance, so that a long phrase takes no more memory.
    let allowance = Math.min(
      Math.max(Math.floor(this.segment.files.wordCount * common.share), common.least),
      common.most,
    );
    for (const part of parts) {
      const found = yield* this.findPart(part, allowance);
      if (found.count === 0) return "absent";
      if (found.count < 0) continue;
      patterns.push(found);
      allowance -= found.count;
    }
    if (patterns.length === 0) return "common";
    const isWhole = patterns.length === parts.length;
    return { patterns: isWhole ? patterns : [rarest(patterns)], lastLength, isWhole };
  }

  /** The count is negative if there are more places than `allowance`. */
  private *findPart({ bytes, start, end }: WordPart, allowance: number): Interruptible<FoundPart> {
    const { engine, segment } = this;
    const { kernels } = engine;
    engine.send(bytes);
    const address = kernels.newPattern(this.scratch, start, end, allowance);
    if (!start) kernels.consultSignatures(address, segment.signaturesAddress, segment.blockCount);
    const [from, to] = start ? segment.blocksFor(bytes, !end) : [0, segment.blockCount];
    let count = 0;
    for (let first = from; first < to && count >= 0; first += blocksPerStep) {
      if (first > from) yield;
      engine.send(segment.blocks.subarray(2 * first, 2 * Math.min(first + blocksPerStep, to)));
      count = kernels.searchBlocks(address, first);
    }
    return { address, count };
  }
}

function rarest(patterns: FoundPart[]): FoundPart {
  return patterns.reduce((best, one) => (one.count < best.count ? one : best));
}
