/**
 * The globs that narrow one request, in both of their notations.
 *
 * `filesToInclude` and `filesToExclude` are the boxes of VS Code's Search view. VS Code turns them
 * into folders to search and globs for ripgrep, and so does this module, to the same effect:
 *
 *     src, .ts          at any depth: a file or folder named src, and whatever ends in .ts
 *     ./src             the workspace's own src; with several folders, the one that is named src
 *     ../lib, ~/notes   another folder, in the workspace or not
 *
 * `include` and `exclude` are the protocol's plainer lists. A glob with no slash matches at any
 * depth, one with a slash starts at each workspace folder, and a folder stands for its files.
 */
import { homedir } from "node:os";
import { basename, isAbsolute, join, posix, resolve } from "node:path";
import picomatch from "picomatch";
import { UserError } from "../../src/base/errors";
import type { Catalog } from "./catalog";
import { expandBraces, GlobList } from "./globs";
import { ignoresCase, isWithin, keyOf, pathIn, slashed } from "./paths";
import { anchored } from "./rules";
import { statsAt } from "./stamp";

export interface Globs {
  include?: string[];
  exclude?: string[];
  filesToInclude?: string[];
  filesToExclude?: string[];
}

export interface WorkspaceRoot {
  /** An absolute path, or the URI of a folder that is not on disk. */
  root: string;
  /** What the editor calls it. By default, the last part of `root`. */
  name?: string;
}

/** Undefined if there are no globs, so that a caller can spare itself making every file's name. */
export function fileFilter(globs: Globs, roots: WorkspaceRoot[]): FileFilter | undefined {
  const { include = [], exclude = [], filesToInclude = [], filesToExclude = [] } = globs;
  const lists = { include, exclude, filesToInclude, filesToExclude };
  return Object.values(lists).flat().length > 0 ? new FileFilter(lists, roots) : undefined;
}

export class FileFilter {
  private readonly places: SearchPlace[];
  /** The longest first, since a file belongs to the innermost. */
  private readonly roots: string[];
  private readonly isIncluded?: PathTest;
  private readonly isExcluded?: PathTest;

  constructor(
    readonly globs: Required<Globs>,
    roots: WorkspaceRoot[],
  ) {
    this.roots = roots.map(({ root }) => root).sort((a, b) => b.length - a.length);
    this.isIncluded = plainGlobs(globs.include);
    this.isExcluded = plainGlobs(globs.exclude);
    const included = readBox(globs.filesToInclude, roots);
    const excluded = readBox(globs.filesToExclude, roots);
    const searched = included.places.size > 0 ? [...included.places.keys()] : this.roots;
    const globsAt = ({ anywhere, places }: Box, root: string): string[] => [
      ...anywhere,
      ...(places.get(root) ?? []),
    ];
    this.places = searched
      .filter((root) => excluded.places.get(root)?.length !== 0)
      .map((root) => new SearchPlace(root, globsAt(included, root), globsAt(excluded, root)));
  }

  get hasIncludes(): boolean {
    return this.globs.include.length + this.globs.filesToInclude.length > 0;
  }

  /** Whether the globs take the file, or the document under a folder that is not on disk. */
  accepts(name: string): boolean {
    if (!this.places.some((place) => place.accepts(name))) return false;
    if (!this.isIncluded && !this.isExcluded) return true;
    const root = this.roots.find((one) => slashedPathIn(one, name) !== undefined);
    const path = slashedPathIn(root ?? name, name) || basename(name);
    return (this.isIncluded?.(path) ?? true) && !this.isExcluded?.(path);
  }

  /** Whether any file that the globs take can lie under `folder`. */
  touches(folder: string): boolean {
    return this.places.some(({ root }) => isWithin(root, folder) || isWithin(folder, root));
  }

  /**
   * Where the Search view would find files that no catalog lists. They lie outside the workspace,
   * or they are ignored: there, as in ripgrep, a glob to include wins over ignore files.
   */
  placesBeyond(catalogs: Catalog[]): { root: string; walkGlobs: string[] }[] {
    return this.places.filter((place) => {
      const catalog = catalogs.find(({ folder }) => folder.root === place.root);
      return catalog ? place.takesIgnored(catalog) : isAbsolute(place.root) && statsAt(place.root);
    });
  }

  /** For when the folders have files, and the globs take none. */
  explain(): string {
    const { include, exclude, filesToInclude, filesToExclude } = this.globs;
    const missing = this.places.find(({ root }) => isAbsolute(root) && !statsAt(root));
    if (missing) return `${missing.root} does not exist. Change the files to include.`;
    const included = [...include, ...filesToInclude].join(", ");
    const excluded = [...exclude, ...filesToExclude].join(", ");
    if (!included) return `Every file matches ${excluded}. Change the files to exclude.`;
    const unless = excluded && ` and not ${excluded}`;
    return `None matches ${included}${unless}. Change the files to include${unless && " or exclude"}.`;
  }
}

/** A folder to search, with the globs that VS Code would give ripgrep there. */
class SearchPlace {
  /** Decide which directories are entered. */
  readonly walkGlobs: string[];
  private readonly walked: GlobList;
  private readonly included?: GlobList;
  private readonly isEntered = new Map([["", true]]);

  constructor(
    readonly root: string,
    includes: string[],
    excludes: string[],
  ) {
    const tied = includes.filter((glob) => !glob.startsWith("**"));
    // To reach src/a/*.c and nothing else, shut every door and then open src and src/a.
    const steps = tied.flatMap(expandBraces).flatMap((glob) => {
      const parts = glob.split("/");
      return parts.map((_, index) => anchored(parts.slice(0, index + 1).join("/")));
    });
    this.walkGlobs = [
      ...(tied.length > 0 ? ["!*", ...steps] : []),
      ...includes.filter((glob) => glob.startsWith("**")),
      ...excludes.map((glob) => `!${anchored(glob)}`),
    ];
    this.walked = new GlobList(this.walkGlobs);
    if (includes.length > 0) this.included = new GlobList(includes.map(anchored));
  }

  accepts(name: string): boolean {
    const path = slashedPathIn(this.root, name);
    if (path === undefined || path === "") return path === "";
    if (this.included && !this.included.lastMatchOfFile(path)) return false;
    const directory = path.slice(0, path.lastIndexOf("/") + 1);
    return !this.walked.lastMatchOfFile(path)?.isNegated && this.enters(directory);
  }

  /** Whether a glob to include matches something that an ignore file leaves out of `catalog`. */
  takesIgnored(catalog: Catalog): boolean {
    if (!this.included) return false;
    for (const [name, { cause }] of catalog.omitted()) {
      const rule =
        cause === "ignored" && this.walked.lastMatchOfFile(slashed(pathIn(this.root, name)));
      if (rule && !rule.isNegated) return true;
    }
    return false;
  }

  /** `directory` is empty or ends in a slash. */
  private enters(directory: string): boolean {
    let isEntered = this.isEntered.get(directory);
    if (isEntered === undefined) {
      const parent = directory.slice(0, directory.lastIndexOf("/", directory.length - 2) + 1);
      const rule = this.walked.lastMatch(parent, directory.slice(parent.length, -1), true);
      isEntered = !rule?.isNegated && this.enters(parent);
      this.isEntered.set(directory, isEntered);
    }
    return isEntered;
  }
}

/** What one of the Search view's boxes holds. */
interface Box {
  /** Globs for every folder that is searched. */
  anywhere: string[];
  /** Folders, each with globs that start there. With no globs, all of the folder is meant. */
  places: Map<string, string[]>;
}

function readBox(items: string[], roots: WorkspaceRoot[]): Box {
  const box: Box = { anywhere: [], places: new Map() };
  for (const item of items) {
    const text = item
      .trim()
      .replace(/^~(?=$|[\\/])/, homedir)
      .replaceAll("\\", "/");
    if (isAbsolute(text) || /^\.\.?(?:\/|$)/.test(text)) {
      for (const [root, written] of placesOf(text, roots)) {
        const glob = written.replace(/\/+$/, "");
        const globs = glob === "" ? [] : glob.endsWith("**") ? [glob] : [glob, `${glob}/**`];
        box.places.set(root, [...(box.places.get(root) ?? []), ...globs]);
      }
    } else if (text) {
      const glob = text.replace(/\/+$/, "").replace(/^\./, "*.");
      box.anywhere.push(`**/${glob}/**`, `**/${glob}`);
    }
  }
  return box;
}

/** The folders that a path names, each with the rest of the path as a glob. */
function placesOf(text: string, roots: WorkspaceRoot[]): [root: string, glob: string][] {
  const isOutside = isAbsolute(text) || (roots.length === 1 && text.startsWith(".."));
  if (isOutside) {
    const wildcard = text.search(/[*?{}()[\]]/);
    const cut = wildcard < 0 ? text.length : text.lastIndexOf("/", wildcard) + 1;
    const folder = resolve(roots.at(0)?.root ?? "", text.slice(0, cut));
    const known = roots.find(({ root }) => keyOf(root) === keyOf(folder));
    return [[known?.root ?? folder, text.slice(cut)]];
  }
  const path = text.replace(/^\.(?:\/|$)/, "");
  if (path === "") return roots.length === 1 ? [[roots[0].root, ""]] : [];
  const named = roots.flatMap(({ root, name = posix.basename(slashed(root)) }) =>
    isWithin(name, path, "/") ? [[root, path.slice(name.length + 1)] as [string, string]] : [],
  );
  if (roots.length === 1) {
    // A workspace file with one folder is addressed by that folder's name, and looks the same to us.
    const { root } = roots[0];
    return named.length > 0 && !statsAt(join(root, path.split("/")[0])) ? named : [[root, path]];
  }
  if (named.length > 0) return named;
  const names = roots.map(({ root, name = basename(root) }) => `./${name}`).join(", ");
  throw new UserError(`${text} is in no workspace folder. Start it with one of: ${names}.`);
}

/** Takes a path that is relative to its folder, and written with forward slashes. */
type PathTest = (path: string) => boolean;

function plainGlobs(globs: string[]): PathTest | undefined {
  if (globs.length === 0) return undefined;
  const patterns = globs.flatMap((glob) => {
    const trimmed = glob.replace(/\/$/, "");
    if (trimmed === "" || trimmed === ".") return "**";
    const tied = trimmed.includes("/") ? trimmed.replace(/^\.?\//, "") : `**/${trimmed}`;
    // Parentheses group alternatives, but they are also part of names such as app/(auth).
    return [tied, tied.replace(/(?<!\\)[()]/g, "\\$&")].flatMap((one) => [one, `${one}/**`]);
  });
  return picomatch([...new Set(patterns)], { dot: true, nocase: ignoresCase });
}

/** Undefined if `name` does not lie in `root`. Both are paths, or both are URIs. */
function slashedPathIn(root: string, name: string): string | undefined {
  if (isAbsolute(root)) return isWithin(root, name) ? slashed(pathIn(root, name)) : undefined;
  if (!isWithin(root, name, "/")) return undefined;
  return decodeURIComponent(name.slice(root.length).replace(/^\//, ""));
}
