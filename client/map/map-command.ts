import * as vscode from "vscode";
import { registerCommands, textArgument } from "../commands";
import { activeFile } from "../search/places";
import { MapPanel, type MapServices } from "./map-panel";

export function registerMapCommand(services: MapServices): vscode.Disposable {
  let panel: MapPanel | undefined;
  return registerCommands({
    "nearpair.showDistanceMap": (argument: unknown) => {
      // Read before the panel takes the focus.
      const file = activeFile();
      const column = vscode.window.tabGroups.activeTabGroup.viewColumn;
      if (!panel?.isOpen) panel = new MapPanel(services);
      return panel.show(file, column, {
        terms: textArgument(argument, "terms"),
        scope: textArgument(argument, "scope") === "workspace" ? "workspace" : "file",
      });
    },
  });
}
