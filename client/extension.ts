/**
 * The extension's entry point, which builds each part and hands it the parts below it.
 * Activation is cheap: nothing here starts the server or reads a file.
 */
import * as vscode from "vscode";
import { registerCommands } from "./editor/commands";
import { Connection } from "./connection/connection";
import { registerServerStatus } from "./editor/server-status";
import { DistanceHover } from "./hover/hover";
import { registerPins } from "./hover/pins";
import { registerMapCommand } from "./map/map-panel";
import { isOwnSelection, watchUserSelections } from "./editor/selection";
import { ResultNavigator } from "./editor/navigator";
import { registerSearchCommands } from "./picker/search-commands";
import { ResultsView } from "./results/results-view";
import { TextChanges } from "./state/text-changes";
import type { Search } from "./state/search";
import { Store } from "./state/store";

let stopServer: (() => Promise<void>) | undefined;

export function activate(context: vscode.ExtensionContext): void {
  const connection = new Connection(context);
  const backend = { connection, changes: new TextChanges(connection) };
  const store = new Store(context.workspaceState);
  const navigator = new ResultNavigator(backend);
  const results = new ResultsView(backend, navigator);
  stopServer = () => connection.stop();

  function step(direction: 1 | -1): Promise<void> {
    if (!navigator.position && results.list) navigator.show({ list: results.list });
    return navigator.step(direction);
  }

  function clear(): void {
    navigator.show(undefined);
    const editor = vscode.window.activeTextEditor;
    if (editor && isOwnSelection(editor)) {
      editor.selection = new vscode.Selection(editor.selection.start, editor.selection.start);
    }
  }

  const mapServices = {
    backend,
    store,
    navigator,
    extensionUri: context.extensionUri,
    showInResults: (search: Search) => results.keep(search),
  };

  context.subscriptions.push(
    backend.changes,
    navigator,
    results,
    new DistanceHover(connection, store, navigator),
    registerServerStatus(connection),
    watchUserSelections(),
    registerPins(store),
    registerSearchCommands(
      { backend, store, navigator, keep: (search) => results.keep(search) },
      () => results.list?.search,
    ),
    registerMapCommand(mapServices),
    registerCommands({
      "nearpair.nextPair": () => step(1),
      "nearpair.previousPair": () => step(-1),
      "nearpair.clearHighlights": clear,
      "nearpair.showLog": () => connection.log.show(),
    }),
  );
}

export async function deactivate(): Promise<void> {
  await stopServer?.();
}
