/** A folder's index segments: which files each still describes, and when to build or retire one. */
import { Segment } from "../../src/index/segment";
import type { Catalog, FileEntry } from "../files/catalog";
import { compareNames, guessed, type Note } from "../files/inputs";
import { nameIn, pathIn } from "../files/paths";
import { concurrently, concurrency, type Workers } from "../workers/pool";
import { clearCacheFolder, discard, pruneCache, type StoredSegment } from "./cache";
import type { indexTasks } from "./tasks";

/** A segment, and which of its files it still describes. */
export interface LiveSegment {
  segment: Segment;
  /** Files are numbered in the order of their names, and this is the first. */
  firstName: string;
  /** By file number. A file counts while its entry's state is `indexed`. */
  entries: (FileEntry | undefined)[];
  /** Those whose encoding was guessed. */
  guessed: FileEntry[];
  /** The text it was built from. */
  bytes: number;
  cacheFile?: string;
}

/** Text to a segment. Larger ones repeat less vocabulary; smaller ones need less memory to build. */
const segmentBytes = 16 << 20;
/** Indexing holds a file in memory whole. Larger ones are streamed by every search instead. */
const largestIndexed = 32 << 20;
/** Past this, the rest of a folder is scanned. */
const largestIndex = 2 ** 30;
/** Saves leave small segments behind. When there are more than this, they are built as one. */
const mostSmallSegments = 8;

export interface IndexPlace {
  root: string;
  encoding?: string;
  cacheFolder?: string;
}

/** What an index needs from the layers above it. */
export interface IndexHost {
  indexers: Pick<Workers<typeof indexTasks>, "run">;
  cacheDir?: string;
  onChange: () => void;
}

/** The word index of one folder. Files that it does not cover are scanned, so it is never wrong. */
export class FolderIndex {
  /** In the order of their names, so that a search that has enough perfect results can stop. */
  segments: LiveSegment[] = [];

  constructor(
    private readonly place: IndexPlace,
    private readonly catalog: Catalog,
    private readonly host: IndexHost,
  ) {}

  get byteLength(): number {
    return this.segments.reduce((sum, { segment }) => sum + segment.buffer.byteLength, 0);
  }

  /** Takes on cached segments for the files that have not changed since. */
  restore(stored: StoredSegment[]): void {
    // Largest first, so that where two windows indexed the same files, fewer segments are used.
    for (const one of stored.toSorted((a, b) => b.files.length - a.files.length)) {
      this.adopt(one, (name, stamp) => {
        const entry = this.catalog.files.get(name);
        return entry?.stamp === stamp ? entry : undefined;
      });
    }
  }

  /** Each file once, however the index changes while a search goes through them. */
  snapshot(): { unindexed: FileEntry[]; segments: LiveSegment[] } {
    const unindexed: FileEntry[] = [];
    for (const entry of this.catalog.files.values()) {
      if (entry.state !== "indexed") unindexed.push(entry);
    }
    const segments = this.segments.map((live) => ({
      ...live,
      entries: live.entries.map((entry) => (entry?.state === "indexed" ? entry : undefined)),
    }));
    return { unindexed, segments };
  }

  /** The indexed files whose encoding was guessed. */
  notes(): Note[] {
    return this.segments
      .flatMap((segment) => segment.guessed)
      .filter(({ state }) => state === "indexed")
      .map(({ name }) => guessed(name));
  }

  waiting(): FileEntry[] {
    if (this.byteLength >= largestIndex) return [];
    const entries = [...this.catalog.files.values()];
    return entries.filter(({ state, size }) => state === "waiting" && size <= largestIndexed);
  }

  /** Indexes the waiting files. It starts no segment after `deadline`. */
  async build(signal: AbortSignal, deadline = Infinity): Promise<void> {
    const queue = this.waiting().sort((a, b) => compareNames(b.name, a.name));
    if (queue.length === 0) return;
    // Even shares, so that the threads finish together.
    const total = queue.reduce((sum, { size }) => sum + size, 0);
    const rounds = Math.ceil(total / (concurrency * segmentBytes));
    const share = total < segmentBytes / 4 ? Infinity : total / (concurrency * rounds);
    const nextBatch = (): FileEntry[] | undefined => {
      if (performance.now() > deadline || this.byteLength >= largestIndex) return undefined;
      const batch: FileEntry[] = [];
      for (let bytes = 0, entry; bytes < share && (entry = queue.pop()); bytes += entry.size) {
        if (entry.state === "waiting") batch.push(entry);
      }
      return batch.length > 0 ? batch : queue.length > 0 ? nextBatch() : undefined;
    };
    await concurrently(
      nextBatch,
      (batch, laneSignal) => this.buildSegment(batch, laneSignal),
      signal,
    );
    if (this.host.cacheDir) await pruneCache(this.host.cacheDir);
  }

  /** Retires segments that are mostly out of date, or too many and small. Their files wait again. */
  async compact(): Promise<void> {
    const isStale = ({ entries, bytes }: LiveSegment): boolean => {
      const live = entries.filter((entry) => entry?.state === "indexed");
      return (
        live.length === 0 || 2 * live.reduce((sum, entry) => sum + (entry?.size ?? 0), 0) < bytes
      );
    };
    const small = this.segments.filter(({ bytes }) => bytes < segmentBytes / 16);
    const isCrowded = small.length > mostSmallSegments;
    await this.retire(
      this.segments.filter((one) => isStale(one) || (isCrowded && small.includes(one))),
    );
  }

  async clear(): Promise<void> {
    await this.retire(this.segments);
    if (this.place.cacheFolder) await clearCacheFolder(this.place.cacheFolder);
  }

  private async retire(retired: LiveSegment[]): Promise<void> {
    this.segments = this.segments.filter((one) => !retired.includes(one));
    for (const one of retired) {
      for (const entry of one.entries) if (entry?.state === "indexed") entry.state = "waiting";
    }
    // Equal content has one name, so a live segment may share its file with a retired one.
    const kept = new Set(this.segments.map(({ cacheFile }) => cacheFile));
    for (const { cacheFile } of retired) if (!kept.has(cacheFile)) await discard(cacheFile);
  }

  private async buildSegment(batch: FileEntry[], signal: AbortSignal): Promise<void> {
    const paths = batch.map(({ name }) => pathIn(this.place.root, name));
    const stored = await this.host.indexers.run("indexFiles", { ...this.place, paths }, { signal });
    const entries = new Map(batch.map((entry) => [entry.name, entry]));
    this.adopt(stored, (name) => entries.get(name));
    for (const entry of batch) if (entry.state === "waiting") entry.state = "unfit";
    this.host.onChange();
  }

  private adopt(
    { buffer, files, cacheFile }: StoredSegment,
    entryFor: (name: string, stamp: FileEntry["stamp"]) => FileEntry | undefined,
  ): void {
    const live: LiveSegment = {
      segment: new Segment(buffer),
      firstName: nameIn(this.place.root, files.at(0)?.path ?? ""),
      entries: [],
      guessed: [],
      bytes: 0,
      cacheFile,
    };
    for (const [file, { path, stamp, size, guessed }] of files.entries()) {
      live.bytes += size;
      const entry = entryFor(nameIn(this.place.root, path), stamp);
      if (entry?.state !== "waiting") continue;
      entry.state = "indexed";
      entry.stamp = stamp;
      live.entries[file] = entry;
      if (guessed) live.guessed.push(entry);
    }
    this.segments = [...this.segments, live].sort((a, b) => compareNames(a.firstName, b.firstName));
  }
}
