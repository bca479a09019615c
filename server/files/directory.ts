/**
 * The nodes of a folder's tree. A file holds only the last part of its name, so that a hundred
 * thousand of them take about 15 MB.
 */
import { type Dirent, readdirSync } from "node:fs";
import { readdir } from "node:fs/promises";
import { sep } from "node:path";
import { setImmediate } from "node:timers/promises";
import type { IgnoreRules, RuleSources } from "./ignore";
import type { Note } from "./inputs";
import type { Omission } from "./omissions";
import { ignoresCase, keyOf, nameIn } from "./paths";
import { type Stamp, unstamped } from "./stamp";

/** Stands for a size that nobody has looked up, when work is shared out. */
const typicalSize = 16 << 10;

/** One state of a file. A change makes a new entry, so whatever holds the old one can tell. */
export class FileEntry {
  size = typicalSize;
  stamp: Stamp = unstamped;
  /** `unfit`: the index cannot take it, so every search reads it. `gone`: it is out of date. */
  state: "waiting" | "indexed" | "unfit" | "gone" = "waiting";

  constructor(
    readonly directory: Directory,
    readonly basename: string,
  ) {}

  get name(): string {
    return this.directory.prefix + this.basename;
  }

  /** Relative to the folder. */
  get path(): string {
    return this.directory.path + this.basename;
  }
}

/** A directory as it was last read. */
export class Directory {
  /** What comes before the last part of each name in it. */
  readonly prefix: string;
  readonly files = new Map<string, FileEntry>();
  readonly children = new Map<string, Directory>();
  /** What the rules leave out, and why. */
  omitted?: Map<string, Omission>;
  /** What could not be listed: the directory itself, or some of its names. */
  notes?: Note[];
  /** The device and inode, which tell this directory from another that takes its name. */
  identity?: string;
  /** While this stays the same, so do the names in it. */
  stamp: Stamp = unstamped;
  rules?: IgnoreRules;
  sources?: RuleSources;

  /** `path` is relative to the folder. It is empty, or ends in a separator. */
  constructor(
    readonly name: string,
    readonly path = "",
    readonly parent?: Directory,
    readonly isLink = false,
  ) {
    this.prefix = nameIn(name, "");
  }

  newChild(basename: string, isLink: boolean): Directory {
    return new Directory(this.prefix + basename, this.path + basename + sep, this, isLink);
  }

  /** A link can lead to a directory that it lies in. */
  get isLoop(): boolean {
    for (let above = this.parent; above; above = above.parent) {
      if (above.identity === this.identity) return true;
    }
    return false;
  }

  /** This one and all below it, each before its children. */
  withDescendants(): Directory[] {
    const all: Directory[] = [this];
    for (const directory of all) for (const child of directory.children.values()) all.push(child);
    return all;
  }
}

/** Looks a name up in any spelling that the platform takes for it. */
export function lookUp<Value>(
  values: ReadonlyMap<string, Value> | undefined,
  basename: string,
): Value | undefined {
  const exact = values?.get(basename);
  if (exact || !values || !ignoresCase) return exact;
  const key = keyOf(basename);
  for (const [name, value] of values) if (keyOf(name) === key) return value;
  return undefined;
}

/** In milliseconds. A directory that takes longer to list was not in the system's cache. */
const quickListing = 2;

/**
 * The entries of each directory, and none where there is no name. It lets the event loop turn once.
 * Handing a listing to Node's threads costs more than making it, until the disk has to be waited for.
 */
export async function listAll(
  names: (string | undefined)[],
): Promise<PromiseSettledResult<Dirent[]>[]> {
  await setImmediate();
  let isSlow = false;
  const list = async (name?: string): Promise<Dirent[]> => {
    if (name === undefined) return [];
    if (isSlow) return readdir(name, { withFileTypes: true });
    const start = performance.now();
    const entries = readdirSync(name, { withFileTypes: true });
    isSlow = performance.now() - start > quickListing;
    return entries;
  };
  return Promise.allSettled(names.map(list));
}
