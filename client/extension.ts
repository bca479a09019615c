/** Puts the parts together. Nothing here starts the server or reads a file. */
import * as vscode from "vscode";
import { registerCommands } from "./commands";
import { Connection } from "./connection/connection";
import { registerIndexing } from "./connection/indexing";
import { DistanceHover } from "./hover/hover";
import { registerPins } from "./hover/pins";
import { registerMapCommand } from "./map/map-command";
import { isOwnSelection, watchUserSelections } from "./pairs/own-selection";
import { Tour } from "./pairs/tour";
import { registerSearchCommands } from "./picker/search-commands";
import { ResultsView } from "./results/results-view";
import { TextChanges } from "./search/text-changes";
import { Store } from "./store";

let stopServer: (() => Promise<void>) | undefined;

export function activate(context: vscode.ExtensionContext): void {
  const connection = new Connection(context);
  const backend = { connection, changes: new TextChanges(connection) };
  const store = new Store(context.workspaceState);
  const tour = new Tour(backend);
  const results = new ResultsView(backend, tour);
  stopServer = () => connection.stop();

  function step(direction: 1 | -1): Promise<void> {
    if (!tour.stop && results.list) tour.show({ list: results.list });
    return tour.step(direction);
  }

  function clear(): void {
    tour.show(undefined);
    const editor = vscode.window.activeTextEditor;
    if (editor && isOwnSelection(editor)) {
      editor.selection = new vscode.Selection(editor.selection.start, editor.selection.start);
    }
  }

  context.subscriptions.push(
    backend.changes,
    tour,
    results,
    new DistanceHover(connection, store, tour),
    registerIndexing(connection),
    watchUserSelections(),
    registerPins(store),
    registerSearchCommands(
      { backend, store, tour, keep: (search) => results.keep(search) },
      () => results.list?.search,
    ),
    registerMapCommand({ backend, store, tour, extensionUri: context.extensionUri }),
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
