/**
 * The quick pick's rows: results, recent queries, and notes on the search. A row is a plain value
 * that says what Enter does on it.
 */
import * as vscode from "vscode";
import type { Result } from "../../src/model/results";
import { plainLabel } from "../format/escape";
import { distanceIn, dotted, lineLabel } from "../format/phrases";
import { condense, textOf } from "../format/snippet";
import { RejectedQuery } from "../connection/errors";
import { blindSpotOf, isHalfTyped, skippedTitle, warningsTitle, whyEmpty } from "../format/explain";
import type { ResultList } from "../state/result-list";
import { pathOf } from "../connection/places";
import type { TypedQuery } from "../state/search";

/** What Enter does on a row. A row that only informs has none of these. */
interface Action {
  pair?: Result;
  recall?: TypedQuery;
  keep?: true;
}

export type PickerRow = vscode.QuickPickItem & Action;

const syntax = 'a b · a NEAR/5 b · a BEFORE/3l b · a OR b c · "a phrase" · prefix* · /regex/';
const forgetButton = { iconPath: new vscode.ThemeIcon("close"), tooltip: "Remove from Recent" };

/** VS Code would hide a row whose label does not match the input. */
function row(item: PickerRow): PickerRow {
  return { ...item, alwaysShow: true };
}

function note(icon: string, text: string, rest: Partial<PickerRow> = {}): PickerRow {
  return row({ label: `$(${icon}) ${plainLabel(text)}`, ...rest });
}

/** What an empty box offers. */
export function recentRows(history: readonly TypedQuery[]): PickerRow[] {
  if (history.length === 0) return [note("lightbulb", "Type two terms.", { detail: syntax })];
  return history.map((recall) =>
    note("history", recall.query, {
      description: dotted(recall.caseSensitive && "match case", recall.wholeWord && "whole word"),
      buttons: [forgetButton],
      recall,
    }),
  );
}

export function searchingRow(percentage: number | undefined): PickerRow {
  const progress = percentage === undefined ? "" : ` ${Math.floor(percentage)}%`;
  return note("search", `Searching…${progress}`, { description: "Esc cancels" });
}

export function resultRows(list: ResultList): PickerRow[] {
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

function pairRow(pair: Result, { search, unit }: ResultList): PickerRow {
  const distance = distanceIn(unit, pair.distance);
  const isInFile = search.scope.kind === "file";
  const description = dotted(distance, isInFile && lineLabel(pair));
  return row({
    label: plainLabel(textOf(condense(pair, rowWidth - description.length, 16))),
    description,
    detail: isInFile ? undefined : plainLabel(dotted(pathOf(pair.uri), lineLabel(pair))),
    pair,
  });
}

function emptyRow(list: ResultList): PickerRow {
  const { error, search } = list;
  const why = whyEmpty(list);
  if (isHalfTyped(error)) return note("lightbulb", why, { detail: syntax });
  if (error instanceof RejectedQuery) return note("error", why, { detail: syntax });
  // A row is cut off at its end, so a long message gets two lines.
  const [, first = "The search failed.", rest = why] = /^(.{1,80}?\.) (.+)/s.exec(why) ?? [];
  if (error) return note("error", first, { detail: plainLabel(rest) });
  const switches = dotted(
    search.caseSensitive && "Match Case is on",
    search.wholeWord && "Whole Word is on",
  );
  return note("info", why, { description: switches, detail: blindSpotOf(search.scope) });
}
