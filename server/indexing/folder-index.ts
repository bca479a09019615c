/**
 * A folder's index: which segment describes each file, and when to write or merge segments.
 *
 * Files that it does not cover are read by every search, so it is never wrong. That makes each fault
 * simple to handle: the segment is dropped, and its files wait to be indexed again.
 */
import { canIndex } from "../../src/index/engine";
import { FileTrait } from "../../src/index/file-table";
import type { Catalog, FileEntry } from "../files/catalog";
import { compareNames, type Note, type Reading } from "../files/inputs";
import { type Stamp, unstamped } from "../files/stamp";
import { concurrency, concurrently, type Workers } from "../workers/pool";
import { clearCache, discard, pruneCache } from "./cache";
import { LiveSegment } from "./live-segment";
import { planMerges } from "./merge-policy";
import type { StoredSegment } from "./restore";
import { SegmentFile } from "./segment-file";
import { type indexTasks, largestIndexed, segmentBytes } from "./tasks";

/** Each builder holds some three times its segment's text, so more would cost too much memory. */
const builders = Math.min(concurrency, 2);
const manySegments = 16;
/** Past this, the rest of a folder is scanned, so that one index cannot fill the cache. */
const largestIndex = 1.5 * 2 ** 30;

export interface IndexPlace {
  root: string;
  encoding?: string;
  /** Without one, nothing is indexed. */
  cache?: { cacheDir: string; folder: string };
}

/** What an index needs from the layers above it. */
export interface IndexHost {
  indexers: Pick<Workers<typeof indexTasks>, "run" | "rest">;
  onChange: () => void;
  onError: (error: unknown) => void;
}

export class FolderIndex {
  private segments: LiveSegment[] = [];
  /** The state of the catalog that the segments know of. */
  private version = -1;
  private hasDocuments = false;
  /** The cache has refused a segment, and is not asked again until the next rebuild. */
  private isRefused = false;

  constructor(
    private readonly place: IndexPlace,
    private readonly catalog: Catalog,
    private readonly host: IndexHost,
  ) {}

  /** On disk. */
  get byteLength(): number {
    return this.segments.reduce((sum, { file }) => sum + file.segment.bytes.length, 0);
  }

  get isWritable(): boolean {
    return this.place.cache !== undefined && !this.isRefused && canIndex();
  }

  /** Takes on stored segments for the files that have not changed since. */
  restore(stored: StoredSegment[]): void {
    // Largest first, so that where two windows indexed the same files, fewer segments are used.
    for (const { file, isUnchanged } of stored.toSorted(
      (a, b) => b.isUnchanged.length - a.isUnchanged.length,
    )) {
      this.adopt(file, (path, stamp, number) => {
        const entry = this.catalog.files.at(path);
        if (entry?.stamp === unstamped && isUnchanged[number]) {
          entry.stamp = stamp;
          entry.size = Math.trunc(file.segment.files.sizes[number]);
        }
        return entry?.stamp === stamp ? entry : undefined;
      });
    }
  }

  /** Each file once, however the index changes while a search goes through them. */
  snapshot(): { unindexed: FileEntry[]; segments: LiveSegment[] } {
    return { unindexed: [...this.catalog.unindexed], segments: this.current() };
  }

  /** What reading the indexed files would have to say about them. */
  notes(reading: Reading): Note[] {
    return this.current().flatMap((live) => live.notes(reading));
  }

  /** From now on, archives and documents are indexed by their text. */
  includeDocuments(): void {
    if (this.hasDocuments || !this.isWritable) return;
    this.hasDocuments = true;
    for (const live of this.current()) this.giveBack(live.withTraits(FileTrait.isUnextracted));
  }

  retireDamaged(live: LiveSegment): void {
    void this.retire(this.segments.filter(({ file }) => file === live.file));
  }

  waiting(): FileEntry[] {
    if (!this.isWritable || this.byteLength >= largestIndex) return [];
    const entries = [...this.catalog.unindexed];
    return entries.filter(({ state, size }) => state === "waiting" && size <= largestIndexed);
  }

  /** Indexes the waiting files. It starts no segment after `deadline`. */
  async build(signal: AbortSignal, deadline = Infinity): Promise<void> {
    const waiting = this.waiting();
    const isLong = ({ size }: FileEntry): boolean => size > segmentBytes / 2;
    await this.buildFrom(
      waiting.filter((entry) => !isLong(entry)),
      builders,
      signal,
      deadline,
    );
    // One at a time, and with no other thread's memory beside it.
    if (waiting.some(isLong)) await this.host.indexers.rest();
    await this.buildFrom(waiting.filter(isLong), 1, signal, deadline);
  }

  private async buildFrom(
    files: FileEntry[],
    lanes: number,
    signal: AbortSignal,
    deadline: number,
  ): Promise<void> {
    const queue = files
      .map((entry) => ({ entry, path: entry.path }))
      .sort((a, b) => compareNames(b.path, a.path))
      .map(({ entry }) => entry);
    // Even shares, so that the threads finish together.
    const total = queue.reduce((sum, { size }) => sum + size, 0);
    const rounds = Math.ceil(total / (lanes * segmentBytes));
    const share = total < segmentBytes / 4 ? Infinity : total / (lanes * rounds);
    const nextBatch = (): FileEntry[] | undefined => {
      const isOver =
        performance.now() > deadline || this.byteLength >= largestIndex || this.isRefused;
      const batch: FileEntry[] = [];
      for (let bytes = 0, entry; !isOver && bytes < share && (entry = queue.pop());) {
        if (entry.state === "waiting") bytes += batch[batch.push(entry) - 1].size;
      }
      return batch.length > 0 ? batch : undefined;
    };
    const buildAll = async (batch: FileEntry[], laneSignal: AbortSignal): Promise<void> => {
      while (batch.length > 0) batch = await this.buildSegment(batch, laneSignal);
    };
    await concurrently(nextBatch, buildAll, signal, lanes);
  }

  /** Merges segments that are small or mostly out of date, and keeps the cache within its cap. */
  async compact(signal: AbortSignal): Promise<void> {
    const { cache } = this.place;
    if (!cache || !this.isWritable) return;
    await this.retire(this.current().filter(({ liveCount }) => liveCount === 0));
    const groups = planMerges(this.current());
    // The threads still hold what building took.
    if (groups.some(({ length }) => length > manySegments)) await this.host.indexers.rest();
    const merge = (group: LiveSegment[], laneSignal: AbortSignal): Promise<void> =>
      this.merge(group, cache.folder, laneSignal);
    await concurrently(() => groups.pop(), merge, signal, builders);
    await pruneCache(cache.cacheDir);
  }

  async clear(): Promise<void> {
    this.isRefused = false;
    await this.retire(this.segments);
    if (this.place.cache) await clearCache(this.place.cache.cacheDir, this.place.cache.folder);
  }

  /** Lets go of the files, and leaves them in the cache. */
  close(): void {
    this.isRefused = true;
    for (const { file } of this.segments.splice(0)) file.release();
  }

  /** In the order of their names, so that a search that has enough perfect results can stop. */
  private current(): LiveSegment[] {
    const { version } = this.catalog.files;
    if (this.version !== version) {
      this.version = version;
      this.segments = this.segments
        .map((live) => live.refreshed())
        .sort((a, b) => compareNames(a.leastNameIn() ?? "", b.leastNameIn() ?? ""));
    }
    return this.segments;
  }

  /** Returns the files that did not fit, since an archive's text is not known beforehand. */
  private async buildSegment(batch: FileEntry[], signal: AbortSignal): Promise<FileEntry[]> {
    const { root, encoding, cache } = this.place;
    if (!cache) return [];
    const { hasDocuments: documents } = this;
    const request = {
      root,
      paths: batch.map(({ path }) => path),
      bytes: batch.reduce((sum, { size }) => sum + size, 0),
      // Outputs only loosen the bounds of a search that leaves them out.
      reading: { encoding, documents, notebookOutputs: true, cacheDir: cache.cacheDir },
      cacheFolder: cache.folder,
    };
    const outcome = await this.host.indexers.run("indexFiles", request, { signal });
    if (outcome.kind === "refused") {
      this.refuse(outcome.reason);
      return [];
    }
    const taken = batch.slice(0, outcome.taken);
    const entries = new Map(taken.map((entry) => [entry.path, entry]));
    const file = outcome.kind === "written" ? SegmentFile.open(outcome.path) : undefined;
    const live =
      file &&
      this.adopt(file, (path, stamp) => {
        const entry = entries.get(path);
        if (entry && entry.stamp !== stamp) this.catalog.suspect(entry.name, true);
        return entry?.stamp === stamp ? entry : undefined;
      });
    for (const entry of taken) if (entry.state === "waiting") entry.state = "unfit";
    if (live && documents !== this.hasDocuments)
      this.giveBack(live.withTraits(FileTrait.isUnextracted));
    this.host.onChange();
    return batch.slice(outcome.taken);
  }

  private async merge(
    group: LiveSegment[],
    cacheFolder: string,
    signal: AbortSignal,
  ): Promise<void> {
    if (!group.every(({ file }) => this.segments.some((live) => live.file === file))) return;
    const inputs = group.map(({ file, files, entries }) => ({
      descriptor: file.descriptor,
      isKept: new Uint8Array(files.count).map((_, number) => Number(entries[number] !== undefined)),
    }));
    for (const { file } of group) file.hold();
    const outcome = await this.host.indexers
      .run("mergeIndexes", { inputs, cacheFolder }, { signal })
      .finally(() => group.forEach(({ file }) => file.release()));
    if (outcome.kind === "refused") {
      this.refuse(outcome.reason);
      return;
    }
    if (outcome.kind === "damaged") {
      this.retireDamaged(group[outcome.source]);
      return;
    }
    const file = SegmentFile.open(outcome.path);
    if (!file) return;
    // Retiring gives back the files that the group still describes, and the new segment takes them.
    const kept = group.flatMap(({ entries }) => entries.filter((entry) => entry !== undefined));
    const replaced = this.current().filter((live) => group.some((one) => one.file === live.file));
    const stillLive = new Set(replaced.flatMap(({ entries }) => entries));
    const retiring = this.retire(replaced);
    this.adopt(file, (_path, _stamp, number) =>
      stillLive.has(kept[number]) ? kept[number] : undefined,
    );
    await retiring;
  }

  private refuse(reason: string): void {
    if (!this.isRefused)
      this.host.onError(`The cache cannot be written, so files are scanned: ${reason}`);
    this.isRefused = true;
  }

  private adopt(
    file: SegmentFile,
    entryFor: (path: string, stamp: Stamp, number: number) => FileEntry | undefined,
  ): LiveSegment {
    const { files } = file.segment;
    const entries = files.paths().map((path, number) => {
      const entry = entryFor(path, files.stamps[number], number);
      if (entry?.state !== "waiting") return undefined;
      entry.state = "indexed";
      this.catalog.unindexed.delete(entry);
      return entry;
    });
    const live = new LiveSegment(file, entries);
    this.segments = [...this.segments, live];
    this.version = -1;
    return live;
  }

  private giveBack(entries: readonly (FileEntry | undefined)[]): void {
    for (const entry of entries) {
      if (entry?.state !== "indexed") continue;
      entry.state = "waiting";
      this.catalog.unindexed.add(entry);
    }
    // At once, before another segment can take them.
    this.segments = this.segments.map((live) => live.refreshed());
  }

  private async retire(retired: LiveSegment[]): Promise<void> {
    if (retired.length === 0) return;
    this.segments = this.segments.filter((live) => !retired.includes(live));
    this.giveBack(retired.flatMap(({ entries }) => entries));
    for (const { file } of retired) file.release();
    await Promise.all(retired.map(({ file }) => discard(file.path)));
  }
}
