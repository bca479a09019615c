/**
 * Tells the server about text that it cannot read from the disk: unsaved edits, untitled
 * documents, notebooks, and the files of a virtual workspace.
 */
import * as vscode from "vscode";
import {
  DidChangeTextDocumentNotification,
  DidCloseTextDocumentNotification,
  DidOpenTextDocumentNotification,
  type LanguageClient,
} from "vscode-languageclient/node";
import {
  allTabs,
  findDocument,
  findNotebook,
  hasTab,
  searchableNotebooks,
  uriOfTab,
} from "./places";

/**
 * Sends the server a document only when a request needs it, and its edits from then on. The
 * language client's own sync would send every file that is opened, which stalls on large ones.
 */
export class DocumentSync implements vscode.Disposable {
  private readonly sent = new Set<string>();
  private readonly subscriptions: vscode.Disposable;

  constructor(private readonly client: LanguageClient) {
    const { workspace, window } = vscode;
    this.subscriptions = vscode.Disposable.from(
      workspace.onDidChangeTextDocument((event) => this.change(event)),
      workspace.onDidCloseTextDocument(({ uri }) => this.close(uri)),
      // A notebook is sent whole, so an edited one waits until it is needed again.
      workspace.onDidChangeNotebookDocument(({ notebook }) => this.close(notebook.uri)),
      workspace.onDidCloseNotebookDocument(({ uri }) => this.close(uri)),
      // VS Code may keep a document for minutes after its tab has closed.
      window.tabGroups.onDidChangeTabs(({ closed }) => {
        for (const uri of closed.map(uriOfTab)) if (uri && !hasTab(uri.toString())) this.close(uri);
      }),
    );
  }

  /** Sends what a request about `uri` (a text, a folder, or else the workspace) depends on. */
  async prepare(uri: string | undefined): Promise<void> {
    const named = uri === undefined ? undefined : (findNotebook(uri) ?? findDocument(uri));
    const needed = named ? [named].filter(isInUse) : await textsNotOnDisk();
    for (const text of needed) this.open(text);
  }

  dispose(): void {
    this.subscriptions.dispose();
  }

  private open(source: Text): void {
    const uri = source.uri.toString();
    if (source.isClosed || this.sent.has(uri)) return;
    this.sent.add(uri);
    const text = "getText" in source ? source.getText() : notebookJson(source);
    const languageId = "getText" in source ? source.languageId : "json";
    const textDocument = { uri, text, version: source.version, languageId };
    post(this.client.sendNotification(DidOpenTextDocumentNotification.type, { textDocument }));
  }

  private change(event: vscode.TextDocumentChangeEvent): void {
    const { uri, version } = event.document;
    if (event.contentChanges.length === 0 || !this.sent.has(uri.toString())) return;
    const params = this.client.code2ProtocolConverter.asChangeTextDocumentParams(
      event,
      uri,
      version,
    );
    post(this.client.sendNotification(DidChangeTextDocumentNotification.type, params));
  }

  private close(closed: vscode.Uri): void {
    const textDocument = { uri: closed.toString() };
    if (!this.sent.delete(textDocument.uri)) return;
    post(this.client.sendNotification(DidCloseTextDocumentNotification.type, { textDocument }));
  }
}

type Text = vscode.TextDocument | vscode.NotebookDocument;

/** A notification is lost only with the server, and the next server is sent everything anew. */
export function post(notification: Promise<void>): void {
  notification.catch(() => undefined);
}

/** A saved file that is no longer on show lingers in VS Code, and may be older than the disk. */
function isInUse(text: Text): boolean {
  const isVisible = vscode.window.visibleTextEditors.some(({ document }) => document === text);
  return text.uri.scheme !== "file" || text.isDirty || isVisible || hasTab(text.uri.toString());
}

function isVirtual(uri: vscode.Uri): boolean {
  return uri.scheme !== "file" && vscode.workspace.getWorkspaceFolder(uri) !== undefined;
}

/** Unsaved texts, and the open files of a virtual workspace. */
async function textsNotOnDisk(): Promise<Text[]> {
  // A tab that was restored with the window has no document until something asks for it.
  const loading = allTabs().flatMap(({ input }) =>
    input instanceof vscode.TabInputText && isVirtual(input.uri)
      ? [vscode.workspace.openTextDocument(input.uri)]
      : [],
  );
  await Promise.allSettled(loading);
  return [
    ...searchableNotebooks().filter((notebook) => notebook.isDirty || notebook.isUntitled),
    ...vscode.workspace.textDocuments.filter(({ uri, isDirty, isUntitled }) =>
      uri.scheme === "file" ? isDirty : isUntitled || isVirtual(uri),
    ),
  ];
}

/** Enough of Jupyter's format for a search: each cell's kind and source, and the language. */
function notebookJson(notebook: vscode.NotebookDocument): string {
  const isCode = ({ kind }: vscode.NotebookCell): boolean => kind === vscode.NotebookCellKind.Code;
  const cells = notebook.getCells().map((cell) => ({
    cell_type: isCode(cell) ? "code" : "markdown",
    source: cell.document.getText(),
    outputs: cell.outputs.flatMap(({ items }) => items.flatMap(textOutput)),
  }));
  const name = notebook.getCells().find(isCode)?.document.languageId;
  return JSON.stringify({ cells, metadata: { language_info: { name } } });
}

function textOutput({ mime, data }: vscode.NotebookCellOutputItem): object[] {
  const isText = /^text\/plain$|\.notebook\.std(out|err)$/.test(mime);
  return isText ? [{ output_type: "stream", text: new TextDecoder().decode(data) }] : [];
}
