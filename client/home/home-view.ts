/**
 * The query box at the top of the side bar. It is a webview, since no native part has an input, and
 * it only edits the kept search: the results are the native tree's.
 */
import * as vscode from "vscode";
import { units } from "../../src/model/results";
import type { Connection } from "../connection/connection";
import { registerCommands, reportingErrors, runCommand, textArgument } from "../editor/commands";
import { activeFile } from "../editor/selection";
import { showPage } from "../editor/webview";
import { nameOfScope } from "../format/explain";
import type { KeptSearch } from "../state/kept-search";
import { isSameSearch, readOptions, type Search, type SearchScope } from "../state/search";
import type { Store } from "../state/store";
import type { FromHome, HomeForm, ToHome } from "./messages";

const viewId = "nearpair.home";

const body = /* html */ `<form id="form">
  <input id="query" role="combobox" aria-label="Query" aria-controls="operators" aria-autocomplete="list"
    placeholder="Terms to find close together" spellcheck="false" autocomplete="off" />
  <ul id="operators" role="listbox" aria-label="Operators" hidden></ul>
  <div class="row">
    <span id="switches" role="group" aria-label="Switches"></span>
    <select id="unit" aria-label="Rank by" title="Rank by">
      ${units.map((unit) => `<option value="${unit}">by ${unit}</option>`).join("")}
    </select>
  </div>
  <select id="where" aria-label="Where to search">
    <option value="workspace">In the workspace</option>
    <option value="file">In the active file</option>
    <option id="kept" value="kept" hidden></option>
  </select>
  <div class="row">
    <input id="include" aria-label="Files to include" placeholder="Files to include" title="Such as *.ts, ./src" spellcheck="false" />
    <input id="exclude" aria-label="Files to exclude" placeholder="Files to exclude" title="Such as *.test.ts, ./vendor" spellcheck="false" />
  </div>
</form>`;

export class HomeView implements vscode.WebviewViewProvider, vscode.Disposable {
  private view?: vscode.WebviewView;
  /** The page is the source of the change that is being made, so it need not be told. */
  private isTyping = false;
  private wantsFocus = false;
  /** The file or folder that the page lists. It outlasts the search that it came with. */
  private offeredScope?: SearchScope;
  private readonly subscriptions: vscode.Disposable;

  constructor(
    private readonly extensionUri: vscode.Uri,
    private readonly kept: KeptSearch,
    private readonly store: Store,
    private readonly connection: Connection,
  ) {
    this.subscriptions = vscode.Disposable.from(
      vscode.window.registerWebviewViewProvider(viewId, this, {
        webviewOptions: { retainContextWhenHidden: true },
      }),
      kept.onDidChange(() => this.isTyping || this.postForm()),
      store.onDidChange(() => {
        this.post({ kind: "history", history: store.history });
        // With no search of its own, the box shows the switches as they were last set anywhere.
        if (!kept.list && !this.isTyping) this.postForm();
      }),
      registerCommands({ "nearpair.showSearchView": (argument: unknown) => this.open(argument) }),
    );
  }

  resolveWebviewView(view: vscode.WebviewView): void {
    this.view = view;
    view.onDidDispose(() => (this.view = undefined));
    view.webview.onDidReceiveMessage((message: FromHome) =>
      reportingErrors(() => this.receive(message)),
    );
    showPage(view.webview, vscode.Uri.joinPath(this.extensionUri, "dist", "home"), "Search", body);
  }

  dispose(): void {
    this.subscriptions.dispose();
  }

  private async open(argument: unknown): Promise<void> {
    const query = textArgument(argument, "query");
    if (query)
      this.kept.keep({ ...this.store.options, query, scope: { kind: "workspace" } }, "show");
    this.wantsFocus = !this.view;
    await runCommand(`${viewId}.focus`);
    this.post({ kind: "focus" });
  }

  private async receive(message: FromHome): Promise<void> {
    switch (message.kind) {
      case "ready":
        this.connection.warmUp("workspace");
        this.postForm();
        this.post({ kind: "history", history: this.store.history });
        if (this.wantsFocus) this.post({ kind: "focus" });
        this.wantsFocus = false;
        return;
      case "search":
        this.search(message.form, message.isFinal);
        return;
      case "focusResults":
        return runCommand("_nearpair.focusResults");
    }
  }

  private search(form: HomeForm, isFinal: boolean): void {
    const { kept, store } = this;
    const search: Search = { ...readOptions(form), query: form.query, scope: this.scopeOf(form) };
    this.isTyping = true;
    store.setOptions(search);
    if (search.query.trim() === "") kept.clear();
    else if (isFinal || !isSameSearch(search, kept.list?.search)) kept.keep(search, "show");
    this.isTyping = false;
    if (isFinal && kept.list) store.remember(search);
  }

  private scopeOf({ where, include, exclude }: HomeForm): SearchScope {
    const globs = { include: include.trim() || undefined, exclude: exclude.trim() || undefined };
    const kept = where === "kept" ? this.offeredScope : undefined;
    if (kept?.kind === "file") return kept;
    if (where !== "file") return { kind: "workspace", uri: kept?.uri, ...globs };
    const file = activeFile();
    if (file) return file;
    throw new Error("No file is open. Open one, or search the workspace.");
  }

  private postForm(): void {
    const search = this.kept.list?.search;
    const scope = (this.offeredScope = search?.scope ?? { kind: "workspace" });
    const { include = "", exclude = "" } = scope.kind === "workspace" ? scope : {};
    const form: HomeForm = {
      ...readOptions(search ?? this.store.options),
      query: search?.query ?? "",
      where: scope.uri === undefined ? "workspace" : "kept",
      include,
      exclude,
    };
    this.post({ kind: "form", form, keptName: scope.uri && nameOfScope(scope) });
  }

  private post(message: ToHome): void {
    void this.view?.webview.postMessage(message);
  }
}
