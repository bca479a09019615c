/**
 * Opens a folder's stored segments, and finds out which of their files are unchanged. A segment knows
 * its own files, so this runs beside the folder's listing and does not wait for it.
 */
import { concurrency, concurrently, type Workers } from "../workers/pool";
import { segmentsIn } from "./cache";
import { SegmentFile } from "./segment-file";
import { indexTasks } from "./tasks";

export interface StoredSegment {
  file: SegmentFile;
  /** By file number, 1 or 0. */
  isUnchanged: Uint8Array;
}

/** So few files are stamped sooner than a thread starts. */
const fewFiles = 10_000;

export async function openStored(cacheFolder: string): Promise<StoredSegment[]> {
  const files = (await segmentsIn(cacheFolder)).flatMap((path) => SegmentFile.open(path) ?? []);
  return files.map((file) => ({ file, isUnchanged: new Uint8Array(file.segment.files.count) }));
}

/** Fills in `isUnchanged`. A file that cannot be checked counts as changed, which costs only time. */
export async function checkStored(
  stored: StoredSegment[],
  root: string,
  workers: Pick<Workers<typeof indexTasks>, "run">,
): Promise<void> {
  const total = stored.reduce((sum, { isUnchanged }) => sum + isUnchanged.length, 0);
  const runs = stored.flatMap(({ file, isUnchanged }) =>
    Array.from(file.segment.files.runsOf(fewFiles), (run) => ({ run, isUnchanged })),
  );
  const check = async ({ run, isUnchanged }: (typeof runs)[number]): Promise<void> => {
    const request = { root, ...run };
    const found =
      total <= fewFiles
        ? indexTasks.checkFiles(request)
        : await workers.run("checkFiles", request).catch(() => []);
    isUnchanged.set(found, run.first);
  };
  // One core is left to the listing.
  await concurrently(
    () => runs.pop(),
    check,
    new AbortController().signal,
    Math.max(1, concurrency - 1),
  );
}
