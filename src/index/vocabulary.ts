/**
 * A segment's distinct words, folded and in UTF-8, searchable by any part of a word.
 *
 * Words stand in the order they were first seen, which puts frequent ones first and similar
 * identifiers together. They are stored in blocks, as `word-block.ts` lays out.
 *
 * Each block has a 1,024-bit signature of its words' trigrams, so a search reads few blocks. The
 * signatures are stored transposed, one row a bit, so a pattern's rows are simply ANDed.
 */
import { lowestBit } from "../base/bits";
import type { Edges } from "../text/characters";
import { BlockSearch, blockWords, padding, type WordHit, writeEntry } from "./word-block";
import type { WordTable } from "./word-table";

const signatureBitsLog = 10;
/** Stands before and after each word in its trigrams. */
const wordEdge = 0x0a;

/** The entries, each block's offset in them, each block's offset in the postings, the signatures. */
export type VocabularyParts = [Uint8Array, Int32Array, Int32Array, Int32Array];

export function buildVocabulary(words: WordTable, postingSizes: Int32Array): VocabularyParts {
  const blockCount = Math.ceil(words.count / blockWords);
  const rowLength = Math.ceil(blockCount / 32);
  const entries = new Uint8Array(words.byteCount + 15 * words.count + padding);
  const entryStarts = new Int32Array(blockCount + 1);
  const postingStarts = new Int32Array(blockCount + 1);
  const signatures = new Int32Array(rowLength << signatureBitsLog);
  let end = 0;
  let postingEnd = 0;
  let previous: Uint8Array = new Uint8Array(0);
  for (let number = 0; number < words.count; number++) {
    const block = Math.floor(number / blockWords);
    const word = words.word(number);
    const mostShared = number % blockWords === 0 ? 0 : Math.min(word.length, previous.length);
    let shared = 0;
    while (shared < mostShared && word[shared] === previous[shared]) shared++;
    end = writeEntry(entries, end, word, shared, postingSizes[number]);
    entryStarts[block + 1] = end;
    postingStarts[block + 1] = postingEnd += postingSizes[number];

    for (let at = Math.max(shared, 1); at <= word.length; at++) {
      const bit = trigramBit(
        at < 2 ? wordEdge : word[at - 2],
        word[at - 1],
        at < word.length ? word[at] : wordEdge,
      );
      signatures[bit * rowLength + (block >> 5)] |= 1 << block;
    }
    previous = word;
  }
  return [entries.subarray(0, end + padding), entryStarts, postingStarts, signatures];
}

function trigramBit(first: number, second: number, third: number): number {
  return Math.imul((first << 16) | (second << 8) | third, 0x9e3779b1) >>> (32 - signatureBitsLog);
}

/** Part of a word, prepared once for all segments. */
export class WordPattern {
  readonly bytes: Uint8Array;
  readonly signatureBits: number[] = [];

  /** `edges` says which ends of `folded` must be the word's own. */
  constructor(
    folded: string,
    readonly edges: Edges,
  ) {
    this.bytes = Buffer.from(folded);
    const edge = (isWanted: boolean): number[] => (isWanted ? [wordEdge] : []);
    const padded = [...edge(edges.start), ...this.bytes, ...edge(edges.end)];
    for (let at = 2; at < padded.length; at++) {
      this.signatureBits.push(trigramBit(padded[at - 2], padded[at - 1], padded[at]));
    }
  }
}

export class Vocabulary {
  constructor(private readonly parts: VocabularyParts) {}

  /** Every place where the pattern stands, or undefined if listing them exceeds `budget`. */
  find(pattern: WordPattern, budget: number): WordHit[] | undefined {
    const [entries, entryStarts, postingStarts, signatures] = this.parts;
    const blockCount = entryStarts.length - 1;
    const rowLength = signatures.length >> signatureBitsLog;
    const isWholeWord = pattern.edges.start && pattern.edges.end;
    const search = new BlockSearch(entries, pattern.bytes, pattern.edges, budget);
    const { hits } = search;
    for (let column = 0; column < rowLength; column++) {
      let blocks = -1;
      for (const bit of pattern.signatureBits) blocks &= signatures[bit * rowLength + column];
      for (; blocks !== 0; blocks &= blocks - 1) {
        const block = 32 * column + lowestBit(blocks);
        if (block >= blockCount) break;
        search.search(entryStarts[block], entryStarts[block + 1], postingStarts[block]);
        if (isWholeWord && hits.length > 0) return hits;
        if (search.budget < 0) return undefined;
      }
    }
    return hits;
  }
}
