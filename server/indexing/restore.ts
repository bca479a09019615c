/**
 * Opens a folder's stored segments, and finds out which of their files are unchanged. A segment knows
 * its own files, so this runs beside the folder's listing and does not wait for it.
 */
import { concurrency, concurrently, type Workers } from "../workers/pool";
import { segmentsIn } from "./cache";
import { SegmentFile } from "./segment-file";
import { type indexTasks, unchangedIn } from "./tasks";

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
  const parts = stored.flatMap((one) => {
    const { length } = one.isUnchanged;
    const starts = Array.from(
      { length: Math.ceil(length / fewFiles) },
      (_, part) => part * fewFiles,
    );
    return starts.map((from) => ({
      ...one,
      range: { root, from, to: Math.min(from + fewFiles, length) },
    }));
  });
  const check = async ({ file, isUnchanged, range }: (typeof parts)[number]): Promise<void> => {
    const { descriptor, segment } = file;
    const found =
      total <= fewFiles
        ? unchangedIn(segment.files, range)
        : await workers.run("checkFiles", { ...range, descriptor }).catch(() => []);
    isUnchanged.set(found, range.from);
  };
  // One core is left to the listing.
  await concurrently(
    () => parts.pop(),
    check,
    new AbortController().signal,
    Math.max(1, concurrency - 1),
  );
}
