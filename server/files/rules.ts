/** Which of a folder's files are listed, and how settings and flags turn into such rules. */
import { ripgrepExclusion } from "./globs";

export interface ListingRules {
  useIgnoreFiles: boolean;
  useGlobalIgnoreFiles: boolean;
  followSymlinks: boolean;
  /** As ripgrep's `--glob` takes them. */
  globs: string[];
  /** VS Code's `{ when: "$(basename).ts" }`: a file is left out if it has that sibling. */
  siblings: { glob: string; when: string }[];
}

export const defaultRules: ListingRules = {
  useIgnoreFiles: true,
  useGlobalIgnoreFiles: true,
  followSymlinks: false,
  globs: [],
  siblings: [],
};

/** The command line's `--no-ignore`, `--follow` and `--glob`. */
export interface ListingFlags {
  ignore: boolean;
  follow?: boolean;
  glob?: string[];
}

export function rulesFromFlags({ ignore, follow = false, glob = [] }: ListingFlags): ListingRules {
  return { ...defaultRules, useIgnoreFiles: ignore, followSymlinks: follow, globs: glob };
}

/** A section of the editor's settings. Users write these by hand, so a value can be of any type. */
export type SettingsSection = Partial<Record<string, unknown>>;

export function sectionOf(value: unknown): SettingsSection {
  return typeof value === "object" && value !== null ? value : {};
}

/** From VS Code's `files` and `search` sections. */
export function rulesFromSettings(files: SettingsSection, search: SettingsSection): ListingRules {
  const flag = (key: "useIgnoreFiles" | "useGlobalIgnoreFiles" | "followSymlinks"): boolean =>
    typeof search[key] === "boolean" ? search[key] : defaultRules[key];
  // `search.exclude` adds to `files.exclude`, and can switch its entries off.
  const excludes = Object.entries({ ...sectionOf(files.exclude), ...sectionOf(search.exclude) });
  return {
    useIgnoreFiles: flag("useIgnoreFiles"),
    useGlobalIgnoreFiles: flag("useGlobalIgnoreFiles"),
    followSymlinks: flag("followSymlinks"),
    globs: excludes.flatMap(([glob, value]) =>
      glob && value === true ? ripgrepExclusion(glob) : [],
    ),
    siblings: excludes.flatMap(([glob, value]) => {
      const { when } = sectionOf(value);
      return glob && typeof when === "string" ? { glob, when } : [];
    }),
  };
}
