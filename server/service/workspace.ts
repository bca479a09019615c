import { stat } from "node:fs/promises";
import { isAbsolute } from "node:path";
import { isDeepStrictEqual } from "node:util";
import { closestPair } from "../../src/documents/closest-pair";
import type { MapQuery } from "../../src/map/distance-map";
import type { DistanceAnswer } from "../../src/model/results";
import type { Status } from "../../src/protocol/messages";
import { type Matching, pairQuery, type Query } from "../../src/query/query";
import { isNotebookName } from "../../src/extract/notebook";
import type { RequestContext } from "../workers/request-context";
import { type DocumentSettings, OpenDocuments } from "./documents";
import { Folder, type FolderSettings } from "./folder";
import { isWithin } from "../files/paths";
import type { Note } from "../files/inputs";
import { type MapOutcome, mapSelection } from "./map";
import { runPaced } from "../workers/pacing";
import { UserError } from "../../src/base/errors";
import { type Limits, type SearchOutcome, searchSelection } from "./search";
import {
  type Filter,
  inputOf,
  type FileSet,
  selectOne,
  selectWorkspace,
  type SizedInput,
} from "./file-set";
import type { Services, WorkspaceEvents } from "./services";
import { concurrency, Workers } from "../workers/pool";

export interface Settings extends DocumentSettings {
  folders: FolderSettings[];
  /** Folders that are not on disk, as URIs. Only their open documents can be searched. */
  virtualRoots: string[];
  /** For whatever lies outside every folder. */
  elsewhere: Omit<FolderSettings, "root">;
}

export const defaultSettings: Settings = {
  epsilon: 0.1,
  memoryBudget: 512 << 20,
  folders: [],
  virtualRoots: [],
  elsewhere: {
    rules: {
      useIgnoreFiles: true,
      useGlobalIgnoreFiles: true,
      followSymlinks: false,
      globs: [],
      siblings: [],
    },
  },
};

/** Files, open documents and their indexes: all that the language server and the command line share. */
export class Workspace {
  readonly documents: OpenDocuments;
  folders: Folder[] = [];
  settings = defaultSettings;
  private readonly services: Services;

  constructor(cacheDir: string | undefined, events: WorkspaceEvents) {
    this.services = {
      ...events,
      cacheDir,
      // Room for a second search beside one that is stuck in a regular expression.
      searchers: new Workers({ maxWorkers: 2 * concurrency, idleTime: 300_000 }),
      indexers: new Workers({ maxWorkers: concurrency + 1, idleTime: 2000 }),
    };
    this.documents = new OpenDocuments(this.services, this.settings);
  }

  /** A folder whose settings stay the same keeps its index. */
  configure(settings: Settings): void {
    this.settings = settings;
    this.documents.configure(settings);
    const previous = this.folders;
    const unique = new Map(settings.folders.map((folder) => [folder.root, folder]));
    this.folders = [...unique.values()].map((wanted) => {
      // A file belongs to the innermost folder, and the cache's own files to none.
      const fenced = [...unique.keys(), this.services.cacheDir ?? ""].filter(
        (other) => other !== wanted.root && isWithin(wanted.root, other),
      );
      const same = previous.find((old) =>
        isDeepStrictEqual([old.settings, old.fenced], [wanted, fenced]),
      );
      return same ?? new Folder(wanted, fenced, this.services);
    });
    for (const folder of previous) if (!this.folders.includes(folder)) folder.pause();
  }

  noteChange(name: string, kind: "content" | "presence"): void {
    this.folderOf(name)?.noteChange(name, kind);
  }

  folderOf(name: string): Folder | undefined {
    return this.folders.find((folder) => folder.owns(name));
  }

  /** The whole workspace, and some more inputs. */
  async selectAll(filter: Filter, named: SizedInput[] = []): Promise<FileSet> {
    return this.selectFolders(this.folders, filter, named);
  }

  /** An open document, a file or a folder. */
  async select(name: string, filter: Filter = {}): Promise<FileSet> {
    const text = this.documents.all.get(name);
    if (text) {
      if (!isNotebookName(name)) this.documents.noteQuery(name);
      return selectOne([name, text]);
    }
    const inside = { ...filter, within: name };
    if (!isAbsolute(name)) {
      const isVirtual = this.settings.virtualRoots.some((root) => isWithin(root, name, "/"));
      if (isVirtual) return this.selectFolders([], inside);
      throw new UserError(`${name} is neither a file nor an open document.`);
    }
    const { rules, encoding } = this.folderOf(name)?.settings ?? this.settings.elsewhere;
    const stats = await stat(name).catch(() => undefined);
    if (!stats?.isDirectory()) return selectOne({ name, encoding, size: stats?.size ?? 0 });

    const touching = this.folders.filter(
      (one) => one.owns(name) || isWithin(name, one.settings.root),
    );
    const selection = await this.selectFolders(touching, inside);
    const listed = this.folderOf(name)?.catalog.files.keys() ?? [];
    for (const file of listed) if (isWithin(name, file)) return selection;
    // It is outside the workspace, or ignored. Asked for by name, it is searched all the same.
    const passing = new Folder({ root: name, rules, encoding }, [], {
      ...this.services,
      cacheDir: undefined,
    });
    passing.pause();
    return this.selectFolders([passing], inside);
  }

  search(
    selection: FileSet,
    query: Query,
    limits: Limits,
    job: RequestContext,
  ): Promise<SearchOutcome> {
    return searchSelection(selection, query, limits, this.services.searchers, job);
  }

  map(selection: FileSet, query: MapQuery, job: RequestContext): Promise<MapOutcome> {
    return mapSelection(selection, query, this.services.searchers, job);
  }

  /** The closest pair of two literal texts in normal form. Only an open document approximates. */
  async distance(
    selection: FileSet,
    texts: [string, string],
    matching: Matching,
    job: RequestContext,
  ): Promise<{ answer: DistanceAnswer | null; notes: Note[] }> {
    const document = selection.documents.at(0);
    if (document && !isNotebookName(document[0])) {
      const steps = closestPair(document[1], texts, matching, this.settings.epsilon);
      return { answer: await runPaced(steps, job), notes: [] };
    }
    const { hits, notes } = await this.search(
      selection,
      pairQuery(...texts, matching),
      { limit: 1 },
      job,
    );
    const found = hits.at(0)?.finding;
    const answer = found?.distance
      ? { distance: found.distance, matches: found.matches, exact: true }
      : null;
    return { answer, notes };
  }

  suggestTerms(
    selection: FileSet,
    count: number,
    job: RequestContext,
  ): Promise<{ words: string[]; notes: Note[] }> {
    const [input] = [...selection.named, ...selection.documents.map(inputOf)];
    return this.services.searchers.run("suggest", { input, count }, { signal: job.signal });
  }

  status(): Status {
    const files = { indexed: 0, total: 0, indexBytes: 0 };
    for (const { catalog, index } of this.folders) {
      for (const { state } of catalog.files.values()) if (state === "indexed") files.indexed++;
      files.total += catalog.files.size;
      files.indexBytes += index.byteLength;
    }
    return {
      indexing: this.documents.isIndexing || this.folders.some(({ isIndexing }) => isIndexing),
      files,
      documents: this.documents.usage,
      memoryBytes: process.memoryUsage.rss(),
    };
  }

  async dispose(): Promise<void> {
    this.documents.dispose();
    for (const folder of this.folders) folder.pause();
    await Promise.all([this.services.searchers.stop(), this.services.indexers.stop()]);
  }

  private async selectFolders(
    folders: Folder[],
    filter: Filter,
    named: SizedInput[] = [],
  ): Promise<FileSet> {
    await Promise.all(folders.map((folder) => folder.prepare()));
    const { virtualRoots } = this.settings;
    return selectWorkspace({ folders, virtualRoots, named }, this.documents.all, filter);
  }
}
