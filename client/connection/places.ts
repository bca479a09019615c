/**
 * Translates between the server's URIs and ranges and the editor's documents, tabs and notebooks.
 * Every URI here is a string in VS Code's own spelling, which `normalUri` gives.
 */
import * as vscode from "vscode";
import type { Range, Result } from "../../src/model/results";
import { viewUriOf } from "./text-views";

export function toRange({ start, end }: Range): vscode.Range {
  return new vscode.Range(start.line, start.character, end.line, end.character);
}

/** From the start of a result's first match to the end of its last. */
export function spanOf({ matches }: Result): vscode.Range {
  return matches.map((match) => toRange(match.range)).reduce((span, range) => span.union(range));
}

/** The one way VS Code spells a URI that the server may have escaped otherwise. */
export function normalUri(uri: string): string {
  return vscode.Uri.parse(uri).toString();
}

export function findDocument(uri: string): vscode.TextDocument | undefined {
  return vscode.workspace.textDocuments.find((document) => document.uri.toString() === uri);
}

/** The server reads only Jupyter's format, and knows it by the file's name. */
export function searchableNotebooks(): vscode.NotebookDocument[] {
  return vscode.workspace.notebookDocuments.filter(
    ({ uri }) => ["file", "untitled"].includes(uri.scheme) && uri.path.endsWith(".ipynb"),
  );
}

export function findNotebook(uri: string): vscode.NotebookDocument | undefined {
  return searchableNotebooks().find((notebook) => notebook.uri.toString() === uri);
}

export function cellOf(document: vscode.TextDocument): vscode.NotebookCell | undefined {
  if (document.uri.scheme !== "vscode-notebook-cell") return undefined;
  return vscode.workspace.notebookDocuments
    .flatMap((notebook) => notebook.getCells())
    .find((cell) => cell.document === document);
}

/** Tells which results lie in `document`, named by its own URI or as a cell of its notebook. */
export function liesIn(document: vscode.TextDocument): (result: Result) => boolean {
  const uri = document.uri.toString();
  const cell = cellOf(document);
  const notebookUri = cell?.notebook.uri.toString();
  return (result) =>
    result.cell === undefined || viewUriOf(result) !== result.uri
      ? viewUriOf(result) === uri
      : result.uri === notebookUri && result.cell === cell?.index;
}

export function allTabs(): vscode.Tab[] {
  return vscode.window.tabGroups.all.flatMap((group) => group.tabs);
}

export function uriOfTab(tab: vscode.Tab | undefined): vscode.Uri | undefined {
  const input = tab?.input;
  const hasUri =
    input instanceof vscode.TabInputText ||
    input instanceof vscode.TabInputNotebook ||
    input instanceof vscode.TabInputCustom;
  return hasUri ? input.uri : undefined;
}

export function hasTab(uri: string): boolean {
  return allTabs().some((tab) => uriOfTab(tab)?.toString() === uri);
}

export function fileNameOf(uri: string): string {
  const { path } = vscode.Uri.parse(uri);
  return path.slice(path.lastIndexOf("/") + 1);
}

export function pathOf(uri: string): string {
  return vscode.workspace.asRelativePath(vscode.Uri.parse(uri));
}
