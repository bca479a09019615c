/**
 * The results view in the side bar, which shows the kept search while the user works through it, and
 * the commands on its rows.
 */
import * as vscode from "vscode";
import { registerCommands, runCommand, setContext } from "../editor/commands";
import type { ResultNavigator } from "../editor/navigator";
import { isQuickToShow } from "../editor/reveal";
import { plainMessage } from "../format/escape";
import { messageWithHints } from "../format/explain";
import { hintsOf } from "../format/hints";
import { count } from "../format/phrases";
import type { Attention, KeptSearch } from "../state/kept-search";
import type { ResultList } from "../state/result-list";
import { takeHint } from "../state/search";
import { exportResults } from "./export-command";
import { askForFilters } from "./filters";
import type { Listings } from "./listing";
import { countBadges, flatten, looksAlike, treeOf, type TreeRow } from "./tree";

const viewId = "nearpair.results";

/** The tree of the kept search. It follows changes only while it can be seen. */
export class ResultsView implements vscode.TreeDataProvider<TreeRow>, vscode.Disposable {
  private list?: ResultList;
  private rows: TreeRow[] = [];
  private watching?: vscode.Disposable;
  private endProgress?: () => void;
  /** Keys wait for one another, since each takes several calls to VS Code. */
  private keys = Promise.resolve();
  private readonly changed = new vscode.EventEmitter<undefined>();
  readonly onDidChangeTreeData = this.changed.event;
  private readonly view = vscode.window.createTreeView(viewId, {
    treeDataProvider: this,
    showCollapseAll: true,
    canSelectMany: true,
  });
  private readonly subscriptions: vscode.Disposable;

  constructor(
    private readonly kept: KeptSearch,
    private readonly navigator: ResultNavigator,
    listings: Listings,
  ) {
    this.subscriptions = vscode.Disposable.from(
      this.view,
      vscode.window.registerFileDecorationProvider(countBadges),
      this.view.onDidChangeVisibility(() => this.watchIfVisible()),
      kept.onDidChange((attention) => void this.showKept(attention)),
      navigator.onDidChangeList(() => this.offerStepping()),
      navigator.onDidStep(({ list, pair }) => {
        if (pair && list === this.list) void this.select(list.keyOf(pair));
      }),
      registerCommands({
        "nearpair.results.refresh": () => this.reload((list) => list.refresh()),
        "nearpair.results.loadMore": () => this.reload((list) => list.loadMore()),
        "nearpair.results.filter": () => this.filter(),
        "nearpair.results.clear": () => kept.clear(),
        "nearpair.results.dismiss": (row?: TreeRow) =>
          this.inTurn(async () => this.dismiss(await this.rowsMeant(row))),
        "nearpair.results.copy": (row?: TreeRow) =>
          this.inTurn(async () => copy(await this.rowsMeant(row))),
        "nearpair.results.copyAll": () => copy(this.rows.filter(isResult)),
        "nearpair.results.openInEditor": () => this.list && listings.open(this.list),
        "nearpair.results.export": () => this.list && exportResults(this.list),
        "_nearpair.openResult": (id: string) => this.open(id, false),
        "_nearpair.takeHint": (index: number) => this.takeHint(index),
        "_nearpair.moveInResults": (move: string) => this.inTurn(() => this.move(move)),
        "_nearpair.acceptInResults": () => this.inTurn(() => this.accept()),
        "_nearpair.focusResults": () => this.focus(),
      }),
    );
    void this.showKept("none");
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

  private async showKept(attention: Attention): Promise<void> {
    const { list } = this.kept;
    // Next Pair should walk what was kept last.
    if (list || this.navigator.position?.list === this.list) this.navigator.show(undefined);
    this.list = list;
    setContext("nearpair.hasResults", list !== undefined);
    setContext("nearpair.canFilter", list?.search.scope.kind === "workspace");
    this.offerStepping();
    this.watchIfVisible();
    if (attention === "focus") await this.focus();
    else if (attention === "show" && !this.view.visible)
      await runCommand(`${viewId}.open`, { preserveFocus: true });
  }

  /** F4 is the Search view's key too, so it is ours only while no other pairs are being walked. */
  private offerStepping(): void {
    const walked = this.navigator.position?.list ?? this.list;
    setContext("nearpair.walksResults", this.list !== undefined && walked === this.list);
  }

  private watchIfVisible(): void {
    this.watching?.dispose();
    this.watching = this.view.visible ? this.list?.watch(() => this.draw()) : undefined;
    this.draw();
  }

  private draw(): void {
    const { list, view } = this;
    this.showProgress(list?.isLoading === true);
    view.message = list && plainMessage(messageWithHints(list));
    const value = list?.pairs.length ?? 0;
    view.badge = { value, tooltip: count(value, "results") };
    const rows = list ? treeOf(list) : [];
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

  /** A tree takes the focus only once it has a row, which is why a running search has one. */
  private async focus(): Promise<void> {
    await runCommand(`${viewId}.open`, { preserveFocus: true });
    await this.select(this.rows.at(0)?.id, { focus: true, select: false });
    await runCommand(`${viewId}.focus`);
  }

  private async reload(start: (list: ResultList) => void): Promise<void> {
    if (!this.list) return;
    start(this.list);
    await this.list.settle();
  }

  private async filter(): Promise<void> {
    const search = this.list?.search;
    if (search?.scope.kind !== "workspace") return;
    const scope = await askForFilters(search.scope);
    if (scope) this.kept.keep({ ...search, scope }, "focus");
  }

  private takeHint(index: number): void {
    const hint = this.list && hintsOf(this.list).at(index);
    const search = this.list && hint && takeHint(this.list.search, hint);
    if (search) this.kept.keep(search, "focus");
  }

  private inTurn(action: () => Promise<void>): Promise<void> {
    return (this.keys = this.keys.then(action, action));
  }

  /**
   * An extension is told the selection, and not the row that the arrows are on. Toggling that row's
   * selection shows which it is.
   */
  private async focusedRow(): Promise<TreeRow | undefined> {
    const before = this.view.selection;
    await runCommand("list.toggleSelection");
    const after = this.view.selection;
    await runCommand("list.toggleSelection");
    const isIn = (rows: readonly TreeRow[], { id }: TreeRow): boolean =>
      rows.some((row) => row.id === id);
    return after.find((row) => !isIn(before, row)) ?? before.find((row) => !isIn(after, row));
  }

  /** A menu names its row, and a key means the focused one. Either may be one of several selected. */
  private async rowsMeant(named: TreeRow | undefined): Promise<readonly TreeRow[]> {
    const row = named?.id === undefined ? await this.focusedRow() : named;
    const { selection } = this.view;
    return !row || selection.some(({ id }) => id === row.id) ? selection : [row];
  }

  /** As in the Search view, the selection follows the arrows, and the editor shows it. */
  private async move(direction: string): Promise<void> {
    await runCommand(`list.focus${direction}`);
    const row = await this.focusedRow();
    if (!row) return;
    await this.select(row.id);
    const pair = this.list?.find(row.id);
    if (pair && (await isQuickToShow(pair))) await this.open(row.id, false);
  }

  private async accept(): Promise<void> {
    const row = await this.focusedRow();
    if (row && this.list?.find(row.id)) await this.open(row.id, true);
    else await runCommand("list.select");
  }

  private async dismiss(rows: readonly TreeRow[]): Promise<void> {
    const gone = new Set(flatten(rows.filter(isResult)).map((row) => row.id));
    const pairs = flatten(this.rows).filter((row) => isResult(row) && !row.children);
    const next = pairs.slice(pairs.findLastIndex((row) => gone.has(row.id)) + 1).at(0);
    this.list?.dismiss(rows.filter(isResult).map((row) => row.id));
    // So that the key can be pressed again.
    if (next && gone.size > 0) await this.select(next.id, { focus: true });
  }

  private async open(id: string, focus: boolean): Promise<void> {
    const { list } = this;
    // The best so far can be opened while the search goes on.
    if (!list?.isStreaming) await list?.settle();
    const pair = list?.find(id);
    if (list && pair) await this.navigator.goTo(list, pair, { select: true, focus });
  }

  private async select(
    id: string | undefined,
    options?: { focus?: boolean; select?: boolean },
  ): Promise<void> {
    const row = flatten(this.rows).find((candidate) => candidate.id === id);
    // It fails only if a newer answer has replaced the row meanwhile.
    if (row && this.view.visible)
      await this.view.reveal(row, options).then(undefined, () => undefined);
  }
}

function isResult(row: TreeRow): boolean {
  return row.contextValue === "result";
}

async function copy(rows: readonly TreeRow[]): Promise<void> {
  const lines = [...new Set(flatten(rows))].flatMap((row) => row.copy ?? []);
  if (lines.length > 0) await vscode.env.clipboard.writeText(lines.join("\n"));
}
