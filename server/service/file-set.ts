import { existsSync } from "node:fs";
import picomatch from "picomatch";
import type { IndexedText } from "../../src/documents/indexed-text";
import type { Folder } from "./folder";
import { isWithin, pathIn, slashed } from "../files/paths";
import type { Input, Note } from "../files/inputs";

export interface SizedInput extends Input {
  size: number;
}

/** The texts that one request covers. Each is in exactly one of the three lists. */
export interface FileSet {
  documents: [name: string, text: IndexedText][];
  /** Asked for by name, and so read whatever any rule says. */
  named: SizedInput[];
  folders: Folder[];
  /** Whether a folder's file counts. */
  accepts(folder: Folder, name: string): boolean;
}

export interface Filter {
  /** Only what lies under this folder. */
  within?: string;
  include?: string[];
  exclude?: string[];
}

export function selectOne(input: SizedInput | [string, IndexedText]): FileSet {
  const [documents, named] = Array.isArray(input) ? [[input], []] : [[], [input]];
  return { documents, named, folders: [], accepts: () => false };
}

/** The files of prepared folders, with open documents in place of what is on disk. */
export function selectWorkspace(
  sources: { folders: Folder[]; virtualRoots: string[]; named: SizedInput[] },
  open: ReadonlyMap<string, IndexedText>,
  { within, include = [], exclude = [] }: Filter,
): FileSet {
  const { folders, virtualRoots, named } = sources;
  const isIncluded = include.length > 0 ? globMatcher(include) : () => true;
  const isExcluded = exclude.length > 0 ? globMatcher(exclude) : () => false;
  const hasGlobs = include.length + exclude.length > 0;
  const passesGlobs = (path: string): boolean => isIncluded(path) && !isExcluded(path);
  const passes = ({ settings: { root } }: Folder, name: string): boolean =>
    (!within || isWithin(within, name)) && (!hasGlobs || passesGlobs(slashed(pathIn(root, name))));

  const covers = (name: string): boolean => {
    if (name.startsWith("untitled:")) return !within && include.length === 0;
    const folder = folders.find((one) => one.owns(name));
    // An open file that is on disk and not listed is one that the rules leave out.
    if (folder)
      return (folder.catalog.files.has(name) || !existsSync(name)) && passes(folder, name);
    const root = virtualRoots.find((one) => isWithin(one, name, "/"));
    if (!root || (within && !isWithin(within, name, "/"))) return false;
    return passesGlobs(decodeURIComponent(name.slice(root.length).replace(/^\//, "")));
  };

  const taken = new Set([...open.keys(), ...named.map(({ name }) => name)]);
  return {
    documents: [...open].filter(([name]) => covers(name)),
    named,
    folders,
    accepts: (folder, name) => !taken.has(name) && passes(folder, name),
  };
}

/** As in ripgrep, a glob with no slash matches at any depth, and a folder stands for its files. */
function globMatcher(globs: string[]): (path: string) => boolean {
  const patterns = globs.flatMap((glob) => {
    const trimmed = glob.replace(/\/$/, "");
    const anchored = trimmed.includes("/") ? trimmed.replace(/^\.?\//, "") : `**/${trimmed}`;
    return [anchored || "**", `${anchored}/**`];
  });
  return picomatch(patterns, { dot: true });
}

/** Each file's note once. In a folder, a binary or vanished file is nothing to speak of. */
export function notesFor(selection: FileSet, found: Note[]): Note[] {
  const named = new Set(selection.named.map(({ name }) => name));
  const known = selection.folders.flatMap((folder) =>
    folder.notes().filter(({ name }) => selection.accepts(folder, name)),
  );
  const notes = [...known, ...found].filter(
    ({ name, kind }) => named.has(name) || (kind !== "binary" && kind !== "gone"),
  );
  return [...new Map(notes.map((note) => [note.name, note])).values()];
}

/** For a worker, which cannot see the document. */
export function inputOf([name, { text }]: [string, IndexedText]): SizedInput {
  return { name, content: text.original(), size: text.length };
}
