/**
 * Counts changes to the text that answers come from, so that an answer can tell that it is stale.
 * Each scope has a revision number, which an answer notes when it is asked for.
 */
import * as vscode from "vscode";
import type { Connection } from "../connection/connection";
import type { SearchScope } from "./search";

/** How long typing must pause before an answer is fetched again, in milliseconds. */
const settleTime = { file: 100, workspace: 400 };

/** Knows when the text that an answer came from has changed, in the editor or on disk. */
export class TextChanges implements vscode.Disposable {
  private workspaceRevision = 0;
  /** Only of the files that have been asked about. */
  private readonly fileRevisions = new Map<string, number>();
  private readonly edited = new WeakSet<vscode.TextDocument>();
  private readonly changed = new vscode.EventEmitter<void>();
  private readonly subscriptions: vscode.Disposable;

  constructor(connection: Connection) {
    const { workspace } = vscode;
    this.subscriptions = vscode.Disposable.from(
      workspace.onDidChangeTextDocument(({ document, contentChanges }) => {
        this.edited.add(document);
        if (contentChanges.length > 0) this.note(document.uri);
      }),
      workspace.onDidChangeNotebookDocument(({ notebook, contentChanges, cellChanges }) => {
        const hasNewText = contentChanges.length > 0 || cellChanges.some((cell) => cell.document);
        if (hasNewText) this.note(notebook.uri);
      }),
      workspace.onDidCloseTextDocument((document) => {
        // Text that is not on disk goes with it.
        if (document.uri.scheme !== "file" || this.edited.has(document)) this.note(document.uri);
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

  /** Calls `listener` whenever changes within `scope` have come to a pause. */
  onDidSettle(scope: SearchScope, listener: () => void): vscode.Disposable {
    let seen = this.revisionOf(scope);
    let timer: NodeJS.Timeout | undefined;
    const subscription = this.changed.event(() => {
      if (seen === this.revisionOf(scope)) return;
      seen = this.revisionOf(scope);
      clearTimeout(timer);
      timer = setTimeout(listener, settleTime[scope.kind]);
    });
    return vscode.Disposable.from(subscription, { dispose: () => clearTimeout(timer) });
  }

  dispose(): void {
    this.subscriptions.dispose();
  }

  private note(uri?: vscode.Uri): void {
    const key = uri?.toString() ?? "";
    const revision = this.fileRevisions.get(key);
    if (revision !== undefined) this.fileRevisions.set(key, revision + 1);
    if (!uri || uri.scheme === "untitled" || vscode.workspace.getWorkspaceFolder(uri)) {
      this.workspaceRevision++;
    }
    this.changed.fire();
  }
}
