/**
 * Counts changes to the text that answers come from, so that an answer can tell that it is stale.
 * Each scope has a revision number, which an answer notes when it is asked for.
 */
import * as vscode from "vscode";
import type { Connection } from "../connection/connection";
import { Debounce } from "./debounce";
import type { Rename, SearchScope } from "./search";

/** How long changes must pause before an answer is fetched again, and how long at most it waits. */
const settleTimes = {
  file: { quiet: 100, longest: 1000 },
  workspace: { quiet: 400, longest: 2000 },
};

/** Knows when the text that an answer came from has changed, in the editor or on disk. */
export class TextChanges implements vscode.Disposable {
  private workspaceRevision = 0;
  /** Only of the files that have been asked about. */
  private readonly fileRevisions = new Map<string, number>();
  private readonly edited = new WeakSet<vscode.TextDocument>();
  private readonly changed = new vscode.EventEmitter<void>();
  private readonly renamed = new vscode.EventEmitter<Rename[]>();
  /** By URI: the watcher of each file that an answer follows, and how many answers do. */
  private readonly onDisk = new Map<string, { watcher: vscode.Disposable; users: number }>();
  private readonly subscriptions: vscode.Disposable;

  /** The user has renamed or moved files in the editor. */
  readonly onDidRename = this.renamed.event;

  constructor(connection: Connection) {
    const { workspace } = vscode;
    this.subscriptions = vscode.Disposable.from(
      workspace.onDidChangeTextDocument(({ document, contentChanges }) => {
        this.edited.add(document);
        if (contentChanges.length > 0) this.note(document.uri);
      }),
      workspace.onDidChangeNotebookDocument(({ notebook, contentChanges, cellChanges }) => {
        const hasNewText =
          contentChanges.length > 0 || cellChanges.some((cell) => cell.document ?? cell.outputs);
        if (hasNewText) this.note(notebook.uri);
      }),
      workspace.onDidCloseTextDocument((document) => {
        // Text that is not on disk goes with it.
        if (document.uri.scheme !== "file" || this.edited.has(document)) this.note(document.uri);
      }),
      workspace.onDidRenameFiles(({ files }) => {
        this.renamed.fire(files.map((it) => ({ from: String(it.oldUri), to: String(it.newUri) })));
      }),
      workspace.onDidChangeWorkspaceFolders(() => this.note()),
      workspace.onDidChangeConfiguration((event) => {
        if (["files", "search"].some((section) => event.affectsConfiguration(section))) this.note();
      }),
      connection.onDidChangeFiles(() => this.note()),
    );
  }

  /** A number that is different after each change within `scope`. */
  revisionOf(scope: SearchScope): number {
    if (scope.kind === "workspace") return this.workspaceRevision;
    const revision = this.fileRevisions.get(scope.uri) ?? 0;
    this.fileRevisions.set(scope.uri, revision);
    return revision;
  }

  /** Calls `listener` whenever changes within `scope` have paused, or have gone on for long. */
  onDidSettle(scope: SearchScope, listener: () => void): vscode.Disposable {
    let seen = this.revisionOf(scope);
    const debounce = new Debounce(listener, settleTimes[scope.kind]);
    return vscode.Disposable.from(
      this.changed.event(() => {
        if (seen === this.revisionOf(scope)) return;
        seen = this.revisionOf(scope);
        debounce.trigger();
      }),
      { dispose: () => debounce.cancel() },
      ...(scope.kind === "file" ? [this.followOnDisk(scope.uri)] : []),
    );
  }

  dispose(): void {
    this.subscriptions.dispose();
  }

  /** The server reports changes to the workspace as a whole, and one file may lie outside it. */
  private followOnDisk(uri: string): vscode.Disposable {
    const entry = this.onDisk.get(uri) ?? {
      watcher: watchFile(vscode.Uri.parse(uri), () => this.noteInFile(uri)),
      users: 0,
    };
    this.onDisk.set(uri, entry);
    entry.users++;
    return new vscode.Disposable(() => {
      if (--entry.users > 0) return;
      entry.watcher.dispose();
      this.onDisk.delete(uri);
      // From now on the file can change unseen, so no answer about it may be trusted.
      this.noteInFile(uri);
    });
  }

  private note(uri?: vscode.Uri): void {
    if (!uri || uri.scheme === "untitled" || vscode.workspace.getWorkspaceFolder(uri)) {
      this.workspaceRevision++;
    }
    this.noteInFile(uri?.toString() ?? "");
  }

  private noteInFile(uri: string): void {
    const revision = this.fileRevisions.get(uri);
    if (revision !== undefined) this.fileRevisions.set(uri, revision + 1);
    this.changed.fire();
  }
}

/** Calls `listener` when a file is written, replaced or deleted. */
function watchFile(file: vscode.Uri, listener: () => void): vscode.Disposable {
  if (file.scheme !== "file") return vscode.Disposable.from();
  // The file's own name could hold a glob's special characters, so the whole folder is watched.
  const pattern = new vscode.RelativePattern(vscode.Uri.joinPath(file, ".."), "*");
  const watcher = vscode.workspace.createFileSystemWatcher(pattern);
  for (const event of [watcher.onDidChange, watcher.onDidCreate, watcher.onDidDelete]) {
    event((changed) => {
      if (changed.toString() === file.toString()) listener();
    });
  }
  return watcher;
}
