/**
 * The hover, which says how near the word under the pointer comes to other terms in its file,
 * with a link to each closest pair. It is silent unless there is a term to measure from.
 */
import * as vscode from "vscode";
import { registerCommands } from "../editor/commands";
import type { Connection } from "../connection/connection";
import { codeSpan } from "../format/escape";
import { distanceInFull, lineLabel } from "../format/phrases";
import { messageOf } from "../connection/errors";
import type { ResultNavigator } from "../editor/navigator";
import type { Store } from "../state/store";
import { type Anchor, anchorsFor, measure, type Measurement } from "./anchors";
import { longestTerm, wordRangeAt } from "../editor/selection";

const jumpCommand = "_nearpair.followHoverLink";

/** Says how near the word under the pointer comes to each anchor. */
export class DistanceHover implements vscode.HoverProvider, vscode.Disposable {
  /** The last hover's pairs. A link holds only a number, so no file's text reaches a command. */
  private readonly links = new Map<number, Measurement>();
  private linksMade = 0;
  private readonly subscriptions: vscode.Disposable;

  constructor(
    private readonly connection: Connection,
    private readonly store: Store,
    private readonly navigator: ResultNavigator,
  ) {
    this.subscriptions = vscode.Disposable.from(
      vscode.languages.registerHoverProvider("*", this),
      registerCommands({ [jumpCommand]: (link: number) => this.follow(link) }),
    );
  }

  async provideHover(
    document: vscode.TextDocument,
    position: vscode.Position,
    token: vscode.CancellationToken,
  ): Promise<vscode.Hover | undefined> {
    if (!vscode.workspace.getConfiguration("nearpair", document).get("hover.enabled")) return;
    const range = wordRangeAt(document, position);
    const word = range && document.getText(range);
    if (!word || word.length > longestTerm) return;

    const { version } = document;
    const uri = document.uri.toString();
    const anchors = anchorsFor(document, this.store.pins, this.navigator.position?.list).filter(
      ({ literal }) => literal?.toLowerCase() !== word.toLowerCase(),
    );
    const found = await Promise.all(
      anchors.map((anchor) => measure(this.connection, { uri, word, anchor }, token)),
    ).catch((error: unknown) => {
      if (!token.isCancellationRequested) this.connection.log.warn(`Hover: ${messageOf(error)}`);
      return [];
    });
    if (document.version !== version || !found.some(Boolean)) return;

    this.links.clear();
    const lines = anchors.map((anchor, i) => this.line(anchor, found[i]));
    const markdown = new vscode.MarkdownString(lines.join("  \n"));
    markdown.isTrusted = { enabledCommands: [jumpCommand] };
    return new vscode.Hover(markdown, range);
  }

  dispose(): void {
    this.subscriptions.dispose();
  }

  private line(anchor: Anchor, found: Measurement | undefined): string {
    const name = codeSpan(anchor.literal ?? anchor.text);
    if (!found?.pair.distance) return `No pair with ${name} in this file`;
    this.links.set(++this.linksMade, found);
    const target = `command:${jumpCommand}?${encodeURIComponent(`[${this.linksMade}]`)}`;
    const link = `[${lineLabel(found.pair)}](${target} "Go to this pair")`;
    const distance = distanceInFull(found.pair.distance, found.exact);
    return `${distance} from ${name} at their closest, on ${link}`;
  }

  private async follow(link: number): Promise<void> {
    const found = this.links.get(link);
    if (found) await this.navigator.startAt(found.pair, found.query);
  }
}
