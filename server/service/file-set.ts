/** Scope: which files and open documents one request covers. */
import { existsSync } from "node:fs";
import { UserError } from "../../src/base/errors";
import type { IndexedText } from "../../src/documents/indexed-text";
import type { Searched } from "../../src/model/feedback";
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

/** Under which count a kind of note goes. A file with any other note was searched, or is gone. */
const countOfKind: Partial<Record<string, keyof Searched>> = {
  binary: "binary",
  document: "documents",
  noGrammar: "noGrammar",
  tooLarge: "tooLarge",
  unreadable: "unreadable",
};

/** How many texts were searched and passed over, given the notes that were `found` by reading. */
export function countSearched(files: FileSet, found: Note[]): Searched {
  const searched: Searched = { files: sizeOf(files) };
  for (const { kind } of allNotes(files, found)) {
    const count = countOfKind[kind];
    if (count) searched[count] = (searched[count] ?? 0) + 1;
    if (count ?? kind === "gone") searched.files = Math.max(0, searched.files - 1);
  }
  return searched;
}

function sizeOf(files: FileSet): number {
  let size = files.documents.length + files.named.length;
  for (const folder of files.folders) {
    for (const { name } of folder.catalog.files.values()) if (files.accepts(folder, name)) size++;
  }
  return size;
}

/** Each file's note once: those `found` by reading, and those that the folders know beforehand. */
function allNotes(files: FileSet, found: Note[]): Note[] {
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

/** Whether the note says that its file was not searched. Any other is a warning. */
export function isSkipped({ kind }: Note): boolean {
  return kind !== "guessed";
}

/** For an answer that has no place for notes, a file that was not searched is an error. */
export function refuseSkipped(notes: Note[]): void {
  const note = notes.find(isSkipped);
  if (note) throw new UserError(`Cannot search ${note.name}: ${note.reason}.`);
}

/** For a worker, which cannot see the document. */
export function inputOf([name, { text }]: [string, IndexedText]): SizedInput {
  return { name, content: text.original(), size: text.length };
}
