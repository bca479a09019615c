/** Every translation of a user's globs: those of a request, and those of the editor's settings. */
import picomatch from "picomatch";

/** Takes a path that is relative to its folder, and written with forward slashes. */
export type PathTest = (path: string) => boolean;

/** The globs that narrow one request. */
export interface Globs {
  include?: string[];
  exclude?: string[];
}

/** Undefined if there are no globs, so that a caller can spare itself making the paths. */
export function globFilter({ include = [], exclude = [] }: Globs): PathTest | undefined {
  if (include.length + exclude.length === 0) return undefined;
  const isIncluded = include.length > 0 ? requestGlobs(include) : () => true;
  const isExcluded = exclude.length > 0 ? requestGlobs(exclude) : () => false;
  return (path) => isIncluded(path) && !isExcluded(path);
}

/** As in ripgrep, a glob with no slash matches at any depth, and a folder stands for its files. */
function requestGlobs(globs: string[]): PathTest {
  const patterns = globs.flatMap((glob) => {
    const trimmed = glob.replace(/\/$/, "");
    const anchored = trimmed.includes("/") ? trimmed.replace(/^\.?\//, "") : `**/${trimmed}`;
    return [anchored || "**", `${anchored}/**`];
  });
  return picomatch(patterns, { dot: true });
}

/** A glob from the editor's settings, which starts at the folder. */
export function settingGlob(glob: string): PathTest {
  return picomatch(glob, { dot: true });
}

/** The same as an exclusion for ripgrep, whose globs would otherwise match at any depth. */
export function ripgrepExclusion(glob: string): string {
  const trimmed = glob.replace(/^\.?\/|\/$/g, "");
  return trimmed.startsWith("**") ? `!${trimmed}` : `!/${trimmed}`;
}
