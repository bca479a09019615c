/**
 * The process that indexes for the command line once a command has ended. It works for a bounded
 * time, and the next command that finds work left starts another.
 */
import { rmSync, utimesSync } from "node:fs";
import { constants, setPriority } from "node:os";
import { Service } from "../service/service";
import { defaultSettings } from "../service/settings";
import { type IndexerJob, lockFileIn, lockLifetime } from "./indexing";

/** One search of a huge folder must not keep a machine busy for long. */
const longestRun = 60_000;

async function index({ cacheDir, folders, ...wishes }: IndexerJob): Promise<void> {
  const lock = lockFileIn(cacheDir);
  process.on("exit", () => rmSync(lock, { force: true }));
  setPriority(constants.priority.PRIORITY_LOW);
  // This throws once the user has deleted the cache, which ends the process, as it should.
  setInterval(() => utimesSync(lock, new Date(), new Date()), lockLifetime / 40);

  const { workspace } = new Service({ cacheDir });
  workspace.configure({ ...defaultSettings, folders });
  const deadline = performance.now() + longestRun;
  await workspace.updateIndexes(new AbortController().signal, { deadline, ...wishes });
}

void index(JSON.parse(process.argv[2]) as IndexerJob).finally(() => process.exit());
