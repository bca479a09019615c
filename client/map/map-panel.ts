/**
 * The distance map's panel: it asks the server for the distances between every two terms, sends
 * them to the page in `page/`, and carries out the jumps and exports that the page asks for.
 */
import { isDeepStrictEqual } from "node:util";
import * as vscode from "vscode";
import type { Reach } from "../../src/model/map";
import type { Switches } from "../../src/model/options";
import type { MapAnswer, TermInfo } from "../../src/protocol/messages";
import { quoteTerm } from "../../src/query/quote";
import { registerCommands, reportingErrors, textArgument } from "../editor/commands";
import { count, dotted } from "../format/phrases";
import { messageOf } from "../connection/errors";
import { isProse } from "../editor/decorations";
import { showPage } from "../editor/webview";
import { reveal } from "../editor/reveal";
import type { ResultNavigator } from "../editor/navigator";
import { isHalfTyped, nameOfScope, whyFailed } from "../format/explain";
import { type Backend, LiveAnswer } from "../state/live-answer";
import { fileNameOf, findDocument, normalUri, pathOf } from "../connection/places";
import type { RequestOptions } from "../connection/server-process";
import { activeFile } from "../editor/selection";
import { defaultOptions, type FileScope, type SearchScope } from "../state/search";
import type { KeptSearch } from "../state/kept-search";
import type { Store } from "../state/store";
import { chartOf, reachInWords } from "./chart";
import { toCsv, toSvg } from "./export";
import type { ExportFormat, MapForm, FromPage, SavedMap, TermSource, ToPage } from "./messages";
import { pageBody } from "./page-body";

export interface MapServices {
  backend: Backend;
  store: Store;
  navigator: ResultNavigator;
  extensionUri: vscode.Uri;
  kept: KeptSearch;
}

const viewType = "nearpair.map";

/** About a sentence of prose, and a few statements or log entries. */
const proseReach: Reach = { amount: 20, unit: "words" };
const lineReach: Reach = { amount: 3, unit: "lines" };

const defaultForm: MapForm = {
  terms: "",
  scope: "file",
  caseSensitive: false,
  wholeWord: true,
  ignoreAccents: false,
  view: "count",
  within: lineReach,
};

export function registerMapCommand(services: MapServices): vscode.Disposable {
  let map: MapPanel | undefined;
  return vscode.Disposable.from(
    registerCommands({
      "nearpair.showDistanceMap": (argument: unknown) => {
        // Read before the panel takes the focus.
        const file = activeFile();
        const { viewColumn, activeTab } = vscode.window.tabGroups.activeTabGroup;
        if (!map?.isOpen) {
          const column = activeTab ? vscode.ViewColumn.Beside : vscode.ViewColumn.Active;
          map = new MapPanel(
            services,
            vscode.window.createWebviewPanel(viewType, "Distance Map", column),
          );
        }
        return map.show(file, viewColumn, {
          terms: textArgument(argument, "terms"),
          scope: textArgument(argument, "scope") === "workspace" ? "workspace" : "file",
        });
      },
    }),
    vscode.window.registerWebviewPanelSerializer(viewType, {
      deserializeWebviewPanel: (panel, saved: SavedMap | undefined) => {
        // A tab in the background is restored only once it is shown, perhaps after a newer map.
        const restored = new MapPanel(services, panel);
        if (!map?.isOpen) map = restored;
        restored.restore(saved);
        return Promise.resolve();
      },
    }),
  );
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
    const { terms, within } = this.form;
    const params = { terms, within, ...switchesIn(this.form), uri: this.scope.uri };
    return this.backend.connection.request("nearpair/map", params, options);
  }
}

/** The webview beside the editor. The page only draws; what it shows is decided here. */
class MapPanel {
  isOpen = true;
  private form = defaultForm;
  /** Until the user picks a distance, it follows the kind of file. */
  private isReachChosen = false;
  private file?: FileScope;
  private fileColumn?: vscode.ViewColumn;
  private map?: LiveMap;
  private watching?: vscode.Disposable;
  private suggesting?: vscode.CancellationTokenSource;
  private status = { text: "", isError: false };

  constructor(
    private readonly services: MapServices,
    private readonly panel: vscode.WebviewPanel,
  ) {
    const assets = vscode.Uri.joinPath(services.extensionUri, "dist", "map");
    panel.iconPath = vscode.Uri.joinPath(services.extensionUri, "media", "icon.png");
    showPage(panel.webview, assets, "Distance Map", pageBody);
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

  /** Maps `terms`, or else the pinned terms, or else those that the server suggests. */
  async show(
    file: FileScope | undefined,
    column: vscode.ViewColumn,
    { terms, scope }: Partial<MapForm>,
  ): Promise<void> {
    if (file) [this.file, this.fileColumn] = [file, column];
    this.panel.reveal();
    const document = this.file && findDocument(this.file.uri);
    const fitting = document && isProse(document) ? proseReach : lineReach;
    const within = this.isReachChosen ? this.form.within : fitting;
    this.form = { ...this.form, within, scope: this.file ? (scope ?? "file") : "workspace" };
    if (terms !== undefined) this.setTerms(terms);
    else await this.fill(this.services.store.pins.length >= 2 ? "pinned" : "suggested");
  }

  restore(saved: SavedMap | undefined): void {
    if (saved?.fileUri) this.file = { kind: "file", uri: saved.fileUri };
    this.ask({ ...defaultForm, ...saved?.form });
    this.isReachChosen = ![proseReach, lineReach].some((it) =>
      isDeepStrictEqual(it, this.form.within),
    );
  }

  private async receive(message: FromPage): Promise<void> {
    switch (message.kind) {
      case "ready":
        this.postForm();
        this.post({ kind: "status", ...this.status });
        this.draw();
        return;
      case "ask":
        this.follow(message.form);
        return;
      case "fill":
        return this.fill(message.source);
      case "openPairs":
        return this.openPairs(message.terms);
      case "jumpToSlice":
        return this.jumpToSlice(message.term, message.slice);
      case "export":
        return this.export(message.format);
    }
  }

  /** One answer serves both views, so a change of view alone needs no request. */
  private follow(form: MapForm): void {
    const { view, within } = this.form;
    this.isReachChosen ||= !isDeepStrictEqual(form.within, within);
    if (form.view !== view && isDeepStrictEqual({ ...form, view }, this.form)) {
      this.form = form;
      this.draw();
    } else {
      this.ask(form);
    }
  }

  private async fill(source: TermSource): Promise<void> {
    if (source === "suggested" && this.file) await this.suggestTerms(this.file);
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
    this.post({ kind: "chart", chart: answer && chartOf(answer, this.form, pathOf), skipped });
    if (answer) this.setStatus(summaryOf(answer, scope, this.form));
    else this.setStatus(whyFailed(error), !isHalfTyped(error));
  }

  /** Lists the pairs of a cell in the results view, and jumps to the closest. */
  private async openPairs(terms: number[]): Promise<void> {
    const { map } = this;
    await map?.settle();
    const answer = map?.answer;
    const pair = answer?.pairs.find(({ matches }) =>
      matches.every((it) => terms.includes(it.term)),
    );
    if (!map || !answer || !pair) return;
    const { view, within } = this.form;
    // A cell that counts no pair shows the closest ones, however far apart those are.
    const operator =
      view === "count" && pair.count ? ` NEAR/${within.amount}${within.unit[0]} ` : " ";
    const query = pair.matches.map(({ term }) => queryTextOf(answer.terms[term])).join(operator);
    const asked = { ...defaultOptions, ...switchesIn(map.form), query };
    const matches = pair.matches.map((match, term) => ({ ...match, term }));
    const list = this.services.kept.keep({ ...asked, scope: map.scope }, "show");
    const first = { ...pair, matches, uri: normalUri(pair.uri) };
    await this.services.navigator.goTo(list, first, {
      select: true,
      focus: true,
      column: this.jumpColumn(),
    });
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
    const chart = chartOf(map.answer, this.form, pathOf);
    const content = format === "csv" ? toCsv(chart) : toSvg(chart, nameOfScope(map.scope));
    await vscode.workspace.fs.writeFile(target, new TextEncoder().encode(content));
    this.setStatus(`Saved ${pathOf(target.toString())}`);
  }

  private postForm(): void {
    const fileUri = this.file?.uri;
    this.post({ kind: "form", form: this.form, fileUri, fileName: fileUri && fileNameOf(fileUri) });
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

function summaryOf({ terms, pairs, hints }: MapAnswer, scope: SearchScope, form: MapForm): string {
  const mapped = `${count(terms.length, "terms")} in ${nameOfScope(scope)}`;
  if (hints) return dotted(mapped, "no pair", ...hints.map(({ message }) => message));
  if (form.view === "closest") return dotted(mapped, count(pairs.length, "pairs"));
  const total = pairs.reduce((sum, pair) => sum + (pair.count ?? 0), 0);
  return dotted(mapped, `${count(total, "pairs")} ${reachInWords(form.within)}`);
}

function switchesIn({ caseSensitive, wholeWord, ignoreAccents }: MapForm): Switches {
  return { caseSensitive, wholeWord, ignoreAccents };
}

/** A literal is quoted anew, as a bracket in it may mean something else beside an operator. */
function queryTextOf({ text, literal }: TermInfo): string {
  return literal === undefined ? text : quoteTerm(literal);
}

function asTerms(literals: readonly string[]): string {
  return literals.map(quoteTerm).join(" ");
}
