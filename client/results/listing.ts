/**
 * Open in Editor: a search's results as a read-only document, each with the lines round it.
 *
 *     src/ring.c:55 · 29 characters · in ring_resize
 *       54  {
 *       55:     mutex_lock(&ring->lock);
 *
 * Headings and line numbers are links, and Enter follows the line that the cursor is on. The
 * document's address holds the search, so it is filled again after a reload.
 */
import * as vscode from "vscode";
import type { Match, Result } from "../../src/model/results";
import { findDocument, pathOf } from "../connection/places";
import { registerCommands } from "../editor/commands";
import type { ResultNavigator } from "../editor/navigator";
import { reveal } from "../editor/reveal";
import { oneLine } from "../format/escape";
import { summaryOf } from "../format/explain";
import { distanceIn, dotted, optionsLabel, partLabel } from "../format/phrases";
import type { Backend } from "../state/live-answer";
import { fileListSize, ResultList } from "../state/result-list";
import { readSearch } from "../state/search";

const scheme = "nearpair-listing";
const followCommand = "_nearpair.followListing";
const contextLines = 2;

interface ListingLine {
  text: string;
  /** Where it leads, and how much of it is drawn as a link. */
  link?: { pair: Result; line?: number; length: number };
  marks?: [from: number, to: number][];
}

export class Listings
  implements vscode.TextDocumentContentProvider, vscode.DocumentLinkProvider, vscode.Disposable
{
  /** By the document's URI. */
  private readonly shown = new Map<string, { list: ResultList; lines: ListingLine[] }>();
  /** The list that is being opened, which knows what was dismissed. */
  private opening?: ResultList;
  private readonly changed = new vscode.EventEmitter<vscode.Uri>();
  private readonly mark = vscode.window.createTextEditorDecorationType({
    backgroundColor: new vscode.ThemeColor("nearpair.term1Background"),
    color: new vscode.ThemeColor("nearpair.matchForeground"),
  });
  private readonly subscriptions: vscode.Disposable;

  readonly onDidChange = this.changed.event;

  constructor(
    private readonly backend: Backend,
    private readonly navigator: ResultNavigator,
  ) {
    this.subscriptions = vscode.Disposable.from(
      this.mark,
      vscode.workspace.registerTextDocumentContentProvider(scheme, this),
      vscode.languages.registerDocumentLinkProvider({ scheme }, this),
      vscode.window.onDidChangeVisibleTextEditors(() => this.draw()),
      vscode.workspace.onDidChangeTextDocument(
        ({ document }) => document.uri.scheme === scheme && this.draw(),
      ),
      vscode.workspace.onDidCloseTextDocument(({ uri }) => this.forget(uri.toString())),
      registerCommands({ [followCommand]: (line?: number) => this.follow(line) }),
    );
  }

  async open(list: ResultList): Promise<void> {
    const name = oneLine(list.search.query).trim().replace(/[\\/]/g, "∕").slice(0, 60);
    const uri = vscode.Uri.from({
      scheme,
      path: `/Nearpair: ${name} (results)`,
      query: JSON.stringify(list.search),
    });
    this.opening = list;
    if (this.shown.has(uri.toString())) this.changed.fire(uri);
    await vscode.window.showTextDocument(uri, { preview: false });
  }

  async provideTextDocumentContent(uri: vscode.Uri): Promise<string | undefined> {
    const search = readSearch(JSON.parse(uri.query));
    const source = this.opening ?? (search && new ResultList(this.backend, search, fileListSize));
    this.opening = undefined;
    const list = await source?.inFull(contextLines);
    if (!list) return undefined;
    const heading = [
      `Query: ${oneLine(list.search.query)}`,
      dotted(summaryOf(list), optionsLabel(list.search)),
    ];
    const lines = [
      ...heading.map((text) => ({ text })),
      ...list.pairs.flatMap((pair) => linesOf(pair, list)),
    ];
    this.shown.set(uri.toString(), { list, lines });
    return lines.map(({ text }) => `${text}\n`).join("");
  }

  provideDocumentLinks({ uri }: vscode.TextDocument): vscode.DocumentLink[] {
    return (this.shown.get(uri.toString())?.lines ?? []).flatMap(({ text, link }, line) => {
      if (!link) return [];
      // A link holds only a number, so no file's text reaches a command.
      const target = vscode.Uri.parse(
        `command:${followCommand}?${encodeURIComponent(`[${line}]`)}`,
      );
      const range = new vscode.Range(
        line,
        text.length - text.trimStart().length,
        line,
        link.length,
      );
      return Object.assign(new vscode.DocumentLink(range, target), { tooltip: "Go to this place" });
    });
  }

  dispose(): void {
    this.subscriptions.dispose();
  }

  /** A change of language also closes a document, and at once opens it again. */
  private forget(key: string): void {
    if (this.shown.has(key)) setTimeout(() => findDocument(key) ?? this.shown.delete(key));
  }

  private async follow(line: number | undefined): Promise<void> {
    const editor = vscode.window.activeTextEditor;
    const listing = editor && this.shown.get(editor.document.uri.toString());
    const link = listing?.lines.at(line ?? editor?.selection.active.line ?? 0)?.link;
    if (!listing || !link) return;
    const options = { select: true, focus: true };
    if (link.line === undefined) return this.navigator.goTo(listing.list, link.pair, options);
    const start = { line: link.line, character: 0 };
    await reveal(
      { ...link.pair, matches: [{ term: 0, text: "", range: { start, end: start } }] },
      options,
    );
  }

  private draw(): void {
    for (const editor of vscode.window.visibleTextEditors) {
      const lines = this.shown.get(editor.document.uri.toString())?.lines;
      const ranges = lines?.flatMap(({ marks = [] }, line) =>
        marks.map(([from, to]) => new vscode.Range(line, from, line, to)),
      );
      if (ranges) editor.setDecorations(this.mark, ranges);
    }
  }
}

function linesOf(pair: Result, { unit }: ResultList): ListingLine[] {
  const { matches, distance, region, context = [] } = pair;
  const place = `${oneLine(pathOf(pair.uri))}:${matches[0].range.start.line + 1}`;
  const name = region?.name && `in ${oneLine(region.name)}`;
  const lines: ListingLine[] = [
    { text: "" },
    {
      text: dotted(place, partLabel(pair), distanceIn(unit, distance), name),
      link: { pair, length: place.length },
    },
  ];
  const width = String((context.at(-1)?.line ?? 0) + 1).length + 2;
  for (const [index, { line, text, isOwn }] of context.entries()) {
    if (index > 0 && line > context[index - 1].line + 1) lines.push({ text: "…".padStart(width) });
    const lead = `${String(line + 1).padStart(width)}${isOwn ? ":" : " "} `;
    lines.push({
      text: lead + text,
      link: { pair, line: isOwn ? undefined : line, length: width },
      marks: matches.flatMap((match) => markOf(match, line, text, lead.length)),
    });
  }
  return lines;
}

/** A context line lacks the invisible characters that columns count, so a match may be further left. */
function markOf(
  { text: matched, range }: Match,
  line: number,
  text: string,
  lead: number,
): [number, number][] {
  const piece =
    line < range.start.line ? undefined : matched.split(/\r\n?|\n/).at(line - range.start.line);
  const from = piece
    ? text.lastIndexOf(piece, line === range.start.line ? range.start.character : 0)
    : -1;
  return piece && from >= 0 ? [[lead + from, lead + from + piece.length]] : [];
}
