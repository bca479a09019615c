/**
 * What the user is pointing at: the active file, the selected terms, the word at a position.
 * A jump to a result selects text too. Such selections are remembered, so that they are never
 * taken for the start of a new query or for a term to measure from.
 */
import * as vscode from "vscode";
import { searchableNotebooks, uriOfTab } from "../connection/places";
import type { FileScope } from "../state/search";

/** By URI, as VS Code brings a selection back with a file that was closed. */
const ownSelections = new Map<string, vscode.Range>();

export function select(editor: vscode.TextEditor, range: vscode.Range): void {
  ownSelections.set(editor.document.uri.toString(), range);
  editor.selection = new vscode.Selection(range.start, range.end);
}

export function isOwnSelection({ document, selection }: vscode.TextEditor): boolean {
  return ownSelections.get(document.uri.toString())?.isEqual(selection) === true;
}

/** Once users have moved the cursor, even the same range is their own choice. */
export function watchUserSelections(): vscode.Disposable {
  const { Keyboard, Mouse } = vscode.TextEditorSelectionChangeKind;
  return vscode.window.onDidChangeTextEditorSelection(({ kind, textEditor }) => {
    if (kind === Keyboard || kind === Mouse)
      ownSelections.delete(textEditor.document.uri.toString());
  });
}

/** The server's idea of a word, and not the language's. */
const ideograph = String.raw`[\p{sc=Han}\p{sc=Hiragana}\p{sc=Katakana}]`;
const word = new RegExp(
  String.raw`${ideograph}\p{M}*|(?:(?!${ideograph})[\p{L}\p{M}\p{N}_])+`,
  "gu",
);

/** A longer selection was made for some other purpose. */
export const longestTerm = 200;

export function wordRangeAt(
  document: vscode.TextDocument,
  position: vscode.Position,
): vscode.Range | undefined {
  return document.getWordRangeAtPosition(position, word);
}

/** What the user has selected, a text for each cursor, if it could be meant as a term. */
export function selectedTerms(editor: vscode.TextEditor | undefined): string[] {
  if (!editor || isOwnSelection(editor)) return [];
  const texts = editor.selections
    .filter(
      ({ isSingleLine, start, end }) =>
        isSingleLine && end.character - start.character <= longestTerm,
    )
    .map((selection) => editor.document.getText(selection).trim());
  return [...new Set(texts)].filter((text) => text !== "");
}

/** The text that the user is looking at. */
export function activeFile(): FileScope | undefined {
  const { activeTextEditor, activeNotebookEditor, tabGroups } = vscode.window;
  const uri =
    searchableNotebooks().find((notebook) => notebook === activeNotebookEditor?.notebook)?.uri ??
    activeTextEditor?.document.uri ??
    // VS Code hides a document of over 50 MiB from extensions, but not its tab.
    uriOfTab(tabGroups.activeTabGroup.activeTab);
  return uri && { kind: "file", uri: uri.toString() };
}
