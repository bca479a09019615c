/** Marks results in the visible editors. The colours are theme colours from the manifest. */
import * as vscode from "vscode";
import type { Result, Unit } from "../../src/model/results";
import { distanceIn, dotted, partLabel } from "../format/phrases";
import { liesIn, spanOf, toRange } from "../connection/places";
import { asShown, textViewScheme } from "../connection/text-views";

const termColors = 8;
const rangeBehavior = vscode.DecorationRangeBehavior.ClosedClosed;
const color = (name: string): vscode.ThemeColor => new vscode.ThemeColor(`nearpair.${name}`);

/**
 * Colours every result's matches by term. The current result also gets a band over its gap, its
 * distance, and a shade over its function, sentence or paragraph.
 */
export class Decorations implements vscode.Disposable {
  private readonly wholeLineRegion = regionShade({ isWholeLine: true, borderWidth: "0 0 0 2px" });
  private readonly inlineRegion = regionShade({ borderWidth: "0 0 1px 0" });
  private readonly terms = Array.from({ length: termColors }, (_, term) =>
    vscode.window.createTextEditorDecorationType({
      rangeBehavior,
      // A syntax colour is chosen for the plain background, and may be lost on a tinted one. The
      // high-contrast tints are opaque, since a selection there inverts the background.
      color: color("matchForeground"),
      backgroundColor: color(`term${term + 1}Background`),
      borderRadius: "2px",
      overviewRulerColor: color(`term${term + 1}Background`),
      overviewRulerLane: vscode.OverviewRulerLane.Center,
    }),
  );
  private readonly outline = vscode.window.createTextEditorDecorationType({
    rangeBehavior,
    outline: "1px solid",
    outlineColor: color("currentMatchBorder"),
    borderRadius: "2px",
    overviewRulerColor: color("currentMatchBorder"),
    overviewRulerLane: vscode.OverviewRulerLane.Full,
  });
  private readonly band = vscode.window.createTextEditorDecorationType({
    rangeBehavior,
    backgroundColor: color("gapBackground"),
  });
  private readonly label = vscode.window.createTextEditorDecorationType({
    rangeBehavior,
    after: { color: color("distanceForeground"), fontStyle: "italic", margin: "0 0 0 2em" },
  });

  draw(pairs: Result[], current: Result | undefined, unit: Unit): void {
    for (const editor of vscode.window.visibleTextEditors) {
      const isHere = liesIn(editor.document);
      const chosen = current && isHere(current) ? [asShown(current)] : [];
      this.drawMatches(editor, [...chosen, ...pairs.filter(isHere).map(asShown)]);
      const ranges = chosen.flatMap((pair) => pair.matches.map((match) => toRange(match.range)));
      const gaps = ranges.slice(1).map(({ start }, i) => new vscode.Range(ranges[i].end, start));
      const labels = chosen.map((pair) => labelOf(editor.document, pair, unit));
      editor.setDecorations(this.outline, ranges);
      editor.setDecorations(this.band, gaps);
      editor.setDecorations(this.label, labels);
      this.drawRegion(editor, chosen.at(0));
    }
  }

  dispose(): void {
    const { terms, outline, band, label, wholeLineRegion, inlineRegion } = this;
    for (const type of [...terms, outline, band, label, wholeLineRegion, inlineRegion])
      type.dispose();
  }

  private drawRegion(editor: vscode.TextEditor, result: Result | undefined): void {
    const region = result?.region;
    const ranges = region ? [toRange(region.range)] : [];
    const isFunction = region?.kind === "function";
    editor.setDecorations(this.wholeLineRegion, isFunction ? ranges : []);
    editor.setDecorations(this.inlineRegion, isFunction ? [] : ranges);
  }

  private drawMatches(editor: vscode.TextEditor, pairs: Result[]): void {
    // Pairs share matches, and a translucent colour drawn twice is darker.
    const matches = pairs.flatMap((pair) => pair.matches);
    const distinct = [...new Map(matches.map((it) => [JSON.stringify(it.range), it])).values()];
    this.terms.forEach((type, term) => {
      const ranges = distinct.filter((it) => it.term === term).map((it) => toRange(it.range));
      editor.setDecorations(type, ranges);
    });
  }
}

/** A high-contrast theme has no shades, and only such a theme has the border's colour. */
function regionShade(shape: vscode.DecorationRenderOptions): vscode.TextEditorDecorationType {
  return vscode.window.createTextEditorDecorationType({
    ...shape,
    rangeBehavior,
    backgroundColor: color("regionBackground"),
    borderStyle: "dotted",
    borderColor: new vscode.ThemeColor("contrastBorder"),
  });
}

const proseLanguages = ["plaintext", "markdown", "latex", "tex", "restructuredtext", "asciidoc"];

export function isProse({ languageId, uri }: vscode.TextDocument): boolean {
  return proseLanguages.includes(languageId) || uri.scheme === textViewScheme;
}

/** How far past a pair its line may run before the label stops waiting for the line's end. */
const longestRest = 60;

/**
 * The label goes at the end of the pair's last line. Only where that end may be out of sight, on a
 * long line of code or data that is not wrapped, does it follow the pair itself.
 */
function labelOf(
  document: vscode.TextDocument,
  pair: Result,
  unit: Unit,
): vscode.DecorationOptions {
  const end = document.validatePosition(spanOf(pair).end);
  const lineEnd = document.lineAt(end).range.end;
  const wraps = vscode.workspace.getConfiguration("editor", document).get("wordWrap") !== "off";
  const isNear = lineEnd.character - end.character <= longestRest;
  const at = isNear || wraps || isProse(document) ? lineEnd : end;
  const apart = pair.distance !== null && `${distanceIn(unit, pair.distance)} apart`;
  const contentText = dotted(apart, pair.extracted && partLabel(pair));
  return { range: new vscode.Range(at, at), renderOptions: { after: { contentText } } };
}
