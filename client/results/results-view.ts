/**
 * The results view in the side bar, which keeps one search while the user works through it, and
 * the commands on its rows.
 */
import * as vscode from "vscode";
import { registerCommands, setContext } from "../editor/commands";
import { plainMessage } from "../format/escape";
import { count, dotted } from "../format/phrases";
import type { ResultNavigator } from "../editor/navigator";
import { blindSpotOf, nameOfScope, whyEmpty } from "../format/explain";
import type { Backend } from "../state/live-answer";
import { fileListSize, ResultList } from "../state/result-list";
import type { Search } from "../state/search";
import { askForFilters } from "./filters";
import { flatten, looksAlike, treeOf, type TreeRow } from "./tree";

const viewId = "nearpair.results";
const workspaceListSize = { limit: 500, perFile: 20 };

/** The side bar's tree of one kept search. It follows changes only while it can be seen. */
export class ResultsView implements vscode.TreeDataProvider<TreeRow>, vscode.Disposable {
  private kept?: ResultList;
  private rows: TreeRow[] = [];
  private watching?: vscode.Disposable;
  private endProgress?: () => void;
  private readonly changed = new vscode.EventEmitter<undefined>();
  readonly onDidChangeTreeData = this.changed.event;
  private readonly view = vscode.window.createTreeView(viewId, {
    treeDataProvider: this,
    showCollapseAll: true,
    canSelectMany: true,
  });
  private readonly subscriptions: vscode.Disposable;

  constructor(
    private readonly backend: Backend,
    private readonly navigator: ResultNavigator,
  ) {
    this.subscriptions = vscode.Disposable.from(
      this.view,
      this.view.onDidChangeVisibility(() => this.watchIfVisible()),
      navigator.onDidStep(({ list, pair }) => {
        if (pair && list === this.kept) this.select(list.keyOf(pair));
      }),
      registerCommands({
        "nearpair.results.refresh": () => this.reload((list) => list.refresh()),
        "nearpair.results.loadMore": () => this.reload((list) => list.loadMore()),
        "nearpair.results.filter": () => this.filter(),
        "nearpair.results.clear": () => this.setList(undefined),
        "nearpair.results.dismiss": (row?: TreeRow) => this.dismiss(this.rowsMeant(row)),
        "nearpair.results.copy": (row?: TreeRow) => copy(this.rowsMeant(row)),
        "nearpair.results.copyAll": () => copy(this.rows.filter(isResult)),
        "_nearpair.openResult": (id: string) => this.open(id),
      }),
    );
  }

  get list(): ResultList | undefined {
    return this.kept;
  }

  async keep(search: Search): Promise<void> {
    const size = search.scope.kind === "file" ? fileListSize : workspaceListSize;
    this.setList(new ResultList(this.backend, search, size));
    await vscode.commands.executeCommand(`${viewId}.focus`);
  }

  getChildren(row?: TreeRow): TreeRow[] {
    return row ? (row.children ?? []) : this.rows;
  }

  getParent(row: TreeRow): TreeRow | undefined {
    return row.parent;
  }

  getTreeItem(row: TreeRow): vscode.TreeItem {
    return Object.assign(new vscode.TreeItem(""), row);
  }

  dispose(): void {
    this.watching?.dispose();
    this.subscriptions.dispose();
  }

  private setList(list: ResultList | undefined): void {
    // Next Pair should walk what was kept last.
    if (list || this.navigator.position?.list === this.kept) this.navigator.show(undefined);
    this.kept = list;
    this.rows = [];
    this.changed.fire(undefined);
    setContext("nearpair.hasResults", list !== undefined);
    setContext("nearpair.canFilter", list?.search.scope.kind === "workspace");
    this.watchIfVisible();
  }

  private watchIfVisible(): void {
    this.watching?.dispose();
    this.watching = this.view.visible ? this.kept?.watch(() => this.draw()) : undefined;
    this.draw();
  }

  private draw(): void {
    const list = this.kept;
    this.showProgress(list?.isLoading === true);
    this.view.message = list && plainMessage(`${list.search.query.trim()}: ${summaryOf(list)}`);
    if (!list || list.isLoading) return;
    const rows = treeOf(list);
    // VS Code drops a click that comes while it takes in new rows.
    if (looksAlike(rows, this.rows)) return;
    this.rows = rows;
    this.changed.fire(undefined);
  }

  private showProgress(isLoading: boolean): void {
    if (!isLoading) {
      this.endProgress?.();
      this.endProgress = undefined;
    } else if (!this.endProgress) {
      const ended = new Promise<void>((resolve) => (this.endProgress = resolve));
      void vscode.window.withProgress({ location: { viewId } }, () => ended);
    }
  }

  private async reload(start: (list: ResultList) => void): Promise<void> {
    if (!this.kept) return;
    start(this.kept);
    await this.kept.settle();
  }

  private async filter(): Promise<void> {
    const search = this.kept?.search;
    if (search?.scope.kind !== "workspace") return;
    const scope = await askForFilters(search.scope);
    if (scope) await this.keep({ ...search, scope });
  }

  /** A menu names its row, which may be one of several selected. A key names none. */
  private rowsMeant(row: TreeRow | undefined): readonly TreeRow[] {
    const { selection } = this.view;
    return row?.id === undefined || selection.some(({ id }) => id === row.id) ? selection : [row];
  }

  private dismiss(rows: readonly TreeRow[]): void {
    const gone = new Set(flatten(rows.filter(isResult)).map((row) => row.id));
    const pairs = flatten(this.rows).filter((row) => isResult(row) && !row.children);
    const next = pairs.slice(pairs.findLastIndex((row) => gone.has(row.id)) + 1).at(0);
    this.kept?.dismiss(rows.filter(isResult).map((row) => row.id));
    // So that the key can be pressed again.
    if (next && gone.size > 0) this.select(next.id);
  }

  private async open(id: string): Promise<void> {
    const list = this.kept;
    await list?.settle();
    const pair = list?.pairs.find((candidate) => list.keyOf(candidate) === id);
    if (list && pair) await this.navigator.goTo(list, pair, { select: true, focus: false });
  }

  private select(id: string): void {
    if (!this.view.visible) return;
    const row = flatten(this.rows).find((candidate) => candidate.id === id);
    // It fails only if a newer answer has replaced the row meanwhile.
    if (row) this.view.reveal(row).then(undefined, () => undefined);
  }
}

function isResult(row: TreeRow): boolean {
  return row.contextValue === "result";
}

async function copy(rows: readonly TreeRow[]): Promise<void> {
  const lines = [...new Set(flatten(rows))].flatMap((row) => row.copy ?? []);
  if (lines.length > 0) await vscode.env.clipboard.writeText(lines.join("\n"));
}

function summaryOf(list: ResultList): string {
  const { scope } = list.search;
  const filters =
    scope.kind === "workspace" &&
    dotted(scope.include && `only ${scope.include}`, scope.exclude && `not ${scope.exclude}`);
  if (list.isLoading && (!list.answer || list.percentage !== undefined)) {
    return `Searching ${nameOfScope(scope)}… ${Math.floor(list.percentage ?? 0)}%`;
  }
  const { files, pairs } = list;
  if (pairs.length === 0) return dotted(whyEmpty(list), filters, blindSpotOf(scope));
  return dotted(
    `${count(pairs.length, "results")} in ${count(files.length, "files")}`,
    scope.kind === "workspace" && scope.uri !== undefined && `under ${nameOfScope(scope)}`,
    filters,
    list.isCutOff && "there are more",
    blindSpotOf(scope),
  );
}
