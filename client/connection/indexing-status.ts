import * as vscode from "vscode";
import { count, formatNumber } from "../display/phrases";
import type { Connection } from "./connection";

/** Shows the build of the workspace index in the status bar, where a click cancels it. */
export function showIndexingStatus(connection: Connection): vscode.Disposable {
  const item = vscode.window.createStatusBarItem("indexing", vscode.StatusBarAlignment.Left);
  item.name = "Nearpair Indexing";
  item.command = "nearpair.cancelIndexing";
  let wasBuilding = false;

  const listener = connection.onDidChangeStatus((status) => {
    const { indexed = 0, total = 0 } = status?.files ?? {};
    const isBuilding = status?.indexing === true && indexed < total;
    const share = `${formatNumber(indexed)} of ${count(total, "files")}`;
    if (isBuilding) {
      item.text = `$(sync~spin) Nearpair: indexing ${Math.floor((100 * indexed) / total)}%`;
      item.tooltip = `${share}. Searches work meanwhile. Click to cancel.`;
      item.show();
    } else {
      item.hide();
      if (wasBuilding && status) connection.log.info(`The index holds ${share}.`);
    }
    wasBuilding = isBuilding;
  });
  return vscode.Disposable.from(item, listener);
}
