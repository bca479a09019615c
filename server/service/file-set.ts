/** Scope: which files and open documents one request covers, and what it passes over. */
import { existsSync } from "node:fs";
import { UserError } from "../../src/base/errors";
import type { IndexedText } from "../../src/documents/indexed-text";
import { formatOf } from "../../src/extract/extract";
import type { Hint, Searched } from "../../src/model/feedback";
import type { FileFilter, Globs } from "../files/filter";
import { isSkipped, type Note, type Reading, type SizedInput } from "../files/inputs";
import { describeOmissions, type TalliedOmission, type Wording } from "../files/omissions";
import { isWithin, keyOf } from "../files/paths";
import type { Folder } from "./folder";

/** What a request asks to cover. With nothing set, that is the whole workspace. */
export interface FileScope extends Globs {
  /** This open document, file or folder alone. */
  within?: string;
  /** Texts to read beside the workspace's own. */
  named?: SizedInput[];
}

/** What a scope has come to, once its folders are listed. */
interface FileSetParts {
  folders?: Folder[];
  /** Listed for this request's globs alone. They give only the files that no other folder has. */
  beyond?: Folder[];
  virtualRoots?: string[];
  open?: ReadonlyMap<string, IndexedText>;
  named?: SizedInput[];
  within?: string;
  filter?: FileFilter;
}

/** How many of a folder's files a scope takes, and how many its globs turn away. */
interface FolderCounts {
  taken: number;
  filtered: number;
}

/** Counting under globs looks at every file, and one search mostly has the globs of the last. */
const lastCounts = new WeakMap<Folder, FolderCounts & { key: string }>();

const countOfCause = {
  ignored: "ignored",
  excluded: "excluded",
  unmatched: "excluded",
  link: "links",
} as const;

const mostHints = 3;

/** The texts that one request covers. Each is in exactly one of the three lists. */
export class FileSet {
  readonly documents: [name: string, text: IndexedText][];
  /** Asked for by name, and so read whatever any rule says. */
  readonly named: SizedInput[];
  readonly folders: Folder[];
  /** The keys of the names that are not to be read from a folder. */
  private readonly replaced: Set<string>;

  constructor(private readonly parts: FileSetParts) {
    const { folders = [], beyond = [], open = [], named = [] } = parts;
    this.folders = [...folders, ...beyond];
    this.documents = [...open].filter(([name]) => this.covers(name));
    const documentKeys = new Set(this.documents.map(([name]) => keyOf(name)));
    this.named = named.filter(({ name }) => !documentKeys.has(keyOf(name)));
    this.replaced = new Set([...documentKeys, ...named.map(({ name }) => keyOf(name))]);
  }

  get hasNotebook(): boolean {
    const names = [...this.documents.map(([name]) => name), ...this.named.map(({ name }) => name)];
    const isIn = (folder: Folder): boolean =>
      folder.catalog.files
        .values()
        .some((entry) => formatOf(entry.basename) && this.accepts(folder, entry.name));
    return names.some(formatOf) || this.folders.some(isIn);
  }

  /** Whether a folder's file counts. */
  accepts(folder: Folder, name: string): boolean {
    if (this.replaced.size > 0 && this.replaced.has(keyOf(name))) return false;
    return this.passes(name) && !this.isListedEarlier(folder, name);
  }

  /** Whether files that count could lie at or under a name that could not be listed. */
  mayReach(name: string): boolean {
    const { within = name } = this.parts;
    return isWithin(within, name) || isWithin(name, within);
  }

  /** How many texts there are, and how much the rules and the globs leave out. */
  count(): Searched {
    const searched: Searched = { files: this.documents.length + this.named.length };
    const add = (field: keyof Searched, count: number): void => {
      if (count > 0) searched[field] = (searched[field] ?? 0) + count;
    };
    for (const folder of this.folders) add("files", this.countIn(folder).taken);
    for (const key of this.replaced) {
      if (this.folders.some(({ catalog }) => catalog.files.has(key)) && this.passes(key)) {
        searched.files--;
      }
    }
    for (const [folder, omissions] of this.omissions()) {
      for (const { cause, count } of omissions) add(countOfCause[cause], count);
      add("excluded", this.countIn(folder).filtered);
    }
    return searched;
  }

  /** For an answer with no result: what the rules and the globs leave out, and how to lift them. */
  hints(wording: Wording): Hint[] {
    return this.explain(wording)
      .slice(0, mostHints)
      .map((message) => ({ message }));
  }

  private explain(wording: Wording): string[] {
    const { filter, within, folders = [] } = this.parts;
    const { files } = this.count();
    const isEmpty = folders.length > 0 && folders.every(({ catalog }) => catalog.files.size === 0);
    const reasons = this.omissions().flatMap(([{ settings }, omissions]) =>
      describeOmissions(omissions, settings.rules, wording),
    );
    const filtered = this.omissions().reduce((sum, [one]) => sum + this.countIn(one).filtered, 0);
    if (filter && files === 0 && !isEmpty) reasons.unshift(filter.explain());
    else if (filtered > 0) {
      const count = `${filtered.toLocaleString("en")} ${filtered === 1 ? "file" : "files"}`;
      reasons.unshift(`The files to include and exclude leave out ${count}.`);
    }
    if (files > 0) return [...new Set(reasons)];
    const hasFolder = this.folders.length > 0 || within !== undefined;
    const [first = hasFolder ? "The folder holds none." : "No folder is open.", ...rest] = new Set(
      reasons,
    );
    return [`No file was searched. ${first}`, ...rest];
  }

  private passes(name: string): boolean {
    const { within, filter } = this.parts;
    return (!within || isWithin(within, name)) && (filter?.accepts(name) ?? true);
  }

  private isListedEarlier(folder: Folder, name: string): boolean {
    if (!this.parts.beyond?.includes(folder)) return false;
    return this.folders.find(({ catalog }) => catalog.files.has(name)) !== folder;
  }

  /** Whether an open document is searched, in place of what is on disk. */
  private covers(name: string): boolean {
    const { within, filter, virtualRoots = [], named = [] } = this.parts;
    if (name === within || named.some((input) => keyOf(input.name) === keyOf(name))) return true;
    if (name.startsWith("untitled:")) return !within && !filter?.hasIncludes;
    const owners = this.folders.filter((folder) => folder.owns(name));
    if (owners.length > 0) {
      // An open file that is on disk and not listed is one that the rules leave out.
      const isListed = owners.some(({ catalog }) => catalog.files.has(name));
      return (isListed || !existsSync(name)) && this.passes(name);
    }
    const isInScope = !within || isWithin(within, name, "/");
    const isVirtual = virtualRoots.some((root) => isWithin(root, name, "/"));
    return isVirtual && isInScope && (filter?.accepts(name) ?? true);
  }

  /** Of two listings of one folder, the later has this request's globs, and says what is left out. */
  private omissions(): [Folder, TalliedOmission[]][] {
    const byRoot = new Map(this.folders.map((folder) => [folder.settings.root, folder]));
    return [...byRoot.values()].map((one) => [one, one.catalog.omissions(this.parts.within)]);
  }

  private countIn(folder: Folder): FolderCounts {
    const { within, filter } = this.parts;
    const { files } = folder.catalog;
    const isWhole = !filter && (!within || isWithin(within, folder.settings.root));
    if (isWhole) return { taken: files.size, filtered: 0 };
    const listings = this.folders.map(({ settings, catalog }) => [
      settings.root,
      catalog.files.version,
    ]);
    const key = JSON.stringify([within, filter?.globs, listings]);
    let counts = lastCounts.get(folder);
    if (counts?.key === key) return counts;
    lastCounts.set(folder, (counts = { key, taken: 0, filtered: 0 }));
    for (const { name } of files.values()) {
      if (within && !isWithin(within, name)) continue;
      if (!this.passes(name)) counts.filtered++;
      else if (!this.isListedEarlier(folder, name)) counts.taken++;
    }
    return counts;
  }
}

/** Under which count a kind of note goes. A file with any other note was searched, or is gone. */
const countOfKind: Partial<Record<Note["kind"], keyof Searched>> = {
  binary: "binary",
  document: "documents",
  noGrammar: "noGrammar",
  tooLarge: "tooLarge",
  unreadable: "unreadable",
};

/** How many texts were searched and passed over, given the notes that were `found` by reading. */
export function countSearched(files: FileSet, found: Note[], reading: Reading): Searched {
  const searched = files.count();
  const unlisted = new Set(files.folders.flatMap(({ catalog }) => catalog.notes));
  for (const note of allNotes(files, found, reading)) {
    const count = countOfKind[note.kind];
    if (count) searched[count] = (searched[count] ?? 0) + 1;
    if ((count ?? note.kind === "gone") && !unlisted.has(note)) searched.files--;
  }
  return searched;
}

/** Each file's note once: those `found` by reading, and those that the folders know beforehand. */
function allNotes(files: FileSet, found: Note[], reading: Reading): Note[] {
  const known = files.folders.flatMap((folder) => [
    ...folder.catalog.notes.filter(({ name }) => files.mayReach(name)),
    ...folder.index.notes(reading).filter(({ name }) => files.accepts(folder, name)),
  ]);
  return [...new Map([...known, ...found].map((note) => [note.name, note])).values()];
}

/** The notes that a user hears one by one. In a folder, a binary file, a document or a vanished file is not one. */
export function notesFor(files: FileSet, found: Note[], reading: Reading): Note[] {
  const named = new Set(files.named.map(({ name }) => name));
  return allNotes(files, found, reading).filter(
    ({ name, kind }) => named.has(name) || !["binary", "document", "gone"].includes(kind),
  );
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
