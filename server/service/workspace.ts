/** What the service knows between requests: folders, open documents, settings and indexes. */
import { isAbsolute } from "node:path";
import { isDeepStrictEqual } from "node:util";
import { UserError } from "../../src/base/errors";
import { formatOf } from "../../src/extract/extract";
import type { Status } from "../../src/protocol/messages";
import { fileFilter } from "../files/filter";
import type { SizedInput } from "../files/inputs";
import { isWithin, keyOf } from "../files/paths";
import { statsAt } from "../files/stamp";
import { OpenDocuments } from "./documents";
import { FileSet, type FileScope } from "./file-set";
import { Folder, type FolderSettings } from "./folder";
import type { Resources } from "./resources";
import { defaultSettings, type WorkspaceSettings } from "./settings";

export class Workspace {
  readonly documents: OpenDocuments;
  folders: Folder[] = [];
  settings = defaultSettings;
  /** The folders that the last request listed for itself. The next is likely to want them too. */
  private passing: Folder[] = [];
  /** It holds for folders that are added or set up anew, too, until the next rebuild. */
  private isIndexingCancelled = false;

  constructor(readonly resources: Resources) {
    this.documents = new OpenDocuments(this.resources, this.settings);
  }

  /** A folder whose settings stay the same keeps its index. */
  configure(settings: WorkspaceSettings): void {
    this.settings = settings;
    this.documents.configure(settings);
    const previous = this.folders;
    const unique = new Map(settings.folders.map((folder) => [keyOf(folder.root), folder]));
    const roots = [...unique.values()].map(({ root }) => root);
    this.folders = [...unique.values()].map((wanted) => {
      // A file belongs to the innermost folder, and the cache's own files to none.
      const fenced = [...roots, this.resources.cacheDir ?? ""].filter(
        (other) => other !== wanted.root && isWithin(wanted.root, other),
      );
      const same = previous.find((old) =>
        isDeepStrictEqual([old.settings, old.fenced], [wanted, fenced]),
      );
      return same ?? new Folder(wanted, fenced, this.resources);
    });
    if (this.isIndexingCancelled) this.cancelIndexing();
    const dropped = previous.filter((folder) => !this.folders.includes(folder));
    for (const folder of dropped) folder.dispose();
    // Under other rules, an answer that is on show may have other results.
    if (dropped.length > 0) this.resources.onFilesChanged();
  }

  noteChange(name: string, kind: "content" | "presence"): void {
    this.folderOf(name)?.noteChange(name, kind);
  }

  folderOf(name: string): Folder | undefined {
    return this.folders.find((folder) => folder.owns(name));
  }

  /** The texts that a scope covers, as they are now. */
  async select(scope: FileScope): Promise<FileSet> {
    if (scope.within === undefined) return this.selectFolders(this.folders, scope);
    const name = this.openSpelling(scope.within);
    const text = this.documents.all.get(name);
    if (text) {
      if (!formatOf(name)) this.documents.noteQuery(name);
      return new FileSet({ open: new Map([[name, text]]), within: name });
    }
    if (!isAbsolute(name)) {
      const isVirtual = this.settings.virtualRoots.some((root) => isWithin(root, name, "/"));
      if (isVirtual) return this.selectFolders([], scope);
      throw new UserError(`${name} is neither a file nor an open document.`);
    }
    const stats = statsAt(name);
    if (!stats?.isDirectory()) return new FileSet({ named: [this.inputAt(name)] });
    const touching = this.folders.filter(
      (one) => one.owns(name) || isWithin(name, one.settings.root),
    );
    const owner = this.folderOf(name);
    await owner?.prepare();
    if (owner?.settings.root === name || owner?.catalog.files.hasFilesIn(name)) {
      return this.selectFolders(touching, scope);
    }
    // It is outside the workspace, or ignored. Asked for by name, it is searched all the same.
    return this.selectFolders([this.passingFolder(this.settingsAt(name))], scope);
  }

  /** For a request that is about one text. */
  async selectText(name: string): Promise<FileSet> {
    const files = await this.select({ within: name });
    const { folders, documents, named } = files;
    if (folders.length === 0 && documents.length + named.length === 1) return files;
    throw new UserError(`${name} is a folder, and this request takes one file.`);
  }

  /** Does what the first search of the folders would have to, while its query is being typed. */
  async prepare(): Promise<void> {
    const prepare = (folder: Folder): Promise<void> => folder.prepare().then(() => folder.warmUp());
    await Promise.all(this.folders.filter(({ isOpen }) => !isOpen).map(prepare));
  }

  /** Drops every folder's index, and starts new ones. */
  async rebuildIndex(): Promise<void> {
    this.isIndexingCancelled = false;
    await Promise.all(this.folders.map((folder) => folder.rebuild()));
  }

  /** How much text the indexes lack. The count stops once it has passed `enough` bytes. */
  backlog(enough: number): { waitingBytes: number; hasIndex: boolean } {
    let waitingBytes = 0;
    for (const { size } of this.folders.flatMap(({ index }) => index.waiting())) {
      if ((waitingBytes += size) > enough) break;
    }
    return { waitingBytes, hasIndex: this.folders.some(({ index }) => index.byteLength > 0) };
  }

  /** Brings the indexes up to date now, for a front that does not stay to keep them so. */
  async updateIndexes(
    signal: AbortSignal,
    options: { deadline?: number; isListingPartial: boolean; documents?: boolean },
  ): Promise<void> {
    for (const folder of this.folders) {
      await folder.prepare();
      await folder.catalog.stampAll();
      if (options.documents) folder.index.includeDocuments();
      await folder.index.build(signal, options.deadline);
      if (!options.isListingPartial) await folder.index.compact(signal);
    }
  }

  cancelIndexing(): void {
    this.isIndexingCancelled = true;
    for (const folder of this.folders) folder.pause();
  }

  status(): Status {
    const files = { indexed: 0, total: 0, indexBytes: 0 };
    for (const { catalog, index } of this.folders) {
      files.indexed += catalog.files.size - catalog.unindexed.size;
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
    for (const folder of [...this.folders, ...this.passing]) folder.dispose();
    await Promise.all([this.resources.searchers.stop(), this.resources.indexers.stop()]);
  }

  private async selectFolders(wanted: Folder[], scope: FileScope): Promise<FileSet> {
    const { within, named = [] } = scope;
    const { virtualRoots } = this.settings;
    const isOutside = within !== undefined && isAbsolute(within) && !this.folderOf(within);
    const roots = (isOutside ? wanted : this.folders).map(({ settings }) => settings);
    const filter = fileFilter(scope, [...roots, ...virtualRoots.map((root) => ({ root }))]);
    const folders = wanted.filter(({ settings }) => filter?.touches(settings.root) ?? true);
    await Promise.all(folders.map((folder) => folder.prepare()));

    const places = (filter?.placesBeyond(folders.map(({ catalog }) => catalog)) ?? []).filter(
      ({ root }) => !within || isWithin(root, within) || isWithin(within, root),
    );
    const files = places.filter(({ root }) => statsAt(root)?.isFile());
    const beyond = places
      .filter((place) => !files.includes(place))
      .map(({ root, walkGlobs }) => this.passingFolder(this.settingsAt(root, walkGlobs)));
    this.keepPassing([...folders, ...beyond]);
    await Promise.all(beyond.map((folder) => folder.prepare()));

    const selected = new FileSet({
      ...{ folders, beyond, virtualRoots, within, filter, open: this.documents.all },
      named: [...named, ...files.map(({ root }) => this.inputAt(root))],
    });
    refuseUnlisted(selected);
    return selected;
  }

  /** Where case does not count, a document may be open under another spelling of its name. */
  private openSpelling(name: string): string {
    if (this.documents.all.has(name)) return name;
    return [...this.documents.all.keys()].find((open) => keyOf(open) === keyOf(name)) ?? name;
  }

  /** A file that is asked for by name is read as a document without the switch. */
  private inputAt(name: string): SizedInput {
    const { encoding } = this.settingsAt(name);
    return {
      name,
      encoding,
      size: statsAt(name)?.size ?? 0,
      documents: true,
      cacheDir: this.resources.cacheDir,
    };
  }

  private settingsAt(root: string, filterGlobs: string[] = []): FolderSettings {
    const { rules, encoding } = this.folderOf(root)?.settings ?? this.settings.elsewhere;
    return { root, encoding, rules: { ...rules, filterGlobs } };
  }

  /** A folder that is listed for a request, and never indexed. */
  private passingFolder(settings: FolderSettings): Folder {
    const kept = this.passing.find((folder) => isDeepStrictEqual(folder.settings, settings));
    if (kept) return kept;
    const { cacheDir, ...resources } = this.resources;
    const folder = new Folder(settings, cacheDir ? [cacheDir] : [], resources);
    folder.pause();
    this.passing.push(folder);
    return folder;
  }

  private keepPassing(used: Folder[]): void {
    for (const folder of this.passing) if (!used.includes(folder)) folder.dispose();
    this.passing = this.passing.filter((folder) => used.includes(folder));
  }
}

/** With nothing to search because no folder could be listed, an empty answer would be a lie. */
function refuseUnlisted({ folders, documents, named }: FileSet): void {
  const failures = folders.flatMap(({ catalog, settings }) =>
    catalog.notes.filter(({ name }) => name === settings.root),
  );
  if (failures.length > 0 && failures.length === folders.length + documents.length + named.length) {
    throw new UserError(`Cannot list ${failures[0].name}: ${failures[0].reason}.`);
  }
}
