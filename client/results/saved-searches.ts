/** Searches that the user has given a name: a list in the side bar, and the commands on it. */
import * as vscode from "vscode";
import { registerCommands, setContext, textArgument } from "../editor/commands";
import { oneLine, plainLabel } from "../format/escape";
import { nameOfScope } from "../format/explain";
import { dotted, optionsLabel } from "../format/phrases";
import type { KeptSearch } from "../state/kept-search";
import type { SavedSearch, Store } from "../state/store";

export function registerSavedSearches(store: Store, kept: KeptSearch): vscode.Disposable {
  const changed = new vscode.EventEmitter<undefined>();
  let shown: readonly SavedSearch[] | undefined;
  const show = (): void => {
    if (shown === store.saved) return;
    shown = store.saved;
    setContext("nearpair.hasSaved", shown.length > 0);
    changed.fire(undefined);
  };

  /** A row of the list, or a key binding's argument, has the name. Otherwise the user is asked. */
  async function choose(argument: unknown, placeHolder: string): Promise<SavedSearch | undefined> {
    const name = textArgument(argument, "name");
    if (name !== undefined) {
      const named = store.saved.find((saved) => saved.name === name);
      if (named) return named;
      throw new Error(`No search is saved as “${name}”.`);
    }
    const rows = store.saved.map((saved) => ({
      label: plainLabel(saved.name),
      detail: plainLabel(describe(saved)),
      saved,
    }));
    return (await vscode.window.showQuickPick(rows, { placeHolder, matchOnDetail: true }))?.saved;
  }

  async function save(argument: unknown): Promise<void> {
    const search = kept.list?.search;
    if (!search) throw new Error("The side bar has no search to save.");
    const isTaken = (name: string): boolean =>
      store.saved.some((saved) => saved.name === name.trim());
    const warning = {
      message: "This replaces the search of that name.",
      severity: vscode.InputBoxValidationSeverity.Warning,
    };
    const name =
      textArgument(argument, "name") ??
      (await vscode.window.showInputBox({
        title: "Save Search",
        placeHolder: "A name for this search",
        value: search.query.trim(),
        validateInput: (typed) => (isTaken(typed) ? warning : undefined),
      }));
    if (name?.trim()) store.setSaved([...store.saved, { name: name.trim(), search }]);
  }

  show();
  return vscode.Disposable.from(
    store.onDidChange(show),
    vscode.window.registerTreeDataProvider<SavedSearch>("nearpair.saved", {
      onDidChangeTreeData: changed.event,
      getChildren: () => [...store.saved],
      getTreeItem: rowOf,
    }),
    registerCommands({
      "nearpair.results.save": save,
      "nearpair.runSavedSearch": async (argument: unknown) => {
        const saved = await choose(argument, "Choose a saved search to run");
        if (saved) kept.keep(saved.search, "focus");
      },
      "nearpair.deleteSavedSearch": async (argument: unknown) => {
        const saved = await choose(argument, "Choose a saved search to delete");
        store.setSaved(store.saved.filter((other) => other !== saved));
      },
    }),
  );
}

function describe({ search }: SavedSearch): string {
  return dotted(search.query, optionsLabel(search), `in ${nameOfScope(search.scope)}`);
}

function rowOf(saved: SavedSearch): vscode.TreeItem {
  const { name, search } = saved;
  const row = new vscode.TreeItem(oneLine(name));
  row.description = name !== search.query.trim() && oneLine(search.query);
  row.tooltip = oneLine(describe(saved));
  row.iconPath = new vscode.ThemeIcon("bookmark");
  row.command = { command: "nearpair.runSavedSearch", title: "Run", arguments: [{ name }] };
  return row;
}
