/** Which of a folder's files are listed, and how settings and flags turn into such rules. */
import { isAbsolute } from "node:path";
import { isWithin, pathIn, slashed } from "./paths";

export interface ListingRules {
  useIgnoreFiles: boolean;
  useGlobalIgnoreFiles: boolean;
  /**
   * Which ignore files above the folder count. With `repository`, they do if the folder is inside
   * one, and Git's rules stop at each repository's root, as in ripgrep. The other two are VS Code's,
   * which takes no notice of where repositories begin.
   */
  parentIgnoreFiles: "repository" | "all" | "none";
  followSymlinks: boolean;
  /** As ripgrep's `--glob` takes them. They win over ignore files, either way. */
  globs: string[];
  /** The same for one request's files to include and exclude. `globs` win over these. */
  filterGlobs: string[];
  /** What `globs` see in front of a path in the folder. It is empty, or ends in a slash. */
  globPrefix: string;
  /** VS Code's `{ when: "$(basename).ts" }`: a file is left out if it has that sibling. */
  siblings: { glob: string; when: string }[];
}

export const defaultRules: ListingRules = {
  useIgnoreFiles: true,
  useGlobalIgnoreFiles: true,
  parentIgnoreFiles: "repository",
  followSymlinks: false,
  globs: [],
  filterGlobs: [],
  globPrefix: "",
  siblings: [],
};

/** The command line's `--no-ignore`, `--follow` and `--glob`. */
export interface ListingFlags {
  ignore: boolean;
  follow?: boolean;
  glob?: string[];
}

/** For the folder that the user typed as `typedPath`. */
export function rulesFromFlags(flags: ListingFlags, typedPath = ""): ListingRules {
  const { ignore, follow = false, glob = [] } = flags;
  // As in ripgrep, globs start at the working directory, and not at the folder.
  const isUnderCwd = isAbsolute(typedPath) && isWithin(process.cwd(), typedPath);
  const path = slashed(isUnderCwd ? pathIn(process.cwd(), typedPath) : typedPath);
  return {
    ...defaultRules,
    useIgnoreFiles: ignore,
    followSymlinks: follow,
    globs: glob,
    globPrefix: path.replace(/[^/]$/, "$&/").replace(/^(?:\.\/)+/, ""),
  };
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
  const withoutParents = Object.keys(search).length > 0 ? "none" : defaultRules.parentIgnoreFiles;
  return {
    ...defaultRules,
    useIgnoreFiles: flag("useIgnoreFiles"),
    useGlobalIgnoreFiles: flag("useGlobalIgnoreFiles"),
    parentIgnoreFiles: search.useParentIgnoreFiles === true ? "all" : withoutParents,
    followSymlinks: flag("followSymlinks"),
    globs: excludes.flatMap(([glob, value]) =>
      glob && value === true ? `!${anchored(glob)}` : [],
    ),
    siblings: excludes.flatMap(([glob, value]) => {
      const { when } = sectionOf(value);
      return glob && typeof when === "string" ? { glob: anchored(glob), when } : [];
    }),
  };
}

/** VS Code's globs start at the folder, where ripgrep's would match at any depth. */
export function anchored(glob: string): string {
  const trimmed = glob.replace(/^\.?\/|\/$/g, "");
  return trimmed.startsWith("**") ? trimmed : `/${trimmed}`;
}
