/** Scope: which files and open documents one request covers. */
import { existsSync } from "node:fs";
import { UserError } from "../../src/base/errors";
import type { IndexedText } from "../../src/documents/indexed-text";
import { globFilter, type Globs } from "../files/globs";
import type { Note, SizedInput } from "../files/inputs";
import { isWithin, pathIn, slashed } from "../files/paths";
import type { Folder } from "./folder";

/** The texts that one request covers. Each is in exactly one of the three lists. */
export interface FileSet {
  documents: [name: string, text: IndexedText][];
  /** Asked for by name, and so read whatever any rule says. */
  named: SizedInput[];
  folders: Folder[];
  /** Whether a folder's file counts. */
  accepts(folder: Folder, name: string): boolean;
}

/** What a request asks to cover. With nothing set, that is the whole workspace. */
export interface FileScope extends Globs {
  /** This open document, file or folder alone. */
  within?: string;
  /** Texts to read beside the workspace's own. */
  named?: SizedInput[];
}

export function selectOne(input: SizedInput | [string, IndexedText]): FileSet {
  const [documents, named] = Array.isArray(input) ? [[input], []] : [[], [input]];
  return { documents, named, folders: [], accepts: () => false };
}

/** The files of prepared folders, with open documents in place of what is on disk. */
export function selectWorkspace(
  { folders, virtualRoots }: { folders: Folder[]; virtualRoots: string[] },
  open: ReadonlyMap<string, IndexedText>,
  scope: FileScope,
): FileSet {
  const { within, include = [], named = [] } = scope;
  const passesGlobs = globFilter(scope);
  const passes = ({ settings: { root } }: Folder, name: string): boolean =>
    (!within || isWithin(within, name)) && (passesGlobs?.(slashed(pathIn(root, name))) ?? true);

  const covers = (name: string): boolean => {
    if (name.startsWith("untitled:")) return !within && include.length === 0;
    const folder = folders.find((one) => one.owns(name));
    // An open file that is on disk and not listed is one that the rules leave out.
    if (folder)
      return (folder.catalog.files.has(name) || !existsSync(name)) && passes(folder, name);
    const root = virtualRoots.find((one) => isWithin(one, name, "/"));
    if (!root || (within && !isWithin(within, name, "/"))) return false;
    return passesGlobs?.(decodeURIComponent(name.slice(root.length).replace(/^\//, ""))) ?? true;
  };

  const taken = new Set([...open.keys(), ...named.map(({ name }) => name)]);
  return {
    documents: [...open].filter(([name]) => covers(name)),
    named,
    folders,
    accepts: (folder, name) => !taken.has(name) && passes(folder, name),
  };
}

/** The number of texts. */
export function sizeOf(files: FileSet): number {
  let size = files.documents.length + files.named.length;
  for (const folder of files.folders) {
    for (const { name } of folder.catalog.files.values()) if (files.accepts(folder, name)) size++;
  }
  return size;
}

/** Each file's note once: those `found` by reading, and those that the folders know beforehand. */
export function allNotes(files: FileSet, found: Note[]): Note[] {
  const known = files.folders.flatMap((folder) =>
    folder.notes().filter(({ name }) => files.accepts(folder, name)),
  );
  return [...new Map([...known, ...found].map((note) => [note.name, note])).values()];
}

/** The notes that a user hears one by one. In a folder, a binary or vanished file is not one. */
export function notesFor(files: FileSet, found: Note[]): Note[] {
  const named = new Set(files.named.map(({ name }) => name));
  return allNotes(files, found).filter(
    ({ name, kind }) => named.has(name) || (kind !== "binary" && kind !== "gone"),
  );
}

/** For an answer that has no place for notes, a file that was not searched is an error. */
export function refuseSkipped(notes: Note[]): void {
  const note = notes.find(({ kind }) => kind !== "guessed");
  if (note) throw new UserError(`Cannot search ${note.name}: ${note.reason}.`);
}

/** For a worker, which cannot see the document. */
export function inputOf([name, { text }]: [string, IndexedText]): SizedInput {
  return { name, content: text.original(), size: text.length };
}
