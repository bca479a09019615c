/** Export Results: asks for a format and a place, and writes all results of a search there. */
import * as vscode from "vscode";
import { pathOf } from "../connection/places";
import { plainLabel } from "../format/escape";
import { count } from "../format/phrases";
import type { ResultList } from "../state/result-list";
import { exportFormats } from "./export";

const messageTime = 6000;

export async function exportResults(shown: ResultList): Promise<void> {
  const choices = Object.entries(exportFormats).map(([ending, format]) => ({
    label: format.title,
    ending,
    format,
  }));
  const choice = await vscode.window.showQuickPick(choices, {
    placeHolder: "Choose a format for the results",
  });
  if (!choice) return;
  const folder = vscode.workspace.workspaceFolders?.at(0)?.uri;
  const target = await vscode.window.showSaveDialog({
    title: "Export Results",
    defaultUri: folder && vscode.Uri.joinPath(folder, `results.${choice.ending}`),
    filters: { [choice.label]: [choice.ending] },
  });
  if (!target) return;
  const list = await shown.inFull();
  const results = list.pairs.map((pair) => ({ ...pair, path: pathOf(pair.uri) }));
  const text = choice.format.write({ query: list.search.query, unit: list.unit, results });
  await vscode.workspace.fs.writeFile(target, new TextEncoder().encode(text));
  const saved = `Saved ${count(results.length, "results")} in ${pathOf(target.toString())}`;
  vscode.window.setStatusBarMessage(plainLabel(saved), messageTime);
  if (list.isCutOff) {
    void vscode.window.showWarningMessage(
      `Nearpair: the export holds the best ${count(results.length, "results")}. There are more.`,
    );
  }
}
