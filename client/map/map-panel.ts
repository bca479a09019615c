/**
 * The distance map's panel: it asks the server for the distances between every two terms, sends
 * them to the page in `page/`, and carries out the jumps and exports that the page asks for.
 */
import * as vscode from "vscode";
import type { MapAnswer } from "../../src/protocol/messages";
import { quoteTerm } from "../../src/query/quote";
import { registerCommands, reportingErrors, textArgument } from "../editor/commands";
import { count, dotted } from "../format/phrases";
import { messageOf } from "../connection/errors";
import { reveal } from "../editor/reveal";
import type { ResultNavigator } from "../editor/navigator";
import { isHalfTyped, nameOfScope, whyFailed } from "../format/explain";
import { type Backend, LiveAnswer } from "../state/live-answer";
import { fileNameOf, pathOf } from "../connection/places";
import type { RequestOptions } from "../connection/server-process";
import { activeFile } from "../editor/selection";
import { defaultOptions, type FileScope, type SearchScope } from "../state/search";
import type { Store } from "../state/store";
import { chartOf } from "./chart";
import { toCsv, toSvg } from "./export";
import type { ExportFormat, MapForm, FromPage, TermSource, ToPage } from "./messages";
import { pageHtml } from "./page-html";

export interface MapServices {
  backend: Backend;
  store: Store;
  navigator: ResultNavigator;
  extensionUri: vscode.Uri;
}

export function registerMapCommand(services: MapServices): vscode.Disposable {
  let panel: MapPanel | undefined;
  return registerCommands({
    "nearpair.showDistanceMap": (argument: unknown) => {
      // Read before the panel takes the focus.
      const file = activeFile();
      const column = vscode.window.tabGroups.activeTabGroup.viewColumn;
      if (!panel?.isOpen) panel = new MapPanel(services);
      return panel.show(file, column, {
        terms: textArgument(argument, "terms"),
        scope: textArgument(argument, "scope") === "workspace" ? "workspace" : "file",
      });
    },
  });
}

/** The distances between every two of a form's terms, kept up to date. */
class LiveMap extends LiveAnswer<MapAnswer> {
  constructor(
    backend: Backend,
    readonly form: MapForm,
    scope: SearchScope,
  ) {
    super(backend, scope);
  }

  protected ask(options: RequestOptions): Promise<MapAnswer> {
    const { terms, caseSensitive, wholeWord } = this.form;
    const params = { terms, caseSensitive, wholeWord, uri: this.scope.uri };
    return this.backend.connection.request("nearpair/map", params, options);
  }
}

/** The webview beside the editor. The page only draws; what it shows is decided here. */
class MapPanel {
  isOpen = true;
  private readonly panel: vscode.WebviewPanel;
  private form: MapForm = { terms: "", scope: "file", caseSensitive: false, wholeWord: true };
  private file?: FileScope;
  private fileColumn?: vscode.ViewColumn;
  private map?: LiveMap;
  private watching?: vscode.Disposable;
  private suggesting?: vscode.CancellationTokenSource;
  private status = { text: "", isError: false };

  constructor(private readonly services: MapServices) {
    const assets = vscode.Uri.joinPath(services.extensionUri, "dist", "map");
    this.panel = vscode.window.createWebviewPanel(
      "nearpair.map",
      "Distance Map",
      vscode.window.tabGroups.activeTabGroup.activeTab
        ? vscode.ViewColumn.Beside
        : vscode.ViewColumn.Active,
      { enableScripts: true, localResourceRoots: [assets] },
    );
    const { panel } = this;
    panel.iconPath = vscode.Uri.joinPath(services.extensionUri, "media", "icon.png");
    panel.webview.html = pageHtml(panel.webview, assets);
    panel.webview.onDidReceiveMessage((message: FromPage) =>
      reportingErrors(() => this.receive(message)),
    );
    panel.onDidChangeViewState(() => this.watchIfVisible());
    panel.onDidDispose(() => {
      this.isOpen = false;
      this.suggesting?.cancel();
      this.watchIfVisible();
    });
  }

  /** Maps `terms`, or else the pinned terms, or else the file's frequent words. */
  async show(
    file: FileScope | undefined,
    column: vscode.ViewColumn,
    { terms, scope }: Partial<MapForm>,
  ): Promise<void> {
    if (file) [this.file, this.fileColumn] = [file, column];
    this.panel.reveal();
    this.form = { ...this.form, scope: this.file ? (scope ?? "file") : "workspace" };
    if (terms !== undefined) this.setTerms(terms);
    else await this.fill(this.services.store.pins.length >= 2 ? "pinned" : "frequent");
  }

  private async receive(message: FromPage): Promise<void> {
    switch (message.kind) {
      case "ready":
        this.postForm();
        this.post({ kind: "status", ...this.status });
        this.draw();
        return;
      case "ask":
        this.ask(message.form);
        return;
      case "fill":
        return this.fill(message.source);
      case "jumpToPair":
        return this.jumpToPair(message.terms);
      case "jumpToSlice":
        return this.jumpToSlice(message.term, message.slice);
      case "export":
        return this.export(message.format);
    }
  }

  private async fill(source: TermSource): Promise<void> {
    if (source === "frequent" && this.file) await this.suggestTerms(this.file);
    else this.setTerms(asTerms(this.services.store.pins));
  }

  private async suggestTerms({ uri }: FileScope): Promise<void> {
    const { connection } = this.services.backend;
    this.setTerms("");
    this.setStatus("Choosing words…");
    const { token } = (this.suggesting = new vscode.CancellationTokenSource());
    try {
      const words = await connection.request("nearpair/suggestTerms", { uri }, { token });
      if (!token.isCancellationRequested) this.setTerms(asTerms(words));
    } catch (error) {
      if (!token.isCancellationRequested) this.setStatus(messageOf(error), true);
    }
  }

  private setTerms(terms: string): void {
    this.ask({ ...this.form, terms });
    this.postForm();
  }

  private ask(form: MapForm): void {
    const scope = form.scope === "file" && this.file ? this.file : { kind: "workspace" as const };
    this.suggesting?.cancel();
    this.form = form;
    this.watching?.dispose();
    this.watching = undefined;
    this.map = form.terms.trim() ? new LiveMap(this.services.backend, form, scope) : undefined;
    this.post({ kind: "chart", skipped: [] });
    this.setStatus(this.map ? "Measuring…" : "Type or pin two or more terms.");
    this.watchIfVisible();
  }

  private watchIfVisible(): void {
    if (this.isOpen && this.panel.visible) {
      this.watching ??= this.map?.watch(() => this.draw());
    } else {
      this.watching?.dispose();
      this.watching = undefined;
    }
  }

  private draw(): void {
    if (!this.map) return;
    const { answer, error, isLoading, percentage, scope } = this.map;
    if (percentage !== undefined) this.setStatus(`Measuring… ${Math.floor(percentage)}%`);
    if (isLoading) return;
    const skipped = answer?.skipped.map(({ uri, reason }) => `${pathOf(uri)}: ${reason}`) ?? [];
    this.post({ kind: "chart", chart: answer && chartOf(answer, pathOf), skipped });
    if (answer) this.setStatus(summaryOf(answer, scope));
    else this.setStatus(whyFailed(error), !isHalfTyped(error));
  }

  private async jumpToPair(terms: number[]): Promise<void> {
    const { map } = this;
    await map?.settle();
    const answer = map?.answer;
    const pair = answer?.pairs.find(({ matches }) =>
      matches.every((it) => terms.includes(it.term)),
    );
    if (!map || !answer || !pair) return;
    const { caseSensitive, wholeWord } = map.form;
    const query = pair.matches.map(({ term }) => answer.terms[term].text).join(" ");
    const matches = pair.matches.map((match, term) => ({ ...match, term }));
    const options = { ...defaultOptions, caseSensitive, wholeWord };
    await this.services.navigator.startAt(
      { ...pair, matches },
      { ...options, query },
      this.jumpColumn(),
    );
  }

  private async jumpToSlice(term: number, slice: number): Promise<void> {
    const { map, file } = this;
    await map?.settle();
    const start = map?.answer?.strips?.at(term)?.find((it) => it.slice === slice)?.first;
    if (!start || !file) return;
    const matches = [{ term, text: "", range: { start, end: start } }];
    const place = { uri: file.uri, matches, distance: null, snippet: "" };
    await reveal(place, { select: true, focus: true, column: this.jumpColumn() });
  }

  /** Where jumps land, so that they do not cover the map. */
  private jumpColumn(): vscode.ViewColumn {
    const columns = vscode.window.tabGroups.all.map((group) => group.viewColumn);
    const free = columns.filter((column) => column !== this.panel.viewColumn);
    return free.find((it) => it === this.fileColumn) ?? free.at(0) ?? vscode.ViewColumn.Beside;
  }

  private async export(format: ExportFormat): Promise<void> {
    const { map } = this;
    const folder = vscode.workspace.workspaceFolders?.at(0)?.uri;
    const target = await vscode.window.showSaveDialog({
      title: "Export Distance Map",
      defaultUri: folder && vscode.Uri.joinPath(folder, `distance-map.${format}`),
      filters: { [format.toUpperCase()]: [format] },
    });
    if (!target) return;
    await map?.settle();
    if (!map?.answer) throw new Error("There is no map to export.");
    const chart = chartOf(map.answer, pathOf);
    const title = `Closest distances in ${nameOfScope(map.scope)}`;
    const content = format === "csv" ? toCsv(chart) : toSvg(chart, title);
    await vscode.workspace.fs.writeFile(target, new TextEncoder().encode(content));
    this.setStatus(`Saved ${pathOf(target.toString())}`);
  }

  private postForm(): void {
    this.post({ kind: "form", form: this.form, fileName: this.file && fileNameOf(this.file.uri) });
  }

  private setStatus(text: string, isError = false): void {
    this.status = { text, isError };
    this.post({ kind: "status", ...this.status });
  }

  /** A hidden page misses messages, and says "ready" when it is back. */
  private post(message: ToPage): void {
    if (this.isOpen) void this.panel.webview.postMessage(message);
  }
}

function summaryOf({ terms, pairs }: MapAnswer, scope: SearchScope): string {
  const mapped = `${count(terms.length, "terms")} in ${nameOfScope(scope)}`;
  return dotted(mapped, count(pairs.length, "pairs"));
}

function asTerms(literals: readonly string[]): string {
  return literals.map(quoteTerm).join(" ");
}
