/**
 * The quick pick's rows: results, recent queries, operators, and notes on the search. A row is a
 * plain value that says what Enter does on it.
 */
import * as vscode from "vscode";
import type { Hint } from "../../src/model/feedback";
import type { Result } from "../../src/model/results";
import { RejectedQuery } from "../connection/errors";
import { pathOf } from "../connection/places";
import { oneLine, plainLabel } from "../format/escape";
import {
  blindSpotOf,
  coverageOf,
  isHalfTyped,
  progressLabel,
  skippedTitle,
  warningsTitle,
  whyEmpty,
} from "../format/explain";
import { hintsOf, offerLabel } from "../format/hints";
import { operatorsFor } from "../format/operators";
import { distanceIn, dotted, keyLabel, lineLabel, optionsLabel } from "../format/phrases";
import { condense, markedText } from "../format/snippet";
import type { ResultList } from "../state/result-list";
import { type Search, takeHint, type TypedQuery } from "../state/search";

/** What Enter does on a row. A row that only informs has none of these. */
interface Action {
  pair?: Result;
  /** Names the pair from one answer to the next. */
  key?: string;
  /** The query and options to take instead of those that are there. */
  retype?: TypedQuery;
  isHint?: boolean;
  keep?: true;
}

export type PickerRow = vscode.QuickPickItem & Action;

const syntax = 'a b · a NEAR/5 b · a BEFORE/function b · a OR b c · "a phrase" · prefix* · /regex/';
const forgetButton = { iconPath: new vscode.ThemeIcon("close"), tooltip: "Remove from Recent" };

/** VS Code would hide a row whose label does not match the input. */
function row(item: PickerRow): PickerRow {
  return { ...item, alwaysShow: true };
}

/** An icon in the label itself would be spoken by a screen reader. */
function note(icon: string, text: string, rest: Partial<PickerRow> = {}): PickerRow {
  return row({ label: plainLabel(text), iconPath: new vscode.ThemeIcon(icon), ...rest });
}

/** A row is cut off at its end, so a long message gets two lines. */
function longNote(icon: string, message: string): PickerRow {
  const [, first = message, rest] = /^(.{1,80}?\.) (.+)/s.exec(message) ?? [];
  return note(icon, first, { detail: rest && plainLabel(rest) });
}

/** What an empty box offers. */
export function recentRows(history: readonly TypedQuery[]): PickerRow[] {
  if (history.length === 0) return [note("lightbulb", "Type two terms.", { detail: syntax })];
  return history.map((retype) =>
    note("history", retype.query, {
      description: optionsLabel(retype),
      buttons: [forgetButton],
      retype,
    }),
  );
}

export function searchingRow(percentage: number | undefined): PickerRow {
  return note("search", progressLabel(percentage), { description: "Esc cancels" });
}

export function resultRows(list: ResultList): PickerRow[] {
  const { pairs, skipped, warnings, search } = list;
  const operators = operatorsFor(search.query).map(({ operator, help, completed }) =>
    note("symbol-operator", operator, {
      description: help,
      retype: { ...search, query: completed },
    }),
  );
  const results = pairs.map((pair) => pairRow(pair, list));
  if (list.isStreaming) return [...operators, ...results, searchingRow(list.percentage)];
  const hints = hintsOf(list).map((hint) => hintRow(hint, search));
  const rows =
    pairs.length > 0
      ? [...operators, ...hints, ...results]
      : [...operators, emptyRow(list), ...hints];
  const inView = { description: "Show in the side bar", keep: true } as const;
  if (list.isCutOff) rows.push(note("ellipsis", "There are more results", inView));
  if (skipped.length > 0) rows.push(note("warning", skippedTitle(skipped.length), inView));
  if (warnings.length > 0) rows.push(note("warning", warningsTitle(warnings.length), inView));
  return rows;
}

/** The row that Enter means, unless the user has chosen one. */
export function defaultRow(rows: readonly PickerRow[]): PickerRow {
  return rows.find(({ pair }) => pair) ?? rows.find(({ retype }) => retype) ?? rows[0];
}

function hintRow(hint: Hint, search: Search): PickerRow {
  const retype = takeHint(search, hint);
  if (!retype) return longNote("lightbulb", hint.message);
  const description = keyLabel("Y", process.platform === "darwin");
  return note("lightbulb", offerLabel(hint), {
    description,
    detail: plainLabel(hint.message),
    retype,
    isHint: true,
  });
}

/** About how many characters a row has room for. */
const rowWidth = 76;
/** An editor cannot scroll these first lines out from under the quick pick. */
const coveredLines = 14;

function pairRow(pair: Result, list: ResultList): PickerRow {
  const { search, unit } = list;
  const isInFile = search.scope.kind === "file";
  const name = pair.region?.name && `in ${pair.region.name}`;
  const description = dotted(
    distanceIn(unit, pair.distance),
    isInFile && lineLabel(pair),
    isInFile && name,
  );
  const place = !isInFile && dotted(pathOf(pair.uri), lineLabel(pair), name);
  const detail = dotted(place, list.pairs.length > 2 && surroundingsIfCovered(pair));
  const width = rowWidth - description.length - 2 * pair.matches.length;
  return row({
    label: plainLabel(markedText(condense(pair, width, 16))),
    description: plainLabel(description),
    detail: detail ? plainLabel(detail) : undefined,
    pair,
    key: list.keyOf(pair),
  });
}

/** The row shows what the preview would, where the quick pick hides that. */
function surroundingsIfCovered({ matches, context = [] }: Result): string | undefined {
  const lines = context.map(({ text }) => oneLine(text).trim()).filter(Boolean);
  return matches[0].range.start.line < coveredLines && lines.length > 1
    ? lines.join(" ⏎ ")
    : undefined;
}

function emptyRow(list: ResultList): PickerRow {
  const { error, search, searched } = list;
  const why = whyEmpty(list);
  if (isHalfTyped(error)) return note("lightbulb", why, { detail: syntax });
  if (error instanceof RejectedQuery && why.length <= rowWidth)
    return note("error", why, { detail: syntax });
  if (error) return longNote("error", why.replace(/^(.{20,76}?)[:;] /, "$1. "));
  const coverage =
    searched && search.scope.kind === "workspace" && searched.files > 0 && coverageOf(searched);
  const detail = dotted(coverage, blindSpotOf(search.scope));
  return note("info", why, { description: optionsLabel(search), detail: detail || undefined });
}
