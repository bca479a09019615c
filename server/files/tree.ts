/**
 * The files of a folder that its rules let through, as a tree that can be mended one directory at a
 * time. The first listing is the mending of an empty tree.
 *
 *     const tree = new FileTree({ root, rules, fenced: [] });
 *     await tree.update();
 *     tree.suspect(tree.root, "src/new.c", false);
 *     await tree.update(); // looks at that file, or reads that one directory
 *
 * It does not find out for itself what has changed: see `Catalog`. It lists what `rg --files
 * --hidden` lists, and the tests hold it to that.
 */
import { type Dirent, existsSync, lstatSync, type Stats } from "node:fs";
import { parse, sep } from "node:path";
import { Directory, FileEntry, listAll, lookUp } from "./directory";
import { GlobList } from "./globs";
import { IgnoreRules, type IgnoreTest, ruleNames, type RuleSources } from "./ignore";
import { failed, type Note } from "./inputs";
import type { Omission } from "./omissions";
import { isWithin, keyOf, nameIn, pathIn, slashed } from "./paths";
import type { ListingRules } from "./rules";
import { restOfClockTick, stampAt, stampOf, statsAt, unstamped } from "./stamp";

export interface ListedFolder {
  root: string;
  rules: ListingRules;
  /** Folders inside `root` that are not its to list. */
  fenced: string[];
}

/** Hears of each directory before it is read, so that no change can fall between the two. */
export interface DirectoryObserver {
  watch(directory: Directory, stats: Stats): void;
  unwatch(directory: Directory): void;
}

/** The names that one reading of a directory lets through. */
interface Contents {
  files: string[];
  directories: string[];
  /** Those of either kind that are links. */
  links: string[];
}

/** Other requests wait while so many are read. */
const directoriesAtOnce = 32;

export class FileTree {
  readonly root: Directory;
  size = 0;
  /** Rises whenever a file comes, goes or changes. */
  version = 0;
  /** Rises whenever a directory is read, which may change what is left out and nothing else. */
  readings = 0;
  /** Every new entry is put here, and stays until it is gone or an index takes it out. */
  readonly unindexed = new Set<FileEntry>();
  /** The files that are links. A watch on their directory does not hear of a write to them. */
  readonly links = new Set<FileEntry>();
  private readonly staleFiles = new Set<FileEntry>();
  private readonly staleDirectories = new Set<Directory>();
  private readonly globs: GlobList;
  private readonly siblings: { globs: GlobList; when: string }[];
  private readonly fences: Set<string>;
  /** The first listing takes no stamps, since a search with no index needs none. */
  private isListed = false;
  /** The directory that `at` found last. Callers that ask for many files go in order. */
  private recent?: Directory;

  constructor(
    readonly folder: ListedFolder,
    private readonly observer?: DirectoryObserver,
  ) {
    const { root, rules, fenced } = folder;
    this.root = new Directory(root);
    this.globs = new GlobList([...rules.filterGlobs, ...rules.globs]);
    this.siblings = rules.siblings.map(({ glob, when }) => ({ globs: new GlobList([glob]), when }));
    this.fences = new Set(fenced.map(keyOf));
    this.staleDirectories.add(this.root);
  }

  get(name: string): FileEntry | undefined {
    return isWithin(this.root.name, name) ? this.at(pathIn(this.root.name, name)) : undefined;
  }

  has(name: string): boolean {
    return this.get(name) !== undefined;
  }

  /** By its path relative to the folder. */
  at(path: string): FileEntry | undefined {
    const cut = path.lastIndexOf(sep) + 1;
    if (this.recent?.path.length !== cut || !path.startsWith(this.recent.path)) {
      const { directory, rest } = this.descend(this.root, path);
      this.recent = rest.length === 1 ? directory : undefined;
    }
    return lookUp(this.recent?.files, path.slice(cut));
  }

  /** Directory by directory, and in no other order. */
  values(): FileEntry[] {
    const entries: FileEntry[] = [];
    for (const { files } of this.root.withDescendants()) {
      for (const entry of files.values()) entries.push(entry);
    }
    return entries;
  }

  /** Whether any file lies under the directory of that name. */
  hasFilesIn(name: string): boolean {
    const path = pathIn(this.root.name, nameIn(name, ""));
    const { directory, rest } = this.descend(this.root, path);
    return rest.length === 1 && directory.withDescendants().some(({ files }) => files.size > 0);
  }

  /** Some suspicion has not been looked into. */
  get isStale(): boolean {
    return this.staleFiles.size + this.staleDirectories.size > 0;
  }

  /**
   * Something happened at `path` under `start`. With `isWrite`, it is known that nothing came or
   * went. What happens inside a directory that the rules leave out costs nothing more.
   */
  suspect(start: Directory, path: string, isWrite: boolean): void {
    const { directory, rest } = this.descend(start, path);
    const [basename] = rest;
    const isLeftOut = lookUp(directory.omitted, basename) !== undefined;
    if (rest.length > 1) {
      const isOurs = !isLeftOut && !this.isForeign(directory, basename, true);
      if (isOurs) this.suspectDirectory(directory);
      return;
    }
    const entry = lookUp(directory.files, basename);
    const child = lookUp(directory.children, basename);
    if (entry) this.suspectFile(entry);
    if (child && !isWrite) this.suspectDirectory(child);
    const isSameName = entry?.basename === basename || (isWrite && (isLeftOut || child));
    if (!isSameName || ruleNames.has(basename)) this.suspectDirectory(directory);
  }

  suspectFile(entry: FileEntry): void {
    if (entry.state !== "gone") this.staleFiles.add(entry);
  }

  suspectDirectory(directory: Directory): void {
    const { parent, path } = directory;
    const isInTree =
      !parent || parent.children.get(path.slice(parent.path.length, -1)) === directory;
    if (isInTree) this.staleDirectories.add(directory);
  }

  /** Looks into all that is suspected by now. Calls must not overlap. */
  async update(): Promise<void> {
    for (const entry of this.staleFiles) this.restamp(entry);
    // Parents go first, since reading one may drop its children, or read them too.
    const directories = [...this.staleDirectories].sort((a, b) => a.path.length - b.path.length);
    for (const directory of directories) {
      if (this.staleDirectories.has(directory)) await this.read(directory);
    }
    this.isListed = true;
  }

  /** Goes along a path, short of its last part, as far as the tree has directories. */
  private descend(directory: Directory, path: string): { directory: Directory; rest: string[] } {
    const rest = path.split(sep);
    for (
      let child;
      rest.length > 1 && (child = lookUp(directory.children, rest[0]));
      rest.shift()
    ) {
      directory = child;
    }
    return { directory, rest };
  }

  private restamp(entry: FileEntry): void {
    this.staleFiles.delete(entry);
    const { directory, basename, name } = entry;
    const isLink = this.links.has(entry);
    const stats = isLink ? statsAt(name) : linkStatsAt(name);
    if (stampAt(name, stats) === entry.stamp) return;
    this.removeFile(entry);
    if (stats?.isFile()) this.addFile(directory, basename, isLink);
    // Something else may have its name now, and a sibling may have been left out for its sake.
    else this.suspectDirectory(directory);
  }

  /** Reads a directory, those below it that are new, and all below it if its rules have changed. */
  private async read(top: Directory): Promise<void> {
    for (const pending = [top]; pending.length > 0;) {
      const batch = pending.splice(-directoriesAtOnce);
      const listings = await listAll(batch.map((one) => (this.enter(one) ? one.name : undefined)));
      for (const [index, directory] of batch.entries()) {
        const { rules: before } = directory;
        this.adopt(directory, this.contentsOf(directory, listings[index]));
        const hasSameRules = before && directory.rules?.equals(before);
        for (const child of directory.children.values())
          if (!hasSameRules || !child.rules) pending.push(child);
      }
      this.readings++;
    }
  }

  private contentsOf(directory: Directory, listing: PromiseSettledResult<Dirent[]>): Contents {
    try {
      if (listing.status === "rejected") throw listing.reason;
      return this.sift(directory, listing.value);
    } catch (error) {
      const note = failed(directory.name, error);
      directory.notes = [directory.parent ? note : { ...note, kind: "unreadable" }];
      directory.stamp = unstamped;
      directory.omitted = undefined;
      return { files: [], directories: [], links: [] };
    }
  }

  /** Stamps and watches a directory that is about to be read. False if it must not be. */
  private enter(directory: Directory): boolean {
    this.staleDirectories.delete(directory);
    const stats = statsAt(directory.name);
    const identity = identityOf(stats);
    if (identity !== directory.identity) this.clear(directory);
    directory.identity = identity;
    // Reading it will fail too, and say why.
    if (!stats) return true;
    directory.stamp = restOfClockTick(stats) > 0 ? unstamped : stampOf(stats);
    if (directory.isLink && directory.isLoop) return false;
    this.observer?.watch(directory, stats);
    return true;
  }

  /** Applies the rules to a directory's entries, and records what they leave out. */
  private sift(directory: Directory, entries: Dirent[]): Contents {
    const { root, rules } = this.folder;
    const path = slashed(directory.path);
    const sources: RuleSources = new Map();
    const ruleFiles = entries.filter(({ name }) => name[0] === "." && ruleNames.has(name));
    const mayHave = (name: string): boolean => ruleFiles.some((entry) => entry.name === name);
    const inherited = directory.parent?.rules ?? IgnoreRules.above(root, rules, sources);
    const rebase = (inner: string): string => inner.slice(path.length);
    const ignored = inherited.inside(directory.name, mayHave, rebase, sources);
    const ignoredHere = ignored.testIn(path);

    const contents: Contents = { files: [], directories: [], links: [] };
    const omitted = new Map<string, Omission>();
    const notes: Note[] = [];
    const names = new Set(this.siblings.length > 0 ? entries.map(({ name }) => keyOf(name)) : []);
    for (const entry of entries) {
      const { name: basename } = entry;
      const name = directory.prefix + basename;
      // Windows lists a file that is kept in the cloud as a link, and only `lstat` knows better.
      const own = entry.isSymbolicLink() ? (linkStatsAt(name) ?? entry) : entry;
      const isLink = own.isSymbolicLink();
      const target = isLink ? statsAt(name) : own;
      if (isLink && rules.followSymlinks) sources.set(name, stampAt(name));
      const isDirectory = target?.isDirectory() ?? false;
      // Devices, pipes and dangling links hide no text, so they go unreported.
      if (!(isDirectory || target?.isFile())) continue;
      if (this.isForeign(directory, basename, isDirectory)) continue;

      let omission = this.omissionOf(path, basename, isDirectory, ignoredHere);
      if (!isDirectory) omission ??= this.omissionForSibling(path, basename, names);
      if (isLink && !rules.followSymlinks) omission ??= { cause: "link" };
      if (omission) omitted.set(basename, omission);
      else if (basename.includes("\ufffd") && !existsSync(name)) {
        notes.push({ name, kind: "unreadable", reason: "its name is not UTF-8" });
      } else {
        (isDirectory ? contents.directories : contents.files).push(basename);
        if (isLink) contents.links.push(basename);
      }
    }
    directory.rules = ignored;
    directory.sources = sources.size > 0 ? sources : undefined;
    directory.omitted = omitted.size > 0 ? omitted : undefined;
    directory.notes = notes.length > 0 ? notes : undefined;
    return contents;
  }

  /** Git's own files, and those of another folder, are not so much left out as none of ours. */
  private isForeign(directory: Directory, basename: string, isDirectory: boolean): boolean {
    if (keyOf(basename) === ".git") return true;
    return isDirectory && this.fences.has(keyOf(directory.prefix + basename));
  }

  private omissionOf(
    path: string,
    basename: string,
    isDirectory: boolean,
    ignored: IgnoreTest,
  ): Omission | undefined {
    const { globPrefix, filterGlobs } = this.folder.rules;
    const rule = this.globs.lastMatch(globPrefix + path, basename, isDirectory);
    if (rule && !rule.isNegated) return undefined;
    if (rule && filterGlobs.includes(rule.text)) return { cause: "unmatched" };
    if (rule) return { cause: "excluded", glob: rule.text };
    if (this.globs.hasPlainRule && !isDirectory) return { cause: "unmatched" };
    return ignored(basename, isDirectory);
  }

  private omissionForSibling(
    path: string,
    basename: string,
    names: ReadonlySet<string>,
  ): Omission | undefined {
    for (const { globs, when } of this.siblings) {
      const rule = globs.lastMatch(path, basename, false);
      if (rule && names.has(keyOf(when.replace("$(basename)", () => parse(basename).name)))) {
        return { cause: "excluded", glob: rule.text };
      }
    }
    return undefined;
  }

  /** What was there before keeps its entry, and so its place in the index. */
  private adopt(directory: Directory, contents: Contents): void {
    const links = new Set(contents.links);
    const isLink = (basename: string): boolean => links.size > 0 && links.has(basename);
    if (directory.files.size + directory.children.size > 0)
      this.dropAbsent(directory, contents, isLink);
    for (const basename of contents.files) {
      if (!directory.files.has(basename)) this.addFile(directory, basename, isLink(basename));
    }
    for (const basename of contents.directories) {
      if (directory.children.has(basename)) continue;
      directory.children.set(basename, directory.newChild(basename, isLink(basename)));
    }
  }

  private dropAbsent(
    directory: Directory,
    contents: Contents,
    isLink: (basename: string) => boolean,
  ): void {
    const [files, directories] = [new Set(contents.files), new Set(contents.directories)];
    for (const [basename, entry] of directory.files) {
      if (!files.has(basename) || isLink(basename) !== this.links.has(entry))
        this.removeFile(entry);
    }
    for (const [basename, child] of directory.children) {
      if (directories.has(basename) && isLink(basename) === child.isLink) continue;
      this.clear(child);
      directory.children.delete(basename);
    }
  }

  /** Forgets all that lies in a directory. */
  private clear(top: Directory): void {
    this.recent = undefined;
    for (const directory of top.withDescendants()) {
      for (const entry of directory.files.values()) this.removeFile(entry);
      directory.children.clear();
      this.staleDirectories.delete(directory);
      this.observer?.unwatch(directory);
    }
  }

  private addFile(directory: Directory, basename: string, isLink: boolean): void {
    const entry = new FileEntry(directory, basename);
    if (this.isListed || isLink) {
      const stats = statsAt(entry.name);
      entry.stamp = stampAt(entry.name, stats);
      entry.size = stats?.size ?? 0;
    }
    directory.files.set(basename, entry);
    this.unindexed.add(entry);
    if (isLink) this.links.add(entry);
    this.size++;
    this.version++;
  }

  private removeFile(entry: FileEntry): void {
    entry.state = "gone";
    entry.directory.files.delete(entry.basename);
    for (const entries of [this.unindexed, this.links, this.staleFiles]) entries.delete(entry);
    this.size--;
    this.version++;
  }
}

export function identityOf(stats: Stats | undefined): string | undefined {
  return stats && `${stats.dev} ${stats.ino}`;
}

function linkStatsAt(name: string): Stats | undefined {
  try {
    return lstatSync(name, { throwIfNoEntry: false });
  } catch {
    return undefined;
  }
}
