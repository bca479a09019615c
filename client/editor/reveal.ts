/** Brings a result on screen, wherever it lies: a file, a notebook's cell, or a huge tab. */
import * as vscode from "vscode";
import type { Result } from "../../src/model/results";
import {
  cellOf,
  findDocument,
  findNotebook,
  hasTab,
  liesIn,
  spanOf,
  toRange,
} from "../connection/places";
import { asShown, viewUriOf } from "../connection/text-views";
import { select } from "./selection";

export interface RevealOptions {
  /** Select the first match. Without it, the cursor stays where it is. */
  select: boolean;
  /** Move the keyboard's focus to the editor. */
  focus: boolean;
  /** Where a file that is not on screen opens. The active group by default. */
  column?: vscode.ViewColumn;
}

export async function reveal(result: Result, options: RevealOptions): Promise<void> {
  const uri = viewUriOf(result);
  const shown = asShown(result);
  const range = toRange(shown.matches[0].range);
  const cursor = range.with({ end: range.start });
  // The text that was extracted from a notebook has no cells to open.
  const cell = result.extracted ? undefined : await cellAt(result);
  const show: vscode.TextDocumentShowOptions = {
    viewColumn: editorOf(result)?.viewColumn ?? options.column,
    preserveFocus: !options.focus,
    preview: true,
  };
  if (cell) {
    await openCell(cell, { ...show, selection: cursor });
  } else if (needsOpening(editorOf(result), options)) {
    // A new tab has no cursor to keep, and would show its first line before it scrolled.
    await openAsText(uri, { ...show, selection: hasTab(uri) ? undefined : cursor });
  }

  const editor = editorOf(result);
  if (editor) {
    if (options.select) select(editor, range);
    // The quick pick covers the top of the editor, so a preview always goes to the middle.
    const { InCenter, InCenterIfOutsideViewport } = vscode.TextEditorRevealType;
    editor.revealRange(spanOf(shown), options.select ? InCenterIfOutsideViewport : InCenter);
    // A range of several lines scrolls the editor up or down, but never sideways to a match.
    editor.revealRange(columnsToShow(shown));
  } else if (options.select && !cell) {
    // A document of over 50 MiB cannot be decorated, so the selection shows the whole pair.
    await openAsText(uri, { ...show, selection: spanOf(shown) });
  }
}

/** Even an editor that shares the window with the map has room for this many columns. */
const columnsInSight = 50;

/**
 * The first match, widened along its line to the columns of the others if they all fit in sight.
 */
function columnsToShow({ matches }: Result): vscode.Range {
  const first = toRange(matches[0].range);
  const columns = matches.flatMap(({ range }) => [range.start.character, range.end.character]);
  const [left, right] = [Math.min(...columns), Math.max(...columns)];
  const { line } = first.start;
  if (right - left <= columnsInSight) return new vscode.Range(line, left, line, right);
  return first.isSingleLine ? first : first.with({ end: first.start });
}

/** Loading a larger file would hold up a user who is only passing over its row. */
const largestPreview = 8 * 2 ** 20;

export async function isQuickToShow({ uri }: Result): Promise<boolean> {
  if (findDocument(uri) ?? findNotebook(uri)) return true;
  return (await vscode.workspace.fs.stat(vscode.Uri.parse(uri))).size <= largestPreview;
}

function editorOf(result: Result): vscode.TextEditor | undefined {
  const { activeTextEditor, visibleTextEditors } = vscode.window;
  return [activeTextEditor, ...visibleTextEditors].find(
    (editor) => editor && liesIn(editor.document)(result),
  );
}

/** An editor with no column is part of something else (a diff, the output panel): stay in it. */
function needsOpening(editor: vscode.TextEditor | undefined, { focus }: RevealOptions): boolean {
  return !editor || (focus && editor.viewColumn !== undefined);
}

/** Unlike `showTextDocument`, this works past 50 MiB and asks before it loads a huge file. */
async function openAsText(uri: string, options: vscode.TextDocumentShowOptions): Promise<void> {
  await vscode.commands.executeCommand(
    "vscode.openWith",
    vscode.Uri.parse(uri),
    "default",
    options,
  );
}

async function openCell(
  { notebook, document, index }: vscode.NotebookCell,
  options: vscode.TextDocumentShowOptions,
): Promise<void> {
  // VS Code would show an untitled notebook's cell in a tab of its own.
  if (notebook.isUntitled) {
    const cells = new vscode.NotebookRange(index, index + 1);
    const shown = await vscode.window.showNotebookDocument(notebook, {
      ...options,
      selections: [cells],
    });
    shown.revealRange(cells);
    if (!options.preserveFocus) await vscode.commands.executeCommand("notebook.cell.edit");
    return;
  }
  // A tab that is opened through a cell is named after that cell for good.
  if (!hasTab(notebook.uri.toString())) await vscode.window.showNotebookDocument(notebook, options);
  await vscode.window.showTextDocument(document, options);
}

async function cellAt({ uri, cell }: Result): Promise<vscode.NotebookCell | undefined> {
  if (cell === undefined) {
    const document = findDocument(uri);
    return document && cellOf(document);
  }
  const notebook =
    findNotebook(uri) ?? (await vscode.workspace.openNotebookDocument(vscode.Uri.parse(uri)));
  return notebook.cellAt(cell);
}
