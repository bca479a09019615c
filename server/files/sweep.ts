/**
 * A sweep looks at the stamp of everything in a tree. It stamps the files that have none yet, and
 * reports the others that have changed as suspect, just as a watcher would have. So it adds and
 * removes nothing, and searches go on beside it.
 */
import type { Directory } from "./directory";
import { noStamp, stampAt, stampOf, statsAt, unstamped } from "./stamp";
import type { FileTree } from "./tree";

/** Names in runs that share a prefix. Each run is one string, which is quick to send to a thread. */
export interface StampRequest {
  runs: { prefix: string; basenames: string }[];
}

/** Runs `stampAll` somewhere. */
export type Stamper = (request: StampRequest) => Promise<Float64Array>;

/** No name holds this. */
const separator = "\0";
/** Enough to make a message's cost small, and few enough that a thread is soon free for a search. */
const batchSize = 2048;

/** For each name its stamp, as `stampAt` gives it, and its size. An empty name is the directory. */
export function stampAll({ runs }: StampRequest): Float64Array {
  const answer: number[] = [];
  for (const { prefix, basenames } of runs) {
    for (const basename of basenames.split(separator)) {
      const stats = statsAt(prefix + basename);
      if (!stats) answer.push(noStamp, 0);
      else answer.push(basename ? stampAt(prefix + basename, stats) : stampOf(stats), stats.size);
    }
  }
  return Float64Array.from(answer);
}

export const fileTasks = { stampAll };

/** Keeps `lanes` batches on their way at a time. */
export async function sweep(tree: FileTree, stamper: Stamper, lanes: number): Promise<void> {
  const pending = tree.root.withDescendants();
  const lane = async (): Promise<void> => {
    while (pending.length > 0) {
      const batch: Directory[] = [];
      for (let size = 0, next; size < batchSize && (next = pending.pop());) {
        batch.push(next);
        size += 1 + next.files.size;
      }
      await sweepBatch(tree, batch, stamper);
    }
  };
  await Promise.all(Array.from({ length: lanes }, lane));
}

async function sweepBatch(tree: FileTree, batch: Directory[], stamper: Stamper): Promise<void> {
  // The tree may change while the stamps are taken, so they are compared with what it holds now.
  const asked = batch.map((directory) => ({
    directory,
    entries: [...directory.files.values()],
    sources: [...(directory.sources ?? [])],
  }));
  const runs = asked.flatMap(({ directory: { prefix, files }, sources }) => [
    { prefix, basenames: ["", ...files.keys()].join(separator) },
    ...sources.map(([name]) => ({ prefix: "", basenames: name })),
  ]);
  const answer = await stamper({ runs });

  let at = -2;
  const nextStamp = (): number => answer[(at += 2)];
  for (const { directory, entries, sources } of asked) {
    if (nextStamp() !== directory.stamp) tree.suspectDirectory(directory);
    for (const entry of entries) {
      const stamp = nextStamp();
      if (entry.stamp === unstamped) {
        entry.stamp = stamp;
        entry.size = answer[at + 1];
      } else if (entry.stamp !== stamp) tree.suspectFile(entry);
    }
    for (const [, stamp] of sources) if (nextStamp() !== stamp) tree.suspectDirectory(directory);
  }
}
