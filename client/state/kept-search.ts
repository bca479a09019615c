/**
 * The one search that the side bar holds. The query box, the quick pick and the map all set it, and
 * the results view shows it. It is stored, so it is there again after a reload.
 */
import * as vscode from "vscode";
import type { Backend } from "./live-answer";
import { fileListSize, ResultList } from "./result-list";
import type { Search } from "./search";
import type { Store } from "./store";

const workspaceListSize = { limit: 500, perFile: 20 };

/** How far the side bar comes forward for a new search. */
export type Attention = "none" | "show" | "focus";

export class KeptSearch implements vscode.Disposable {
  list?: ResultList;
  private readonly changed = new vscode.EventEmitter<Attention>();
  private readonly renames: vscode.Disposable;

  readonly onDidChange = this.changed.event;

  constructor(
    private readonly backend: Backend,
    private readonly store: Store,
  ) {
    // A list asks nothing until it is watched, so this does not start the server.
    this.list = store.kept && this.listOf(store.kept);
    this.renames = backend.changes.onDidRename((renames) => {
      this.list?.followRenames(renames);
      store.setKept(this.list?.search);
    });
  }

  keep(search: Search, attention: Attention): ResultList {
    const list = (this.list = this.listOf(search));
    this.store.setKept(search);
    this.changed.fire(attention);
    return list;
  }

  clear(): void {
    this.list = undefined;
    this.store.setKept(undefined);
    this.changed.fire("none");
  }

  dispose(): void {
    this.renames.dispose();
  }

  private listOf(search: Search): ResultList {
    const size = search.scope.kind === "file" ? fileListSize : workspaceListSize;
    return new ResultList(this.backend, search, size);
  }
}
