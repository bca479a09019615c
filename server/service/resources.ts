import type { Workers } from "../workers/pool";

/** What a front hears from the workspace. */
export interface WorkspaceEvents {
  /** The status may have changed. */
  onChange: () => void;
  onFilesChanged: () => void;
  /** Background work failed. Searches stay right, and get slower. */
  onError: (error: unknown) => void;
}

/** What the parts of a workspace share. */
export interface Services extends WorkspaceEvents {
  /** Apart from `indexers`, so that no answer queues behind a build. */
  searchers: Workers;
  indexers: Workers;
  cacheDir?: string;
}
