/**
 * Opens a folder's stored segments, and finds out which of their files are unchanged. A segment knows
 * its own files, so this runs beside the folder's listing and does not wait for it.
 */
import { setImmediate } from "node:timers/promises";
import { concurrency, concurrently, type Workers } from "../workers/pool";
import { segmentsIn } from "./cache";
import { SegmentFile } from "./segment-file";
import { type CheckRequest, indexTasks } from "./tasks";

export interface StoredSegment {
  file: SegmentFile;
  /** By file number, 1 or 0. */
  isUnchanged: Uint8Array;
}

/** So few files are stamped sooner than a thread starts. */
const fewFiles = 10_000;
/** Other requests wait while the main thread stamps so many. */
const runFiles = 4000;

export async function openStored(cacheFolder: string): Promise<StoredSegment[]> {
  const files = (await segmentsIn(cacheFolder)).flatMap((path) => SegmentFile.open(path) ?? []);
  return files.map((file) => ({ file, isUnchanged: new Uint8Array(file.segment.files.count) }));
}

/**
 * Fills in `isUnchanged`. The main thread takes its share once `listing` is done. A file that cannot be
 * checked counts as changed, which costs only time.
 */
export async function checkStored(
  stored: StoredSegment[],
  root: string,
  workers: Pick<Workers<typeof indexTasks>, "run">,
  listing: Promise<void>,
): Promise<void> {
  const total = stored.reduce((sum, { isUnchanged }) => sum + isUnchanged.length, 0);
  const runs = stored.flatMap(({ file, isUnchanged }) =>
    Array.from(file.segment.files.runsOf(runFiles), (run) => ({ ...run, isUnchanged })),
  );
  const checkRuns = (
    lanes: number,
    check: (request: CheckRequest) => Promise<ArrayLike<number>>,
  ): Promise<void> =>
    concurrently(
      () => runs.pop(),
      async ({ paths, stamps, first, isUnchanged }) =>
        isUnchanged.set(await check({ root, paths, stamps }), first),
      new AbortController().signal,
      lanes,
    );
  const workerLanes = total > fewFiles ? Math.max(1, concurrency - 1) : 0;
  await Promise.all([
    checkRuns(workerLanes, (request) => workers.run("checkFiles", request).catch(() => [])),
    listing.then(() => checkRuns(1, (request) => setImmediate(indexTasks.checkFiles(request)))),
  ]);
}
