/**
 * The quick pick, which searches at each key and previews the active row in the editor. Enter
 * jumps to the result, and Escape puts the editor back as it was.
 */
import * as vscode from "vscode";
import { type Result, units } from "../../src/model/results";
import { registerCommands, reportingErrors, setContext } from "../editor/commands";
import { RejectedQuery } from "../connection/errors";
import { viewUriOf } from "../connection/text-views";
import { isQuickToShow, reveal } from "../editor/reveal";
import type { ListPosition, ResultNavigator } from "../editor/navigator";
import type { KeptSearch } from "../state/kept-search";
import type { Backend } from "../state/live-answer";
import { fileListSize, ResultList } from "../state/result-list";
import { activeFile } from "../editor/selection";
import {
  type QueryOptions,
  readOptions,
  type SearchScope,
  type Search,
  type TypedQuery,
} from "../state/search";
import type { Store } from "../state/store";
import { type PickerButton, type ButtonName, buttonsFor, titleFor } from "./buttons";
import { Previews } from "./previews";
import { defaultRow, recentRows, resultRows, type PickerRow, searchingRow } from "./rows";

export interface PickerServices {
  backend: Backend;
  store: Store;
  navigator: ResultNavigator;
  kept: KeptSearch;
}

const workspaceListSize = { limit: 100, perFile: 1 };
/** How long the last query's rows may stand in for the next one's, which spares a flicker. */
const graceTime = 150;

/** One showing of the quick pick, which searches as the user types. */
export class Picker {
  private readonly pick = vscode.window.createQuickPick<PickerRow>();
  private readonly previews = new Previews();
  private readonly positionBefore: ListPosition | undefined;
  private readonly subscriptions: vscode.Disposable;
  private options: QueryOptions;
  private scope: SearchScope;
  private otherScope: SearchScope | undefined;

  private list?: ResultList;
  /** The list that the rows came from, which lags behind `list` during a search. */
  private listShown?: ResultList;
  private watching?: vscode.Disposable;
  private grace?: NodeJS.Timeout;
  private previewing = Promise.resolve();
  /** The rows on show are only the best so far. */
  private wasStreaming = false;
  private hasClickedAway = false;
  private closing?: Promise<void>;

  /** With `editsKept`, the side bar takes over the search that is accepted. */
  constructor(
    private readonly services: PickerServices,
    { query, scope, ...options }: Search,
    private readonly editsKept = false,
  ) {
    const { pick } = this;
    this.positionBefore = services.navigator.position;
    this.options = options;
    this.scope = scope;
    this.otherScope = scope.kind === "file" ? { kind: "workspace" } : activeFile();
    this.subscriptions = vscode.Disposable.from(
      pick,
      pick.onDidChangeValue(() => this.search()),
      pick.onDidChangeActive((rows) => this.preview(rows.at(0)?.pair)),
      pick.onDidAccept(() => reportingErrors(() => this.accept())),
      pick.onDidHide(() => reportingErrors(() => this.cancel())),
      pick.onDidTriggerButton((button) =>
        reportingErrors(() => this.press((button as PickerButton).name)),
      ),
      pick.onDidTriggerItemButton(({ item }) => this.forget(item)),
      registerCommands({
        "_nearpair.pressButton": (name: ButtonName) => this.press(name),
        "_nearpair.takePickerHint": () =>
          this.retype(pick.items.find(({ isHint }) => isHint)?.retype),
      }),
      vscode.window.onDidChangeTextEditorSelection(({ kind }) => {
        this.hasClickedAway ||= kind === vscode.TextEditorSelectionChangeKind.Mouse;
      }),
    );

    // Not in the typed API, but without it VS Code sorts the rows by their likeness to the input.
    Object.assign(pick, { sortByLabel: false });
    pick.placeholder = "Terms to find close together, such as: mutex_lock kmalloc";
    this.showOptions();
    pick.show();
    // Set before `show` it would be selected. Set for nothing, it could wipe the first keys typed.
    if (query !== "") pick.value = query;
    setContext("nearpair.inPicker", true);
    this.search();
  }

  /** Closes the quick pick and puts the editor back as it was. */
  cancel(): Promise<void> {
    return this.close(async () => {
      this.services.navigator.show(this.positionBefore);
      if (!this.hasClickedAway) await this.previews.restore();
    });
  }

  private get currentSearch(): Search {
    return { ...this.options, query: this.pick.value, scope: this.scope };
  }

  private search(): void {
    const search = this.currentSearch;
    // VS Code also reports a value that was set from here.
    if (JSON.stringify(search) === JSON.stringify(this.list?.search)) return;
    this.stopSearching();
    if (search.query.trim() === "") {
      this.showRecent();
      return;
    }

    const size = search.scope.kind === "file" ? fileListSize : workspaceListSize;
    const list = (this.list = new ResultList(this.services.backend, search, {
      ...size,
      context: 1,
    }));
    this.watching = list.watch(() => this.showResults(list));
    this.pick.busy = true;
    this.grace ??= setTimeout(() => this.showRows([searchingRow(undefined)]), graceTime);
  }

  private stopSearching(): void {
    this.watching?.dispose();
    this.list = this.watching = undefined;
    this.pick.busy = false;
  }

  private showRecent(): void {
    this.showRows(recentRows(this.services.store.history));
  }

  private showResults(list: ResultList): void {
    this.pick.busy = list.isLoading;
    const hasRows = !list.isLoading || (list.isStreaming && list.pairs.length > 0);
    if (hasRows) this.showRows(resultRows(list), list);
    else if (list !== this.listShown) this.showRows([searchingRow(list.percentage)]);
  }

  private showRows(rows: PickerRow[], list?: ResultList): void {
    const { pick } = this;
    clearTimeout(this.grace);
    this.grace = undefined;
    const isRefresh = list !== undefined && list === this.listShown;
    // New rows would scroll the list back, and could undo a key that is still on its way here.
    if (isRefresh && JSON.stringify(rows) === JSON.stringify(pick.items)) return;
    const chosen = isRefresh ? this.stayingRow(rows) : undefined;
    const active = chosen ?? defaultRow(rows);
    this.listShown = list;
    this.wasStreaming = list?.isStreaming ?? false;
    pick.items = rows;
    if (active !== rows[0]) pick.activeItems = [active];
    if (!active.pair) this.services.navigator.show(undefined);
  }

  /** The result that the user has moved to. It is put back among `rows` if it has dropped out. */
  private stayingRow(rows: PickerRow[]): PickerRow | undefined {
    const { items, activeItems } = this.pick;
    const active = activeItems.at(0);
    if (!active?.pair || active === defaultRow(items)) return undefined;
    const same = rows.find(({ key }) => key === active.key);
    if (!same && this.wasStreaming) rows.splice(items.indexOf(active), 0, active);
    return same ?? (this.wasStreaming ? active : rows.at(items.indexOf(active)));
  }

  private showOptions(): void {
    this.pick.title = titleFor(this.options, this.scope);
    this.pick.buttons = buttonsFor(this.options, this.otherScope);
  }

  private preview(pair: Result | undefined): void {
    const list = this.listShown;
    if (!pair || !list) return;
    this.services.navigator.show({ list, pair });
    this.previewing = this.previewing
      .then(async () => {
        if (!(await isQuickToShow(pair))) return;
        if (this.closing || this.pick.activeItems.at(0)?.pair !== pair) return;
        this.previews.notePreview(viewUriOf(pair));
        await reveal(pair, { select: false, focus: false });
      })
      // A file that cannot be shown says why when it is chosen.
      .catch(() => undefined);
  }

  private async accept(): Promise<void> {
    const { list, pick } = this;
    let row = pick.selectedItems.at(0) ?? pick.activeItems.at(0);
    const isEarly = list?.isStreaming && row === defaultRow(pick.items);
    if (list && (list !== this.listShown || !row || isEarly)) {
      // Enter has outrun the answer, and means the best result of what is typed now.
      await list.settle();
      if (list !== this.list) return;
      row = defaultRow(pick.items);
      // Nobody has read the hint or the operator yet.
      if (!row.pair && !this.editsKept) return;
    }
    if (row?.retype) this.retype(row.retype);
    else if (row?.pair && list) await this.jump(list, row.pair);
    else if (row?.keep ?? this.editsKept) await this.keep();
  }

  private retype(typed: TypedQuery | undefined): void {
    if (!typed) return;
    this.pick.value = typed.query;
    this.setOptions(readOptions(typed));
  }

  private jump(shown: ResultList, pair: Result): Promise<void> {
    this.services.store.remember(shown.search);
    return this.close(async () => {
      const list = this.editsKept ? this.services.kept.keep(shown.search, "show") : shown;
      await this.services.navigator.goTo(list, pair, { select: true, focus: true });
      await this.previews.closePreviews(viewUriOf(pair));
    });
  }

  private async keep(): Promise<void> {
    const search = this.currentSearch;
    if (search.query.trim() === "" || this.list?.error instanceof RejectedQuery) return;
    this.services.store.remember(search);
    await this.cancel();
    this.services.kept.keep(search, "focus");
  }

  private async press(name: ButtonName): Promise<void> {
    const options = { ...this.options };
    if (name === "keep") return this.keep();
    if (name === "unit") options.unit = units[(units.indexOf(options.unit) + 1) % units.length];
    else if (name !== "scope") options[name] = !options[name];
    else if (this.otherScope) [this.scope, this.otherScope] = [this.otherScope, this.scope];
    this.setOptions(options);
  }

  private setOptions(options: QueryOptions): void {
    this.options = options;
    this.services.store.setOptions(options);
    this.showOptions();
    this.search();
  }

  private forget({ retype }: PickerRow): void {
    if (retype) this.services.store.forget(retype.query);
    this.showRecent();
  }

  /** Runs `leave` once the last preview has landed. Only the first call counts. */
  private close(leave: () => Promise<void>): Promise<void> {
    if (this.closing) return this.closing.catch(() => undefined);
    // First, as disposing of the quick pick hides it, which comes back here.
    this.closing = this.previewing.then(leave);
    clearTimeout(this.grace);
    this.stopSearching();
    this.subscriptions.dispose();
    setContext("nearpair.inPicker", false);
    return this.closing;
  }
}
