/** What a front can configure, and the defaults that all fronts share. */
import { defaultRules } from "../files/rules";
import type { DocumentSettings } from "./documents";
import type { FolderSettings } from "./folder";

export interface WorkspaceSettings extends DocumentSettings {
  folders: FolderSettings[];
  /** Folders that are not on disk, as URIs. Only their open documents can be searched. */
  virtualRoots: string[];
  /** For whatever lies outside every folder. */
  elsewhere: Omit<FolderSettings, "root">;
}

export const defaultSettings: WorkspaceSettings = {
  epsilon: 0.1,
  memoryBudget: 512 << 20,
  folders: [],
  virtualRoots: [],
  elsewhere: { rules: defaultRules },
};
