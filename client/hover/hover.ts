/**
 * The hover. It says where each anchor is from the word under the pointer, and then where in the
 * file the two come closest. Every place is a link. With no term to measure from, it is silent.
 *
 *     `otter` is 4 lines below and 120 lines above
 *     ≈ 12 characters (same line) from `otter` at their closest, on line 307
 */
import * as vscode from "vscode";
import { type Neighbor, type Side, sideInWords, sides } from "../../src/model/nearest";
import { registerCommands } from "../editor/commands";
import type { Connection } from "../connection/connection";
import { codeSpan } from "../format/escape";
import { count, distanceInFull, lineLabel } from "../format/phrases";
import { messageOf } from "../connection/errors";
import type { ResultNavigator } from "../editor/navigator";
import { reveal } from "../editor/reveal";
import type { Store } from "../state/store";
import { type Anchor, anchorsFor, measure, type Measurement } from "./anchors";
import { longestTerm, wordRangeAt } from "../editor/selection";

const jumpCommand = "_nearpair.followHoverLink";

/** With more, the hover would scroll, and bury the language's own. The nearest are shown. */
const mostAnchors = 6;

export class DistanceHover implements vscode.HoverProvider, vscode.Disposable {
  /** The last hover's jumps. A link holds only a number, so no file's text reaches a command. */
  private readonly links = new Map<number, () => Promise<void>>();
  private linksMade = 0;
  private readonly subscriptions: vscode.Disposable;

  constructor(
    private readonly connection: Connection,
    private readonly store: Store,
    private readonly navigator: ResultNavigator,
  ) {
    this.subscriptions = vscode.Disposable.from(
      vscode.languages.registerHoverProvider("*", this),
      registerCommands({ [jumpCommand]: (link: number) => this.links.get(link)?.() }),
    );
  }

  async provideHover(
    document: vscode.TextDocument,
    position: vscode.Position,
    token: vscode.CancellationToken,
  ): Promise<vscode.Hover | undefined> {
    if (!vscode.workspace.getConfiguration("nearpair", document).get("hover.enabled")) return;
    const range = wordRangeAt(document, position);
    const text = range && document.getText(range);
    if (!text || text.length > longestTerm) return;

    const { version } = document;
    const { line, character } = range.start;
    const word = { uri: document.uri.toString(), position: { line, character }, text };
    const anchors = anchorsFor(document, this.store.pins, this.navigator.position?.list).filter(
      ({ literal }) => literal?.toLowerCase() !== text.toLowerCase(),
    );
    const found = await Promise.all(
      anchors.map((anchor) => measure(this.connection, word, anchor, token)),
    ).catch((error: unknown): (Measurement | undefined)[] => {
      if (!token.isCancellationRequested) this.connection.log.warn(`Hover: ${messageOf(error)}`);
      return [];
    });
    const measured = found.filter((one) => one !== undefined);
    if (document.version !== version || measured.length === 0) return;

    this.links.clear();
    measured.sort((a, b) => compareNeighbors(neighborsOf(a)[0], neighborsOf(b)[0]));
    const shown = measured.slice(0, mostAnchors);
    const missing = anchors.filter((_, index) => !found[index]);
    const paragraphs = [
      shown.map((one) => this.nearestLine(one, word.uri)),
      shown.flatMap((one) => this.closestLine(one) ?? []),
      remarksOn(measured.length - shown.length, missing),
    ];
    const markdown = new vscode.MarkdownString(
      paragraphs
        .map((lines) => lines.join("  \n"))
        .join("\n\n")
        .trimEnd(),
    );
    markdown.isTrusted = { enabledCommands: [jumpCommand] };
    return new vscode.Hover(markdown, range);
  }

  dispose(): void {
    this.subscriptions.dispose();
  }

  private nearestLine(measurement: Measurement, uri: string): string {
    const links = neighborsOf(measurement).map((neighbor) => {
      const { match, side } = neighbor;
      const place = { uri, matches: [match], distance: null, snippet: "" };
      return this.link(sideInWords(neighbor, side), `Go to ${lineLabel(place)}`, () =>
        reveal(place, { select: true, focus: true }),
      );
    });
    return `${codeSpanOf(measurement.anchor)} is ${links.join(" and ")}`;
  }

  private closestLine({ anchor, closest }: Measurement): string | undefined {
    if (!closest?.pair.distance) return undefined;
    const { pair, exact, query } = closest;
    const distance = distanceInFull(closest.pair.distance, exact);
    const link = this.link(lineLabel(pair), "Go to this pair", () =>
      this.navigator.startAt(pair, query),
    );
    return `${distance} from ${codeSpanOf(anchor)} at their closest, on ${link}`;
  }

  /** `text` and `title` are not escaped, so they must be our own words. */
  private link(text: string, title: string, jump: () => Promise<void>): string {
    this.links.set(++this.linksMade, jump);
    const target = `command:${jumpCommand}?${encodeURIComponent(`[${this.linksMade}]`)}`;
    return `[${text}](${target} "${title}")`;
  }
}

/** The nearer side first. */
function neighborsOf({ nearest }: Measurement): (Neighbor & { side: Side })[] {
  return sides
    .flatMap((side) => (nearest[side] ? [{ ...nearest[side], side }] : []))
    .sort(compareNeighbors);
}

/** By the unit that the hover shows, so that its figures ascend. */
function compareNeighbors({ distance: a }: Neighbor, { distance: b }: Neighbor): number {
  return a.lines - b.lines || a.characters - b.characters;
}

function remarksOn(farther: number, missing: Anchor[]): string[] {
  const remarks = farther > 0 ? [`Farther away: ${count(farther, "more terms")}`] : [];
  if (missing.length === 0) return remarks;
  const names =
    missing.length > mostAnchors
      ? count(missing.length, "terms")
      : missing.map(codeSpanOf).join(", ");
  return [...remarks, `No pair with ${names} in this file`];
}

function codeSpanOf({ literal, text }: Anchor): string {
  return codeSpan(literal ?? text);
}
