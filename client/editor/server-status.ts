/**
 * Shows what the server does in the background: the progress of indexing, with the commands
 * that cancel and restart it, and the server's warnings.
 */
import * as vscode from "vscode";
import { registerCommands } from "./commands";
import { plainMessage } from "../format/escape";
import { count, formatNumber } from "../format/phrases";
import type { Connection } from "../connection/connection";

const messageTime = 4000;

export function registerServerStatus(connection: Connection): vscode.Disposable {
  return vscode.Disposable.from(
    showProgress(connection),
    // A warning may quote the workspace's settings, which must not become a link.
    connection.onDidWarn((message) => {
      void vscode.window.showWarningMessage(plainMessage(`Nearpair: ${message}`));
    }),
    registerCommands({
      "nearpair.rebuildIndex": async () => {
        await connection.request("nearpair/rebuildIndex", undefined);
        vscode.window.setStatusBarMessage("The index is being built anew", messageTime);
      },
      "nearpair.cancelIndexing": async () => {
        await connection.request("nearpair/cancelIndexing", undefined);
        vscode.window.setStatusBarMessage("Indexing is off until Rebuild Index", messageTime);
      },
    }),
  );
}

/** Shows the build of the workspace index in the status bar, where a click cancels it. */
function showProgress(connection: Connection): vscode.Disposable {
  const item = vscode.window.createStatusBarItem("indexing", vscode.StatusBarAlignment.Left);
  item.name = "Nearpair Indexing";
  item.command = "nearpair.cancelIndexing";
  let wasBuilding = false;

  const listener = connection.onDidChangeStatus((status) => {
    const { indexed = 0, total = 0 } = status?.files ?? {};
    const isBuilding = status?.indexing === true && indexed < total;
    const share = `${formatNumber(indexed)} of ${count(total, "files")}`;
    if (isBuilding) {
      const label = `Nearpair: indexing ${Math.floor((100 * indexed) / total)}%`;
      item.text = `$(sync~spin) ${label}`;
      item.accessibilityInformation = { label };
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
