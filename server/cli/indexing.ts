/**
 * How the command line gets an index without making anyone wait for it. After the answer, a small
 * folder is indexed on the spot. Anything more is left to a process of its own (`indexer.ts`),
 * which runs at the lowest priority after the command has ended.
 */
import { mkdirSync, statSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import type { FolderSettings } from "../service/folder";
import type { Workspace } from "../service/workspace";

/** What the indexing process is given, as JSON in its one argument. */
export interface IndexerJob {
  cacheDir: string;
  folders: FolderSettings[];
  /** Globs narrowed the listing, so a file that is not in it may still exist. */
  isListingPartial: boolean;
  documents?: boolean;
}

/** This much text is indexed in about the time that a process takes to start, and scanned in less. */
const littleText = 1 << 20;

/** An indexing process touches its lock file more often than this, so an older one was left by a kill. */
export const lockLifetime = 10_000;

/** One process a cache is enough, however many commands are run meanwhile. */
export function lockFileIn(cacheDir: string): string {
  return join(cacheDir, "indexer.lock");
}

export function isLocked(cacheDir: string): boolean {
  const lock = statSync(lockFileIn(cacheDir), { throwIfNoEntry: false });
  return lock !== undefined && Date.now() - lock.mtimeMs < lockLifetime;
}

/** An index only saves time, so a failure here is nothing to report. */
export async function indexForNextTime(
  workspace: Workspace,
  wishes: Pick<IndexerJob, "isListingPartial" | "documents">,
): Promise<void> {
  const { cacheDir } = workspace.resources;
  if (!cacheDir || workspace.folders.length === 0) return;
  try {
    const { waitingBytes, hasIndex } = workspace.backlog(littleText);
    if (waitingBytes > littleText || (waitingBytes > 0 && wishes.documents)) {
      const folders = workspace.folders.map(({ settings }) => settings);
      if (!isLocked(cacheDir)) await startIndexer({ cacheDir, folders, ...wishes });
    } else if (waitingBytes > 0 && !hasIndex) {
      await workspace.updateIndexes(new AbortController().signal, wishes);
    }
  } catch {
    return;
  }
}

/** It hands the lock on. Two commands may both take it, which costs only time: a cache can be shared. */
async function startIndexer(job: IndexerJob): Promise<void> {
  mkdirSync(job.cacheDir, { recursive: true, mode: 0o700 });
  writeFileSync(lockFileIn(job.cacheDir), "");
  const { spawn } = await import("node:child_process");
  // On Windows, a folder cannot be removed while it is some process's working directory.
  const options = { cwd: __dirname, detached: true, stdio: "ignore", windowsHide: true } as const;
  spawn(process.execPath, [join(__dirname, "indexer.js"), JSON.stringify(job)], options)
    .on("error", () => undefined)
    .unref();
}
