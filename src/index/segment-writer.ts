/**
 * The two ways to write a segment: from texts, and by merging others. Both hand its bytes to `write`
 * from first to last, so neither holds a whole segment.
 */
import { randomInt } from "node:crypto";
import { packSections } from "../base/sections";
import { dependsOnRaw, mostFolded } from "../text/fold";
import { Engine, type SegmentBytes } from "./engine";
import { columnsOf, type FileRow, FileTrait, type IndexedFile } from "./file-table";
import type { Contents, Segment } from "./segment";

/** The bytes are only valid during the call. */
export type WriteBytes = (bytes: Uint8Array) => void;

/** Code and prose have fewer. With room for that many at once, the sequence of words need not move. */
const wordsPerByte = 1 / 5;
const wordsPerMergeStep = 1 << 12;
/** As in `assembly/merger.ts`. */
const dropped = 0xffffffff;

/**
 * One for each thread, since fresh memory for every segment would pile up until it is collected.
 * Sharing it is safe, because a thread writes one segment at a time.
 */
let writingEngine: Engine | undefined;

/** What building and merging share: the records, the table of files, and the segment's end. */
class SegmentWriter {
  readonly engine = (writingEngine ??= new Engine());
  readonly records: number;
  private readonly salt = randomInt(2 ** 32);
  private readonly rows: FileRow[] = [];
  private readonly kept: Uint8Array<ArrayBuffer>[] = [];
  /** Where the next file starts. */
  private next = { firstWord: 0, rulersAddress: 0 };

  constructor(
    private readonly write: WriteBytes,
    sources?: SegmentBytes[],
  ) {
    this.engine.job = { sources, write, keep: (bytes) => this.kept.push(bytes) };
    this.records = this.engine.kernels.startWriting(this.salt);
  }

  get wordCount(): number {
    return this.next.firstWord;
  }

  /** Call it once the file's rulers are written. */
  addRow(file: IndexedFile, wordCount: number): void {
    this.rows.push({ ...file, ...this.next });
    this.next = { firstWord: this.wordCount + wordCount, rulersAddress: this.address };
  }

  finish(signaturesAddress: number): void {
    const { address, engine } = this;
    const [blocks, keys, keyEnds] = this.kept;
    const contents: Contents = [
      Uint32Array.of(signaturesAddress),
      new Uint32Array(blocks.buffer),
      keys,
      new Uint32Array(keyEnds.buffer),
      ...columnsOf(this.rows, this.next),
    ];
    engine.send(new Uint8Array(packSections(contents)));
    engine.kernels.writeLastRecord(this.records);
    this.write(new Uint8Array(Uint32Array.of(address, this.salt).buffer));
  }

  private get address(): number {
    return this.engine.kernels.nextAddress(this.records) >>> 0;
  }
}

/** Its memory is about three times the text, which may have up to 64 million words. */
export class SegmentBuilder {
  private readonly writer: SegmentWriter;
  private readonly builder: number;

  constructor(write: WriteBytes, expectedBytes = 0) {
    this.writer = new SegmentWriter(write);
    const { engine, records } = this.writer;
    this.builder = engine.kernels.newBuilder(records, expectedBytes * wordsPerByte);
  }

  /** `utf8` may have stray bytes. */
  addFile(file: IndexedFile, utf8: Buffer): void {
    const { writer, builder } = this;
    const { engine } = writer;
    let { traits } = file;
    engine.send(utf8);
    if (!engine.kernels.isInboxPlain()) {
      const text = utf8.toString();
      engine.send(Buffer.from(mostFolded(text)));
      if (dependsOnRaw(text)) traits |= FileTrait.dependsOnRaw;
    }
    traits |= engine.kernels.addFile(builder);
    writer.addRow({ ...file, traits }, engine.kernels.wordsAdded(builder) - writer.wordCount);
  }

  finish(): void {
    this.writer.finish(this.writer.engine.kernels.finishBuilding(this.builder));
  }
}

export interface MergeInput {
  segment: Segment;
  /** By file number, 1 for each file to keep. */
  isKept: Uint8Array;
}

/** Writes the kept files in the order of the inputs, and calls `beat` every now and then. */
export function mergeSegments(inputs: MergeInput[], write: WriteBytes, beat: () => void): void {
  const sources = inputs.map(({ segment }) => segment.bytes);
  const writer = new SegmentWriter(write, sources);
  const { kernels } = writer.engine;
  const merger = kernels.newMerger(writer.records);
  for (const [source, { segment, isKept }] of inputs.entries()) {
    const { files } = segment;
    const { stamps, sizes, traits, firstWords, rulerAddresses } = files;
    writer.engine.send(segment.blocks);
    const input = kernels.newMergeInput(merger, source, segment.salt);
    for (const [file, path] of files.paths().entries()) {
      if (file === 0 || isKept[file] !== isKept[file - 1]) {
        kernels.renumber(input, firstWords[file], isKept[file] ? writer.wordCount : dropped);
      }
      if (!isKept[file]) continue;
      const address = rulerAddresses[file];
      kernels.copyRecord(merger, input, address, rulerAddresses[file + 1] - address);
      const row = { path, stamp: stamps[file], size: sizes[file], traits: traits[file] };
      writer.addRow(
        { ...row, warning: files.warnings.get(file) },
        firstWords[file + 1] - firstWords[file],
      );
    }
    kernels.renumber(input, files.wordCount, dropped);
    beat();
  }
  while (kernels.mergeWords(merger, wordsPerMergeStep)) beat();
  writer.finish(kernels.finishMerging(merger));
}
