/** What the parts of a workspace share: its threads, its cache, and a line to the front. */
import type { Reading } from "../files/inputs";
import type { fileTasks } from "../files/sweep";
import type { indexTasks } from "../indexing/tasks";
import { concurrency, Workers } from "../workers/pool";
import { FunctionCache } from "../workers/regions/function-cache";
import type { mapTasks } from "../workers/tasks/map";
import type { scanTasks } from "../workers/tasks/scan";
import type { textTasks } from "../workers/tasks/text";

/** Every thread can run every task. */
export type TaskPool = Workers<
  typeof fileTasks & typeof indexTasks & typeof mapTasks & typeof scanTasks & typeof textTasks
>;

/** What a front hears from the service. */
export interface ServiceEvents {
  /** The status may have changed. */
  onChange: () => void;
  onFilesChanged: () => void;
  /** Background work failed. Searches stay right, and get slower. */
  onError: (error: unknown) => void;
}

export interface Resources extends ServiceEvents {
  /** Apart from `indexers`, so that no answer queues behind a build. */
  searchers: TaskPool;
  indexers: TaskPool;
  cacheDir?: string;
  functions: FunctionCache;
  /** The editor's name for the language of each open document. */
  languageIds: Map<string, string>;
  /** Folders are watched for changes, since more requests will follow. */
  isWatching?: boolean;
}

/** How a request with these switches reads the files of a folder. */
export function readingFor({ documents, binaryAsText }: Reading, { cacheDir }: Resources): Reading {
  return { documents, notebookOutputs: documents, binaryAsText, cacheDir };
}

export function createResources(
  cacheDir: string | undefined,
  events: Partial<ServiceEvents> = {},
): Resources {
  const ignore = (): void => undefined;
  return {
    onChange: ignore,
    onFilesChanged: ignore,
    onError: ignore,
    ...events,
    cacheDir,
    functions: new FunctionCache(),
    languageIds: new Map(),
    // There is room for a second search beside one that is stuck in a regular expression.
    searchers: new Workers({ mostThreads: 2 * concurrency, keptThreads: 2, idleTime: 1500 }),
    indexers: new Workers({ mostThreads: 3, keptThreads: 0, idleTime: 2000 }),
  };
}
