/** The `nearpair.documents` setting, which gives the documents switch the state that it starts in. */
import * as vscode from "vscode";
import type { Store } from "../state/store";

export function followDocumentsSetting(store: Store): vscode.Disposable {
  const isOn = (): boolean =>
    vscode.workspace.getConfiguration("nearpair").get("documents") === true;
  const apply = (): void => store.setOptions({ ...store.options, documents: isOn() });
  // While the setting is off, the switch stays as the user last left it.
  if (isOn()) apply();
  return vscode.workspace.onDidChangeConfiguration((event) => {
    if (event.affectsConfiguration("nearpair.documents")) apply();
  });
}
