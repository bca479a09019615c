/** Marks results in the visible editors. The colours are theme colours from the manifest. */
import * as vscode from "vscode";
import type { Result, Unit } from "../../src/model/results";
import { distanceIn } from "../format/phrases";
import { liesIn, spanOf, toRange } from "../connection/places";

const termColors = 8;
const rangeBehavior = vscode.DecorationRangeBehavior.ClosedClosed;
const color = (name: string): vscode.ThemeColor => new vscode.ThemeColor(`nearpair.${name}`);

/** Colours every pair's matches by term, and gives the current pair a band and its distance. */
export class Decorations implements vscode.Disposable {
  private readonly terms = Array.from({ length: termColors }, (_, term) =>
    vscode.window.createTextEditorDecorationType({
      rangeBehavior,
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
      const chosen = current && isHere(current) ? [current] : [];
      this.drawMatches(editor, [...chosen, ...pairs.filter(isHere)]);
      const ranges = chosen.flatMap((pair) => pair.matches.map((match) => toRange(match.range)));
      const gaps = ranges.slice(1).map(({ start }, i) => new vscode.Range(ranges[i].end, start));
      const labels = chosen.map((pair) => labelOf(editor.document, pair, unit));
      editor.setDecorations(this.outline, ranges);
      editor.setDecorations(this.band, gaps);
      editor.setDecorations(this.label, labels);
    }
  }

  dispose(): void {
    for (const type of [...this.terms, this.outline, this.band, this.label]) type.dispose();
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

/** How far past a pair its line may run before the label stops waiting for the line's end. */
const longestRest = 60;

function labelOf(
  document: vscode.TextDocument,
  pair: Result,
  unit: Unit,
): vscode.DecorationOptions {
  const end = document.validatePosition(spanOf(pair).end);
  const lineEnd = document.lineAt(end).range.end;
  const at = lineEnd.character - end.character <= longestRest ? lineEnd : end;
  const contentText = pair.distance ? `${distanceIn(unit, pair.distance)} apart` : "";
  return { range: new vscode.Range(at, at), renderOptions: { after: { contentText } } };
}
