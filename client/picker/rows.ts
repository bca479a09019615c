import * as vscode from "vscode";
import type { Result } from "../../src/model/results";
import { plainLabel } from "../display/escape";
import { distanceIn, dotted, lineOf } from "../display/phrases";
import { condense, textOf } from "../display/snippet";
import { QueryError } from "../errors";
import { blindSpotOf, isHalfTyped, skippedTitle, warningsTitle, whyEmpty } from "../search/explain";
import type { PairList } from "../search/pair-list";
import { pathOf } from "../search/places";
import type { Query } from "../search/search";

/** What Enter does on a row. A row that only informs has none of these. */
interface Action {
  pair?: Result;
  recall?: Query;
  keep?: true;
}

export type Row = vscode.QuickPickItem & Action;

const syntax = 'a b · a NEAR/5 b · a BEFORE/3l b · a OR b c · "a phrase" · prefix* · /regex/';
const forgetButton = { iconPath: new vscode.ThemeIcon("close"), tooltip: "Remove from Recent" };

/** VS Code would hide a row whose label does not match the input. */
function row(item: Row): Row {
  return { ...item, alwaysShow: true };
}

function note(icon: string, text: string, rest: Partial<Row> = {}): Row {
  return row({ label: `$(${icon}) ${plainLabel(text)}`, ...rest });
}

/** What an empty box offers. */
export function recentRows(history: readonly Query[]): Row[] {
  if (history.length === 0) return [note("lightbulb", "Type two terms.", { detail: syntax })];
  return history.map((recall) =>
    note("history", recall.query, {
      description: dotted(recall.caseSensitive && "match case", recall.wholeWord && "whole word"),
      buttons: [forgetButton],
      recall,
    }),
  );
}

export function searchingRow(percentage: number | undefined): Row {
  const progress = percentage === undefined ? "" : ` ${Math.floor(percentage)}%`;
  return note("search", `Searching…${progress}`, { description: "Esc cancels" });
}

export function resultRows(list: PairList): Row[] {
  const { pairs, skipped, warnings } = list;
  const rows = pairs.length > 0 ? pairs.map((pair) => pairRow(pair, list)) : [emptyRow(list)];
  const inView = { description: "Show in the side bar", keep: true } as const;
  if (list.isCutOff) rows.push(note("ellipsis", "There are more results", inView));
  if (skipped.length > 0) rows.push(note("warning", skippedTitle(skipped.length), inView));
  if (warnings.length > 0) rows.push(note("warning", warningsTitle(warnings.length), inView));
  return rows;
}

/** About how many characters a row has room for. */
const rowWidth = 80;

function pairRow(pair: Result, { search, unit }: PairList): Row {
  const distance = distanceIn(unit, pair.distance);
  const isInFile = search.scope.kind === "file";
  const description = dotted(distance, isInFile && lineOf(pair));
  return row({
    label: plainLabel(textOf(condense(pair, rowWidth - description.length, 16))),
    description,
    detail: isInFile ? undefined : plainLabel(dotted(pathOf(pair.uri), lineOf(pair))),
    pair,
  });
}

function emptyRow(list: PairList): Row {
  const { error, search } = list;
  const why = whyEmpty(list);
  if (isHalfTyped(error)) return note("lightbulb", why, { detail: syntax });
  if (error instanceof QueryError) return note("error", why, { detail: syntax });
  // A row is cut off at its end, so a long message gets two lines.
  const [, first = "The search failed.", rest = why] = /^(.{1,80}?\.) (.+)/s.exec(why) ?? [];
  if (error) return note("error", first, { detail: plainLabel(rest) });
  const switches = dotted(
    search.caseSensitive && "Match Case is on",
    search.wholeWord && "Whole Word is on",
  );
  return note("info", why, { description: switches, detail: blindSpotOf(search.scope) });
}
