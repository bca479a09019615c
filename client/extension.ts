/**
 * The extension's entry point, which builds each part and hands it the parts below it.
 * Activation is cheap: nothing here starts the server or reads a file.
 */
import * as vscode from "vscode";
import { registerAgentTool } from "./agent/tool";
import { registerCommands } from "./editor/commands";
import { Connection } from "./connection/connection";
import { registerExtractedText } from "./documents/extracted-text";
import { followDocumentsSetting } from "./documents/setting";
import { registerServerStatus } from "./editor/server-status";
import { HomeView } from "./home/home-view";
import { DistanceHover } from "./hover/hover";
import { registerPins } from "./hover/pins";
import { registerMapCommand } from "./map/map-panel";
import { isOwnSelection, watchUserSelections } from "./editor/selection";
import { ResultNavigator } from "./editor/navigator";
import { registerSearchCommands } from "./picker/search-commands";
import { Listings } from "./results/listing";
import { registerSavedSearches } from "./results/saved-searches";
import { ResultsView } from "./results/results-view";
import { TextChanges } from "./state/text-changes";
import { KeptSearch } from "./state/kept-search";
import { Store } from "./state/store";

let stopServer: (() => Promise<void>) | undefined;

export function activate(context: vscode.ExtensionContext): void {
  const connection = new Connection(context);
  const backend = { connection, changes: new TextChanges(connection) };
  const store = new Store(context.workspaceState);
  const navigator = new ResultNavigator(backend);
  const kept = new KeptSearch(backend, store);
  const listings = new Listings(backend, navigator);
  const services = { backend, store, navigator, kept, extensionUri: context.extensionUri };
  stopServer = () => connection.stop();

  function step(direction: 1 | -1): Promise<void> {
    if (!navigator.position && kept.list) navigator.show({ list: kept.list });
    return navigator.step(direction);
  }

  function clear(): void {
    navigator.show(undefined);
    const editor = vscode.window.activeTextEditor;
    if (editor && isOwnSelection(editor)) {
      editor.selection = new vscode.Selection(editor.selection.start, editor.selection.start);
    }
  }

  context.subscriptions.push(
    backend.changes,
    navigator,
    kept,
    listings,
    new HomeView(context.extensionUri, kept, store, connection),
    new ResultsView(kept, navigator, listings),
    new DistanceHover(connection, store, navigator),
    registerServerStatus(connection),
    watchUserSelections(),
    registerPins(store),
    registerExtractedText(backend),
    followDocumentsSetting(store),
    registerSearchCommands(services),
    registerMapCommand(services),
    registerSavedSearches(store, kept),
    registerAgentTool(connection),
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
