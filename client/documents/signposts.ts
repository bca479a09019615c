/**
 * Tells the reader of a text view where they are in the original, without adding to the text:
 * a lens over each page or chapter, an outline of them, and the cursor's place in the status bar.
 */
import * as vscode from "vscode";
import type { DocumentText } from "../../src/protocol/messages";
import { fileNameOf } from "../connection/places";
import { type TextView, textViewScheme, uriOfView, viewAt } from "../connection/text-views";
import { registerCommands } from "../editor/commands";
import { plainLabel } from "../format/escape";
import { dotted, partLabel } from "../format/phrases";

/** What a view holds, besides its text. */
export interface Contents extends Pick<DocumentText, "parts" | "truncated"> {
  view: TextView;
}

/** A page or chapter, with the lines of the view that it covers. */
interface Section {
  label: string;
  range: vscode.Range;
}

const goToLineCommand = "_nearpair.goToLineOfText";

export class Signposts
  implements vscode.CodeLensProvider, vscode.DocumentSymbolProvider, vscode.Disposable
{
  private readonly item = vscode.window.createStatusBarItem("part", vscode.StatusBarAlignment.Left);
  private readonly subscriptions: vscode.Disposable;

  constructor(
    private readonly contentsOf: (document: vscode.TextDocument) => Contents | undefined,
  ) {
    const views = { scheme: textViewScheme };
    this.item.name = "Nearpair Document";
    this.item.command = "nearpair.openOriginal";
    this.item.tooltip = "This is extracted text. Click to open the original.";
    this.subscriptions = vscode.Disposable.from(
      this.item,
      vscode.languages.registerCodeLensProvider(views, this),
      vscode.languages.registerDocumentSymbolProvider(views, this),
      vscode.window.onDidChangeActiveTextEditor(() => this.showPlace()),
      vscode.window.onDidChangeTextEditorSelection(() => this.showPlace()),
      registerCommands({ [goToLineCommand]: goToLine }),
    );
  }

  provideCodeLenses(document: vscode.TextDocument): vscode.CodeLens[] {
    const contents = this.contentsOf(document);
    if (!contents) return [];
    const { view, truncated } = contents;
    const lens = (line: number, title: string, command = "", ...args: unknown[]): vscode.CodeLens =>
      new vscode.CodeLens(new vscode.Range(line, 0, line, 0), { title, command, arguments: args });
    const last = document.lineCount - 1;
    const next = view.firstLine + last;
    // Lines can be so long that a view ends before the next one would start.
    const goesOn = viewAt(view, next).firstLine > view.firstLine;
    return [
      ...sectionsOf(document, contents).map(({ label, range }) => lens(range.start.line, label)),
      lens(0, "Open the original", "nearpair.openOriginal", document.uri),
      view.firstLine > 0 && lens(0, "Earlier text", goToLineCommand, view, view.firstLine),
      truncated && goesOn && lens(last, "Later text", goToLineCommand, view, next),
      truncated && !goesOn && lens(last, "The rest is too long to show"),
    ].filter((one) => one !== false);
  }

  provideDocumentSymbols(document: vscode.TextDocument): vscode.DocumentSymbol[] {
    return sectionsOf(document, this.contentsOf(document)).map(({ label, range }) => {
      const start = range.with({ end: range.start });
      return new vscode.DocumentSymbol(label, "", vscode.SymbolKind.File, range, start);
    });
  }

  dispose(): void {
    this.subscriptions.dispose();
  }

  private showPlace(): void {
    const editor = vscode.window.activeTextEditor;
    const contents = editor && this.contentsOf(editor.document);
    if (!contents) {
      this.item.hide();
      return;
    }
    const { view, parts } = contents;
    const line = view.firstLine + editor.selection.start.line;
    const part = parts.findLast((one) => one.line <= line);
    const place = partLabel({ part, cell: view.cell }) ?? `line ${line + 1}`;
    const text = dotted(fileNameOf(view.uri), place);
    this.item.text = `$(go-to-file) ${plainLabel(text)}`;
    this.item.accessibilityInformation = { label: `${text}. Open the original`, role: "button" };
    this.item.show();
  }
}

function sectionsOf(document: vscode.TextDocument, contents: Contents | undefined): Section[] {
  if (!contents) return [];
  const { view, parts } = contents;
  return parts.flatMap((part, index) => {
    const from = Math.max(part.line - view.firstLine, 0);
    const to = Math.min(
      (parts.at(index + 1)?.line ?? Infinity) - view.firstLine,
      document.lineCount,
    );
    if (from >= to) return [];
    const label = `${part.kind[0].toUpperCase()}${part.kind.slice(1)} ${part.index + 1}`;
    return { label, range: document.lineAt(from).range.union(document.lineAt(to - 1).range) };
  });
}

/** Opens the view that holds a line of the whole text. */
async function goToLine(from: TextView, line: number): Promise<void> {
  const view = viewAt(from, line);
  const selection = new vscode.Range(line - view.firstLine, 0, line - view.firstLine, 0);
  await vscode.window.showTextDocument(uriOfView(view), { selection });
}
