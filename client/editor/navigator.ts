/**
 * The result that the user is at, and the way to the next. Every feature jumps through the one
 * `ResultNavigator`, so the editor's marks and Next Pair follow whichever was used last.
 */
import * as vscode from "vscode";
import type { Result } from "../../src/model/results";
import { plainLabel } from "../format/escape";
import { formatNumber } from "../format/phrases";
import { setContext } from "./commands";
import type { Backend } from "../state/live-answer";
import { fileListSize, ResultList } from "../state/result-list";
import { hasTab, liesIn, normalUri, uriOfTab } from "../connection/places";
import { type Rename, renamedUri, type TypedQuery } from "../state/search";
import { Decorations } from "./decorations";
import { reveal, type RevealOptions } from "./reveal";
import { afterEdit, nearestTo } from "./tracking";

/** A list of pairs, and the one of them that the user is at. */
export interface ListPosition {
  list: ResultList;
  pair?: Result;
}

/** The pairs on show in the editor: their decorations, "2 of 17", and the way to the next. */
export class ResultNavigator implements vscode.Disposable {
  private at?: ListPosition;
  /** A rename closes the old tab before it is reported, and that clears `at`. */
  private beforeRename?: ListPosition;
  private watching?: vscode.Disposable;
  private decorations?: Decorations;
  /** Steps wait for one another, so that none is lost when a key repeats. */
  private stepping = Promise.resolve();
  private readonly counter = vscode.window.createStatusBarItem(
    "pairs",
    vscode.StatusBarAlignment.Left,
  );
  private readonly moved = new vscode.EventEmitter<ListPosition>();
  private readonly listChanged = new vscode.EventEmitter<void>();
  private readonly subscriptions: vscode.Disposable;

  readonly onDidStep = this.moved.event;
  readonly onDidChangeList = this.listChanged.event;

  constructor(private readonly backend: Backend) {
    this.counter.name = "Nearpair Pairs";
    this.counter.command = "nearpair.nextPair";
    this.subscriptions = vscode.Disposable.from(
      this.counter,
      vscode.window.onDidChangeVisibleTextEditors(() => this.draw()),
      vscode.workspace.onDidChangeTextDocument((event) => this.followEdit(event)),
      vscode.window.tabGroups.onDidChangeTabs(({ closed }) => this.endWithFile(closed)),
      vscode.workspace.onWillRenameFiles(() => (this.beforeRename = this.at)),
      backend.changes.onDidRename((renames) => this.followRenames(renames)),
    );
  }

  get position(): ListPosition | undefined {
    return this.at;
  }

  /** Decorates a list and its current result, or with none clears the editor. Nothing scrolls. */
  show(position: ListPosition | undefined): void {
    const isNewList = position?.list !== this.at?.list;
    this.at = position;
    if (isNewList) {
      this.watching?.dispose();
      this.watching = position?.list.watch(() => {
        // Until the answer comes, the old ranges would undo what VS Code has moved.
        if (!position.list.isLoading) this.followList();
      });
      setContext("nearpair.hasPairs", position !== undefined);
      this.listChanged.fire();
    }
    this.followList();
  }

  async goTo(list: ResultList, pair: Result, options: RevealOptions): Promise<void> {
    this.show({ list, pair });
    await reveal(pair, options);
  }

  /** Jumps to a pair that the hover found, with its terms' other pairs to follow. */
  async startAt(pair: Result, query: TypedQuery): Promise<void> {
    const uri = normalUri(pair.uri);
    const list = new ResultList(
      this.backend,
      { ...query, scope: { kind: "file", uri } },
      fileListSize,
    );
    await this.goTo(list, { ...pair, uri }, { select: true, focus: true });
  }

  /** Moves on or back by one pair, and wraps around at the ends. */
  step(direction: 1 | -1): Promise<void> {
    const step = (): Promise<void> => this.takeStep(direction);
    return (this.stepping = this.stepping.then(step, step));
  }

  dispose(): void {
    this.watching?.dispose();
    this.decorations?.dispose();
    this.subscriptions.dispose();
  }

  private async takeStep(direction: 1 | -1): Promise<void> {
    const list = this.at?.list;
    if (!list) return;
    if (!list.isStreaming || list.pairs.length === 0) await list.settle();
    if (direction === 1 && list.isCutOff && this.index() === list.pairs.length - 1) {
      list.loadMore();
      await list.settle();
    }
    const { pairs } = list;
    if (this.at?.list !== list || pairs.length === 0) return;
    const from = this.index() < 0 && direction === -1 ? 0 : this.index();
    const pair = pairs[(from + direction + pairs.length) % pairs.length];
    await this.goTo(list, pair, { select: true, focus: true });
    // Not `pair`, which a newer answer may have replaced while its file opened.
    if (this.position) this.moved.fire(this.position);
  }

  private index(): number {
    return this.at?.pair ? this.at.list.pairs.indexOf(this.at.pair) : -1;
  }

  /** VS Code moves the decorations itself until the new answer comes. */
  private followEdit({ document, contentChanges }: vscode.TextDocumentChangeEvent): void {
    if (!this.at?.pair || !liesIn(document)(this.at.pair)) return;
    this.at = { list: this.at.list, pair: contentChanges.reduce(afterEdit, this.at.pair) };
  }

  private followList(): void {
    if (this.at?.pair && !this.at.list.isLoading && this.index() < 0) {
      const { list, pair } = this.at;
      this.at = { list, pair: nearestTo(pair, list.pairs) };
    }
    this.draw();
  }

  private followRenames(renames: Rename[]): void {
    const position = this.at ?? this.beforeRename;
    this.beforeRename = undefined;
    if (!position) return;
    const { list, pair } = position;
    list.followRenames(renames);
    this.show({ list, pair: pair && { ...pair, uri: renamedUri(pair.uri, renames) } });
  }

  private endWithFile(closed: readonly vscode.Tab[]): void {
    const scope = this.at?.list.search.scope;
    if (scope?.kind !== "file" || hasTab(scope.uri)) return;
    if (closed.some((tab) => uriOfTab(tab)?.toString() === scope.uri)) this.show(undefined);
  }

  private draw(): void {
    if (this.at) {
      const { list, pair } = this.at;
      (this.decorations ??= new Decorations()).draw(list.pairs, pair, list.unit);
    } else {
      this.decorations?.dispose();
      this.decorations = undefined;
    }
    if (this.at?.list.answer) this.showCounter(this.at.list);
    else this.counter.hide();
  }

  private showCounter({ pairs, isCutOff, search }: ResultList): void {
    const total = formatNumber(pairs.length) + (isCutOff ? "+" : "");
    const place = this.index() < 0 ? "?" : formatNumber(this.index() + 1);
    const text = pairs.length > 0 ? `${place} of ${total}` : "No pairs";
    this.counter.text = `$(arrow-both) ${text}`;
    this.counter.accessibilityInformation = { label: `Nearpair: ${text}` };
    this.counter.tooltip = `Nearpair: ${plainLabel(search.query)}. Click for the next pair.`;
    this.counter.show();
  }
}
