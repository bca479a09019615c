/**
 * The files of a segment, in columns, so that opening it parses nothing.
 *
 * The files' words are numbered in one sequence. So postings need no file numbers, and a word's file
 * is the last one that starts at or before it.
 */
import type { WordNumber } from "../model/coordinates";

/** What a search has to know about a file besides its words. `assembly/builder.ts` sets the first two. */
export const FileTrait = {
  /** It has characters that are words by themselves. */
  hasIdeographs: 1,
  /** The segment lacks its words, so any search that covers it has to read it. */
  isUnindexed: 2,
  /** As it is written, it has other offsets or other words than the index has. */
  dependsOnRaw: 4,
  isBinary: 8,
  /** Only the documents switch covers it. */
  isDocument: 16,
  /** A document that nobody has tried to extract for the index. */
  isUnextracted: 32,
} as const;

export interface IndexedFile {
  /** Relative to its folder. */
  path: string;
  /** Of the state that was indexed. */
  stamp: number;
  size: number;
  /** A sum of `FileTrait`s. */
  traits: number;
  /** What a search that covers the file must say about it, whether it reads the file or not. */
  warning?: string;
}

/** An `IndexedFile` with its place in a segment. */
export interface FileRow extends IndexedFile {
  firstWord: WordNumber;
  rulersAddress: number;
}

export type FileColumns = [
  paths: Uint8Array,
  stamps: Float64Array,
  sizes: Float64Array,
  traits: Uint8Array,
  firstWords: Uint32Array,
  rulerAddresses: Uint32Array,
  runStarts: Uint32Array,
  /** JSON: each warning, with the numbers of its files. */
  warnings: Uint8Array,
];

/** No path holds this. */
const pathEnd = "\0";

/** `end` says where a further file would start. */
export function columnsOf(
  rows: FileRow[],
  end: Pick<FileRow, "firstWord" | "rulersAddress">,
): FileColumns {
  const places = [...rows, end];
  const warnings = new Map<string, number[]>();
  for (const [file, { warning }] of rows.entries()) {
    if (warning === undefined) continue;
    if (!warnings.get(warning)?.push(file)) warnings.set(warning, [file]);
  }
  return [
    Buffer.from(rows.map(({ path }) => path + pathEnd).join("")),
    Float64Array.from(rows, ({ stamp }) => stamp),
    Float64Array.from(rows, ({ size }) => size),
    Uint8Array.from(rows, ({ traits }) => traits),
    Uint32Array.from(places, ({ firstWord }) => firstWord),
    Uint32Array.from(places, ({ rulersAddress }) => rulersAddress),
    Uint32Array.from(rows.keys()).filter((at) => at === 0 || rows[at].path < rows[at - 1].path),
    Buffer.from(JSON.stringify([...warnings])),
  ];
}

export class FileTable {
  readonly stamps: Float64Array;
  readonly sizes: Float64Array;
  readonly traits: Uint8Array;
  /** This and the next have one more item than there are files. */
  readonly firstWords: Uint32Array;
  readonly rulerAddresses: Uint32Array;
  /** Paths ascend from each of these files up to the next. Merging changed files adds such runs. */
  readonly runStarts: Uint32Array;
  /** By file number. */
  readonly warnings = new Map<number, string>();
  private readonly pathBytes: Uint8Array;

  constructor(columns: FileColumns) {
    let warnings;
    [
      this.pathBytes,
      this.stamps,
      this.sizes,
      this.traits,
      this.firstWords,
      this.rulerAddresses,
      this.runStarts,
      warnings,
    ] = columns;
    for (const [warning, files] of JSON.parse(textOf(warnings)) as [string, number[]][]) {
      for (const file of files) this.warnings.set(file, warning);
    }
  }

  get count(): number {
    return this.traits.length;
  }

  get wordCount(): number {
    return this.firstWords[this.count];
  }

  /** The paths and stamps in runs of at most `length` files. Each path ends in NUL. */
  *runsOf(length: number): Generator<{ first: number; paths: string; stamps: Float64Array }> {
    const { pathBytes, count } = this;
    for (let first = 0, from = 0, to = 0; first < count; first += length, from = to) {
      const stamps = this.stamps.slice(first, first + length);
      for (let left = stamps.length; left > 0; left--) to = pathBytes.indexOf(0, to) + 1;
      yield { first, stamps, paths: textOf(pathBytes.subarray(from, to)) };
    }
  }

  /** Decodes them anew, so that nobody pays for keeping the strings. */
  paths(): string[] {
    return textOf(this.pathBytes).split(pathEnd, this.count);
  }
}

function textOf({ buffer, byteOffset, length }: Uint8Array): string {
  return Buffer.from(buffer, byteOffset, length).toString();
}
