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

/** Enough of Jupyter's format for a search: each cell's source, language and outputs. */
function notebookJson(notebook: vscode.NotebookDocument): string {
  const cells = notebook.getCells().map(({ kind, document, outputs }) => ({
    cell_type: kind === vscode.NotebookCellKind.Code ? "code" : "markdown",
    metadata: { vscode: { languageId: document.languageId } },
    source: document.getText(),
    outputs: outputs.map(({ items }) => jupyterOutput(items)),
  }));
  return JSON.stringify({ cells });
}

/** The items are one output in several media types. */
function jupyterOutput(items: vscode.NotebookCellOutputItem[]): object {
  const textIn = (type: RegExp): string | undefined => {
    const item = items.find(({ mime }) => type.test(mime));
    return item && new TextDecoder().decode(item.data);
  };
  const error = textIn(/\.notebook\.error$/);
  if (!error)
    return { text: textIn(/^text\/markdown$/) ?? textIn(/^text\/plain$|\.std(out|err)$/) };
  try {
    const { name, message, stack } = JSON.parse(error) as Partial<Error>;
    return { ename: name, evalue: message, traceback: stack ? [stack] : [] };
  } catch {
    return { text: error };
  }
}
