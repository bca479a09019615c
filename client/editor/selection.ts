/** A selection that a jump made is neither a query's seed nor a hover's anchor. */
import * as vscode from "vscode";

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
