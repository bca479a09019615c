import * as vscode from "vscode";
import { count, formatNumber } from "../display/phrases";
import type { Connection } from "./connection";

/** Shows the build of the workspace index in the status bar, where a click cancels it. */
export function showIndexingStatus(connection: Connection): vscode.Disposable {
  const item = vscode.window.createStatusBarItem("indexing", vscode.StatusBarAlignment.Left);
  item.name = "Nearpair Indexing";
  item.command = "nearpair.cancelIndexing";

  const listener = connection.onDidChangeStatus((status) => {
    if (status?.indexing && status.files.indexed < status.files.total) {
      const { indexed, total } = status.files;
      item.text = `$(sync~spin) Nearpair: indexing ${Math.floor((100 * indexed) / total)}%`;
      item.tooltip = `${formatNumber(indexed)} of ${count(total, "files")}. Searches work meanwhile. Click to cancel.`;
      item.show();
    } else {
      item.hide();
    }
  });
  return vscode.Disposable.from(item, listener);
}
