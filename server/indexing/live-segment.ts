/**
 * A segment, with the files that it still describes. It never changes, so a search can go on with
 * one while the index has moved on to another view of the same segment.
 */
import { firstAtLeast } from "../../src/base/bisect";
import { FileTrait, type FileTable } from "../../src/index/file-table";
import type { FileEntry } from "../files/catalog";
import { type Note, passedDocument, type Reading } from "../files/inputs";
import type { SegmentSize } from "./merge-policy";
import type { SegmentFile } from "./segment-file";

export class LiveSegment implements SegmentSize {
  readonly files: FileTable;
  readonly bytes: number = 0;
  readonly liveBytes: number = 0;
  readonly liveCount: number = 0;
  /** The live files that a search may have to read or pass over, whatever their words. */
  private readonly unusual: { entry: FileEntry; traits: number }[] = [];
  private readonly notesByReading = new Map<number, Note[]>();

  /** `entries` go by file number. */
  constructor(
    readonly file: SegmentFile,
    readonly entries: readonly (FileEntry | undefined)[],
  ) {
    this.files = file.segment.files;
    const { sizes, traits, count } = this.files;
    for (let number = 0; number < count; number++) {
      const entry = entries[number];
      this.bytes += sizes[number];
      if (!entry) continue;
      this.liveBytes += sizes[number];
      this.liveCount++;
      if (traits[number] > FileTrait.hasIdeographs)
        this.unusual.push({ entry, traits: traits[number] });
    }
  }

  /** Without the files that have changed, or that wait to be indexed anew. */
  refreshed(): LiveSegment {
    const isStale = (entry?: FileEntry): boolean =>
      entry !== undefined && entry.state !== "indexed";
    if (!this.entries.some(isStale)) return this;
    return new LiveSegment(
      this.file,
      this.entries.map((entry) => (isStale(entry) ? undefined : entry)),
    );
  }

  /** The live files that have one of `wanted` and none of `unwanted`. */
  withTraits(wanted: number, unwanted = 0): FileEntry[] {
    return this.unusual
      .filter(({ traits }) => traits & wanted && !(traits & unwanted))
      .map(({ entry }) => entry);
  }

  /** No live file in `[from, to)` has an earlier name. Undefined if there is none. */
  leastNameIn(from = 0, to = this.files.count): string | undefined {
    const { runStarts } = this.files;
    let least: string | undefined;
    for (let run = firstAtLeast(runStarts, from + 1); from < to; run++) {
      const end = Math.min(runStarts.at(run) ?? to, to);
      while (from < end && !this.entries[from]) from++;
      const name = from < end ? this.entries[from]?.name : undefined;
      if (name !== undefined && (least === undefined || name < least)) least = name;
      from = end;
    }
    return least;
  }

  /** What reading each file would have to say about it. */
  notes(reading: Reading): Note[] {
    const key = Number(reading.documents ?? false) + 2 * Number(reading.binaryAsText ?? false);
    const known = this.notesByReading.get(key);
    if (known) return known;
    const { passedOver, unbounded } = traitsUnder(reading);
    const notes = this.unusual
      .filter(({ traits }) => traits & passedOver)
      .map(({ entry: { name }, traits }): Note => {
        return traits & FileTrait.isDocument
          ? passedDocument(name)
          : { name, kind: "binary", reason: "it is binary" };
      });
    for (const [number, reason] of this.files.warnings) {
      const entry = this.entries[number];
      const isRead = !(this.files.traits[number] & (passedOver | unbounded));
      if (entry && isRead) notes.push({ name: entry.name, kind: "warning", reason });
    }
    this.notesByReading.set(key, notes);
    return notes;
  }
}

/** The traits of the files that a search leaves out, and of those whose text the index has not seen. */
export function traitsUnder({ documents, binaryAsText }: Reading): {
  passedOver: number;
  unbounded: number;
} {
  const { isBinary, isDocument, isUnextracted } = FileTrait;
  const other = isBinary | (documents ? 0 : isDocument);
  return {
    passedOver: binaryAsText ? 0 : other,
    unbounded: isUnextracted | (binaryAsText ? other : 0),
  };
}
