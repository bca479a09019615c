/**
 * Lets a folder's first search read files while the rest are still being listed, so that a large
 * folder shows results before its listing ends.
 */
import { setTimeout as delay } from "node:timers/promises";
import { fileFilter } from "../files/filter";
import type { SizedInput } from "../files/inputs";
import { isWithin, keyOf } from "../files/paths";
import type { FileScope } from "./file-set";
import type { Workspace } from "./workspace";

/** A smaller folder is listed and read in the time that a thread takes to start. */
const manyFiles = 600;
/** The first batch is small, so that results show soon. */
const batchFiles = { least: 128, most: 2048 };
const pollTime = 4;

/** Batches of files that the scope is sure to cover, until `selecting` settles. */
export async function* listedSoFar(
  workspace: Workspace,
  scope: FileScope,
  selecting: Promise<unknown>,
): AsyncGenerator<SizedInput[]> {
  const folders = workspace.folders.filter(({ isOpen }) => !isOpen);
  const listing = { isOver: false };
  const end = (): void => void (listing.isOver = true);
  const ended = selecting.then(end, end);
  const accepts = acceptsIn(workspace, scope);
  // A set's iterator follows it as it grows, as long as it is never asked for more than there is.
  const cursors = folders.map((folder) => {
    const { unindexed } = folder.catalog;
    return { folder, unindexed, entries: unindexed.values(), taken: 0 };
  });

  while (!listing.isOver) {
    const large = cursors.filter(
      ({ folder, unindexed }) => folder.lacksIndex && unindexed.size >= manyFiles,
    );
    if (large.length > 0) workspace.resources.searchers.warmUp();
    const cursor = large.find((one) => one.taken < one.unindexed.size);
    const batch: SizedInput[] = [];
    const wanted = Math.min(Math.max(cursor?.taken ?? 0, batchFiles.least), batchFiles.most);
    while (cursor && cursor.taken < cursor.unindexed.size && batch.length < wanted) {
      const entry = cursor.entries.next().value;
      cursor.taken++;
      const name = entry?.name ?? "";
      if (entry && accepts(name))
        batch.push({ name, size: entry.size, encoding: cursor.folder.settings.encoding });
    }
    if (batch.length > 0) yield batch;
    else await Promise.race([ended, delay(pollTime)]);
  }
}

function acceptsIn(workspace: Workspace, scope: FileScope): (name: string) => boolean {
  const { within, named = [] } = scope;
  const { folders, virtualRoots } = workspace.settings;
  const filter = fileFilter(scope, [...folders, ...virtualRoots.map((root) => ({ root }))]);
  const elsewhere = [...workspace.documents.all.keys(), ...named.map(({ name }) => name)];
  const replaced = new Set(elsewhere.map(keyOf));
  return (name) =>
    (!within || isWithin(within, name)) &&
    !replaced.has(keyOf(name)) &&
    (filter?.accepts(name) ?? true);
}
