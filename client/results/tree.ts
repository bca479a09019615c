/** The rows of the results view, made anew from each answer. */
import * as vscode from "vscode";
import type { FileNote, Result } from "../../src/model/results";
import { oneLine } from "../format/escape";
import { hintsOf, offerLabel } from "../format/hints";
import {
  count,
  distanceIn,
  dotted,
  formatNumber,
  lineLabel,
  partLabel,
  shortDistanceIn,
} from "../format/phrases";
import { condense, type SnippetPiece, textOf } from "../format/snippet";
import { skippedTitle, warningsTitle } from "../format/explain";
import type { FileResults, ResultList } from "../state/result-list";
import { fileNameOf, pathOf } from "../connection/places";

type Look = Omit<vscode.TreeItem, "id">;

export interface TreeRow extends Look {
  /** For a file or a pair, also the key that dismisses it. */
  id: string;
  parent?: TreeRow;
  children?: TreeRow[];
  /** Its line in the clipboard. */
  copy?: string;
}

const { Collapsed, Expanded } = vscode.TreeItemCollapsibleState;
/**
 * Files with more pairs start folded, so that the ranking of files stays in sight. The best file shows
 * this many, and folds the rest.
 */
const mostPairsUnfolded = 5;

const searchingRow: TreeRow = { id: "searching", label: "Searching…" };

const moreRow: TreeRow = {
  id: "more",
  label: "Load more results",
  iconPath: new vscode.ThemeIcon("ellipsis"),
  command: { command: "nearpair.results.loadMore", title: "Load More" },
};

export function treeOf(list: ResultList): TreeRow[] {
  const { files, skipped, warnings } = list;
  const fileRows = files.map((file, index) => fileRow(file, list, index === 0));
  if (list.isStreaming) return fileRows.length > 0 ? fileRows : [searchingRow];
  return [
    ...hintRows(list),
    ...noteRows("skipped", skippedTitle(skipped.length), skipped),
    ...noteRows("warnings", warningsTitle(warnings.length), warnings),
    ...fileRows,
    ...(list.isCutOff ? [moreRow] : []),
  ];
}

/** A file's row has an address of its own, which holds its count. A badge is never clipped. */
const countScheme = "nearpair-count";

export const countBadges: vscode.FileDecorationProvider = {
  provideFileDecoration: ({ scheme, query }) =>
    scheme === countScheme ? new vscode.FileDecoration(query) : undefined,
};

function hintRows(list: ResultList): TreeRow[] {
  return hintsOf(list).flatMap((hint, index) => {
    const label = oneLine(offerLabel(hint));
    const command = { command: "_nearpair.takeHint", title: label, arguments: [index] };
    const iconPath = new vscode.ThemeIcon("lightbulb");
    return label
      ? { id: `hint ${index}`, label, tooltip: `${label}\n${hint.message}`, iconPath, command }
      : [];
  });
}

/** Each row, followed by all that is beneath it. */
export function flatten(rows: readonly TreeRow[]): TreeRow[] {
  return rows.flatMap((row) => [row, ...flatten(row.children ?? [])]);
}

export function looksAlike(rows: TreeRow[], others: TreeRow[]): boolean {
  const lookOf = (tree: TreeRow[]): string =>
    JSON.stringify(
      flatten(tree).map(({ id, label, description, tooltip, copy }) => [
        id,
        label,
        description,
        tooltip,
        copy,
      ]),
    );
  return lookOf(rows) === lookOf(others);
}

function adopt(parent: TreeRow, children: TreeRow[]): TreeRow {
  for (const child of children) child.parent = parent;
  return Object.assign(parent, { children });
}

function fileRow({ uri, pairs, hasMore }: FileResults, list: ResultList, isBest: boolean): TreeRow {
  const path = pathOf(uri);
  const folder = path.slice(0, -fileNameOf(uri).length - 1);
  const amount = (hasMore ? "over " : "") + count(pairs.length, "results");
  const row: TreeRow = {
    ...fileLook(uri),
    resourceUri: vscode.Uri.parse(uri).with({
      scheme: countScheme,
      query: pairs.length > 99 ? "…" : String(pairs.length),
    }),
    id: uri,
    description: dotted(shortDistanceIn(list.unit, pairs[0].distance), oneLine(folder)),
    tooltip: dotted(oneLine(path), amount),
    accessibilityInformation: { label: `${oneLine(path)}, ${amount}` },
    collapsibleState: isBest || pairs.length <= mostPairsUnfolded ? Expanded : Collapsed,
    contextValue: "result",
  };
  const rows = pairs.map((pair) => pairRow(pair, list));
  const hidesOthers = isBest && list.files.length > 1 && pairs.length > mostPairsUnfolded + 1;
  if (hidesOthers) rows.push(restRow(uri, rows.splice(mostPairsUnfolded)));
  return adopt(row, rows);
}

function restRow(uri: string, rows: TreeRow[]): TreeRow {
  const label = `${formatNumber(rows.length)} more in this file`;
  const row = { id: `rest ${uri}`, label, collapsibleState: Collapsed, contextValue: "note" };
  return adopt(row, rows);
}

function pairRow(pair: Result, list: ResultList): TreeRow {
  const id = list.keyOf(pair);
  const distance = distanceIn(list.unit, pair.distance);
  const { line, character } = pair.matches[0].range.start;
  const cell = pair.cell === undefined ? "" : ` (cell ${pair.cell + 1})`;
  const place = `${pathOf(pair.uri)}${cell}:${line + 1}:${character + 1}`;
  // The end of a row is clipped first, so the figures lead.
  const where =
    pair.cell === undefined ? (partLabel(pair) ?? `L${line + 1}`) : `cell ${pair.cell + 1}`;
  const figures = { text: `${dotted(where, shortDistanceIn(list.unit, pair.distance))} · ` };
  const name = pair.region?.name && oneLine(pair.region.name);
  const inFull = dotted(distance, lineLabel(pair), name && `in ${name}`);
  return {
    id,
    label: highlighted([
      figures,
      ...(name ? [{ text: `${name}: ` }] : []),
      ...condense(pair, 28, 0),
    ]),
    tooltip: `${oneLine(pair.snippet)}\n${inFull}`,
    accessibilityInformation: { label: `${oneLine(pair.snippet)}, ${inFull}` },
    copy: `${place}: ${distance && `[${distance}] `}${pair.snippet}`,
    contextValue: "result",
    command: { command: "_nearpair.openResult", title: "Open", arguments: [id] },
  };
}

function highlighted(pieces: SnippetPiece[]): vscode.TreeItemLabel {
  const highlights: [number, number][] = [];
  let offset = 0;
  for (const { text, term } of pieces) {
    if (term !== undefined) highlights.push([offset, offset + text.length]);
    offset += text.length;
  }
  return { label: textOf(pieces), highlights };
}

function noteRows(id: string, label: string, notes: FileNote[]): TreeRow[] {
  if (notes.length === 0) return [];
  const iconPath = new vscode.ThemeIcon("warning");
  const children = notes.map(({ uri, reason }, i) => ({
    ...fileLook(uri),
    id: `${id} ${i}`,
    description: oneLine(reason),
    tooltip: oneLine(`${pathOf(uri)}: ${reason}`),
    copy: `${pathOf(uri)}: ${reason}`,
    contextValue: "note",
    command: { command: "vscode.open", title: "Open", arguments: [vscode.Uri.parse(uri)] },
  }));
  return [
    adopt({ id, label, iconPath, collapsibleState: Collapsed, contextValue: "note" }, children),
  ];
}

function fileLook(uri: string): Look {
  const resourceUri = vscode.Uri.parse(uri);
  return { resourceUri, label: oneLine(fileNameOf(uri)), iconPath: vscode.ThemeIcon.File };
}
