/** What the service knows between requests: folders, open documents, settings and indexes. */
import { stat } from "node:fs/promises";
import { isAbsolute } from "node:path";
import { isDeepStrictEqual } from "node:util";
import { UserError } from "../../src/base/errors";
import { formatOf } from "../../src/extract/extract";
import type { Status } from "../../src/protocol/messages";
import { isWithin } from "../files/paths";
import { OpenDocuments } from "./documents";
import { type FileSet, type FileScope, selectOne, selectWorkspace } from "./file-set";
import { Folder } from "./folder";
import type { Resources } from "./resources";
import { defaultSettings, type WorkspaceSettings } from "./settings";

export class Workspace {
  readonly documents: OpenDocuments;
  folders: Folder[] = [];
  settings = defaultSettings;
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
    const unique = new Map(settings.folders.map((folder) => [folder.root, folder]));
    this.folders = [...unique.values()].map((wanted) => {
      // A file belongs to the innermost folder, and the cache's own files to none.
      const fenced = [...unique.keys(), this.resources.cacheDir ?? ""].filter(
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
    const name = scope.within;
    if (name === undefined) return this.selectFolders(this.folders, scope);
    const text = this.documents.all.get(name);
    if (text) {
      if (!formatOf(name)) this.documents.noteQuery(name);
      return selectOne([name, text]);
    }
    if (!isAbsolute(name)) {
      const isVirtual = this.settings.virtualRoots.some((root) => isWithin(root, name, "/"));
      if (isVirtual) return this.selectFolders([], scope);
      throw new UserError(`${name} is neither a file nor an open document.`);
    }
    const { rules, encoding } = this.folderOf(name)?.settings ?? this.settings.elsewhere;
    const stats = await stat(name).catch(() => undefined);
    if (!stats?.isDirectory()) return selectOne({ name, encoding, size: stats?.size ?? 0 });

    const touching = this.folders.filter(
      (one) => one.owns(name) || isWithin(name, one.settings.root),
    );
    const files = await this.selectFolders(touching, scope);
    const listed = this.folderOf(name)?.catalog.files.keys() ?? [];
    for (const file of listed) if (isWithin(name, file)) return files;
    // It is outside the workspace, or ignored. Asked for by name, it is searched all the same.
    const passing = new Folder({ root: name, rules, encoding }, [], {
      ...this.resources,
      cacheDir: undefined,
      isWatching: false,
    });
    passing.pause();
    return this.selectFolders([passing], scope);
  }

  /** For a request that is about one text. */
  async selectText(name: string): Promise<FileSet> {
    const files = await this.select({ within: name });
    const { folders, documents, named } = files;
    if (folders.length === 0 && documents.length + named.length === 1) return files;
    throw new UserError(`${name} is a folder, and this request takes one file.`);
  }

  /** Drops every folder's index, and starts new ones. */
  async rebuildIndex(): Promise<void> {
    this.isIndexingCancelled = false;
    this.resources.onFoldersUsed();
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
    options: { deadline?: number; isListingPartial: boolean },
  ): Promise<void> {
    for (const folder of this.folders) {
      await folder.prepare();
      if (!options.isListingPartial) await folder.index.compact();
      await folder.index.build(signal, options.deadline);
    }
  }

  cancelIndexing(): void {
    this.isIndexingCancelled = true;
    for (const folder of this.folders) folder.pause();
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
    for (const folder of this.folders) folder.dispose();
    await Promise.all([this.resources.searchers.stop(), this.resources.indexers.stop()]);
  }

  private async selectFolders(folders: Folder[], scope: FileScope): Promise<FileSet> {
    await Promise.all(folders.map((folder) => folder.prepare()));
    const { virtualRoots } = this.settings;
    return selectWorkspace({ folders, virtualRoots }, this.documents.all, scope);
  }
}
