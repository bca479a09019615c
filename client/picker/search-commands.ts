/** The commands that open the quick pick, and the query and scope that each starts it with. */
import * as vscode from "vscode";
import { quoteTerm } from "../../src/query/quote";
import { registerCommands, textArgument } from "../editor/commands";
import { activeFile, selectedTerms } from "../editor/selection";
import type { SearchScope, Search } from "../state/search";
import { Picker, type PickerServices } from "./picker";

const mostTerms = 8;

export function registerSearchCommands(services: PickerServices): vscode.Disposable {
  let picker: Picker | undefined;

  /** The search is made up only after an open quick pick has put the editor back. */
  async function open(makeSearch: () => Search | undefined, editsKept = false): Promise<void> {
    await picker?.cancel();
    const search = makeSearch();
    if (!search) return;
    services.backend.connection.warmUp(search.scope.kind);
    picker = new Picker(services, search, editsKept);
  }

  function searchOf(scope: SearchScope, argument?: unknown): Search {
    return { ...services.store.options, query: textArgument(argument, "query") ?? seed(), scope };
  }

  return registerCommands({
    "nearpair.findClosestPair": (argument: unknown) =>
      open(() => searchOf(activeFile() ?? { kind: "workspace" }, argument)),
    "nearpair.searchWorkspace": (argument: unknown) =>
      open(() => {
        const include = textArgument(argument, "include");
        const exclude = textArgument(argument, "exclude");
        return searchOf({ kind: "workspace", include, exclude }, argument);
      }),
    "nearpair.searchInFolder": (folder: unknown) =>
      open(() => {
        const uri = folder instanceof vscode.Uri ? folder.toString() : undefined;
        return searchOf({ kind: "workspace", uri });
      }),
    "nearpair.results.edit": () => open(() => services.kept.list?.search, true),
  });
}

/** The selection as the start of a query, with a space ready for the next term. */
function seed(): string {
  const terms = selectedTerms(vscode.window.activeTextEditor).slice(0, mostTerms);
  return terms.map((term) => `${quoteTerm(term)} `).join("");
}
