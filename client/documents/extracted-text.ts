/**
 * Fills the read-only views of extracted text, and keeps each up to date with its file.
 * `connection/text-views.ts` says which view shows a result, and `signposts.ts` labels the pages.
 */
import * as vscode from "vscode";
import type { DocumentText } from "../../src/protocol/messages";
import { messageOf } from "../connection/errors";
import { fileNameOf } from "../connection/places";
import { type TextView, textViewScheme, viewOfUri, windowLines } from "../connection/text-views";
import { registerCommands } from "../editor/commands";
import type { Backend } from "../state/live-answer";
import { type Contents, Signposts } from "./signposts";

export function registerExtractedText(backend: Backend): vscode.Disposable {
  const provider = new ExtractedTextProvider(backend);
  return vscode.Disposable.from(
    provider,
    new Signposts((document) => provider.contentsOf(document)),
    registerCommands({ "nearpair.openOriginal": openOriginal }),
  );
}

class ExtractedTextProvider implements vscode.TextDocumentContentProvider, vscode.Disposable {
  /** Both by the view's URI, for as long as its document is open. */
  private readonly contents = new Map<string, Contents>();
  private readonly watches = new Map<string, vscode.Disposable>();
  private readonly changed = new vscode.EventEmitter<vscode.Uri>();
  private readonly subscriptions: vscode.Disposable;

  readonly onDidChange = this.changed.event;

  constructor(private readonly backend: Backend) {
    this.subscriptions = vscode.Disposable.from(
      vscode.workspace.registerTextDocumentContentProvider(textViewScheme, this),
      vscode.workspace.onDidOpenTextDocument(({ uri }) => this.watch(uri)),
      vscode.workspace.onDidCloseTextDocument(({ uri }) => this.forget(uri)),
    );
  }

  contentsOf({ uri }: vscode.TextDocument): Contents | undefined {
    return this.contents.get(uri.toString());
  }

  async provideTextDocumentContent(
    uri: vscode.Uri,
    token: vscode.CancellationToken,
  ): Promise<string | undefined> {
    const view = viewOfUri(uri);
    if (!view) return undefined;
    const { text, parts, truncated } = await this.load(view, token);
    this.contents.set(uri.toString(), { view, parts, truncated });
    return text;
  }

  dispose(): void {
    vscode.Disposable.from(this.subscriptions, ...this.watches.values()).dispose();
  }

  /** After a rejection VS Code would keep the old text on show, so the reason takes its place. */
  private async load(view: TextView, token: vscode.CancellationToken): Promise<DocumentText> {
    const { uri, cell, firstLine } = view;
    const params = { uri, cell, lines: { from: firstLine, to: firstLine + windowLines } };
    try {
      return await this.backend.connection.request("nearpair/documentText", params, { token });
    } catch (error) {
      if (token.isCancellationRequested) throw error;
      const text = `The text of ${fileNameOf(uri)} cannot be shown. ${messageOf(error)}`;
      return { text, firstLine, truncated: false, parts: [] };
    }
  }

  private watch(uri: vscode.Uri): void {
    const view = viewOfUri(uri);
    if (!view) return;
    const reload = (): void => this.changed.fire(uri);
    const scope = { kind: "file", uri: view.uri } as const;
    this.watches.set(uri.toString(), this.backend.changes.onDidSettle(scope, reload));
  }

  private forget(uri: vscode.Uri): void {
    const key = uri.toString();
    this.watches.get(key)?.dispose();
    this.watches.delete(key);
    // A change of language also closes a document, and at once opens it again.
    setTimeout(() => this.watches.has(key) || this.contents.delete(key));
  }
}

/** Only these go to another program, which could run a file that has any other kind of name. */
const forReaders = /\.(?:pdf|docx|odt|epub)$/i;

/** The editor's title bar passes its own document, which need not be the active one. */
async function openOriginal(argument: unknown): Promise<void> {
  const shown =
    argument instanceof vscode.Uri ? argument : vscode.window.activeTextEditor?.document.uri;
  const view = shown && viewOfUri(shown);
  if (!view) throw new Error("This editor does not show the text of a document.");
  const original = vscode.Uri.parse(view.uri);
  const isLocal = vscode.env.uiKind === vscode.UIKind.Desktop && !vscode.env.remoteName;
  if (isLocal && original.scheme === "file" && forReaders.test(original.path)) {
    // On Windows, `openExternal` fails for a path beyond ASCII: microsoft/vscode#85930.
    if (process.platform === "win32" && /[^ -~]/.test(original.path))
      return vscode.commands.executeCommand("revealFileInOS", original);
    if (await vscode.env.openExternal(original)) return;
  }
  await vscode.commands.executeCommand("vscode.open", original, { preview: false });
}
