/**
 * An immutable index of some files: which words they hold, and where. It stays on disk, and only its
 * table of contents is kept in memory.
 *
 *     records  each file's rulers                      assembly/rulers.ts
 *     records  vocabulary blocks and long postings     assembly/vocabulary.ts, assembly/postings.ts
 *     records  the blocks' signatures
 *     record   the table of contents: `Contents`, as sections
 *     uint32   the address of that record
 *     uint32   the salt of all checksums               assembly/records.ts
 */
import { unpackSections } from "../base/sections";
import { DamagedSegmentError, Engine, type SegmentBytes } from "./engine";
import { type FileColumns, FileTable } from "./file-table";

export type Contents = [
  signaturesAddress: Uint32Array,
  /** Each vocabulary block's address and length. */
  blocks: Uint32Array,
  /** For each block a key, which sorts after the words before it, and not after its own. */
  keys: Uint8Array,
  keyEnds: Uint32Array,
  ...FileColumns,
];

const trailerBytes = 8;
const checksumBytes = 4;
/** A trailer that asks for more is damaged. */
const largestContents = 1 << 28;

export class Segment {
  readonly files: FileTable;
  readonly salt: number;
  readonly blocks: Uint32Array;
  readonly signaturesAddress: number;
  private readonly keys: Uint8Array;
  private readonly keyEnds: Uint32Array;

  /** Throws a `DamagedSegmentError`, as does any later use that meets damage. */
  constructor(readonly bytes: SegmentBytes) {
    const trailer = new Uint32Array(2);
    const end = bytes.length - trailerBytes;
    const hasTrailer = end > 0 && bytes.read(new Uint8Array(trailer.buffer), end);
    const [address, salt] = trailer;
    const length = end - address;
    if (!hasTrailer || length < checksumBytes || length > largestContents) {
      throw new DamagedSegmentError(0);
    }
    const engine = Engine.borrow({ sources: [bytes] });
    const record = engine.kernels.readRecord(salt, address, length);
    const { buffer } = engine.bytesAt(record, length - checksumBytes).slice();
    engine.giveBack();

    const [signatures, blocks, keys, keyEnds, ...columns] = unpackSections(buffer) as Contents;
    this.files = new FileTable(columns);
    this.salt = salt;
    this.blocks = blocks;
    this.signaturesAddress = signatures[0];
    this.keys = keys;
    this.keyEnds = keyEnds;
  }

  get blockCount(): number {
    return this.keyEnds.length;
  }

  /** The blocks `[from, to)` that can hold `word`, or with `isPrefix` any word that begins so. */
  blocksFor(word: Uint8Array, isPrefix: boolean): [from: number, to: number] {
    const to = this.countKeysUpTo(word);
    // No byte of UTF-8 is 0xff.
    return [Math.max(to - 1, 0), isPrefix ? this.countKeysUpTo(Uint8Array.of(...word, 0xff)) : to];
  }

  private countKeysUpTo(word: Uint8Array): number {
    const { keys, keyEnds } = this;
    let low = 0;
    for (let high = keyEnds.length; low < high;) {
      const middle = (low + high) >> 1;
      const end = keyEnds[middle];
      let at = middle > 0 ? keyEnds[middle - 1] : 0;
      let shared = 0;
      for (; at < end && shared < word.length && keys[at] === word[shared]; at++) shared++;
      if (at === end || (shared < word.length && keys[at] < word[shared])) low = middle + 1;
      else high = middle;
    }
    return low;
  }
}
