/**
 * Puts a search's outcome into words: why it found nothing, why it failed, and what it left out.
 * The quick pick, the results view and the map all say these things alike.
 */
import * as vscode from "vscode";
import type { Searched } from "../../src/model/feedback";
import { hintsOf } from "./hints";
import { count, dotted, formatNumber } from "./phrases";
import { messageOf, RejectedQuery } from "../connection/errors";
import type { ResultList } from "../state/result-list";
import { fileNameOf } from "../connection/places";
import type { SearchScope } from "../state/search";

/** The summary and the hints. Those of an empty answer say what was passed over, and why. */
export function messageWithHints(list: ResultList): string {
  const summary = summaryOf(list, list.searched && { files: list.searched.files });
  return dotted(summary, ...(list.isLoading ? [] : hintsOf(list)).map(({ message }) => message));
}

/** "3 results in 2 files · only src", or why there are none. */
export function summaryOf(list: ResultList, searched = list.searched): string {
  const { scope } = list.search;
  const filters =
    scope.kind === "workspace" &&
    dotted(scope.include && `only ${scope.include}`, scope.exclude && `not ${scope.exclude}`);
  if (list.isStreaming || list.percentage !== undefined) return progressLabel(list.percentage);
  const { files, pairs } = list;
  if (pairs.length === 0) {
    const coverage =
      scope.kind === "workspace" && searched && searched.files > 0 && coverageOf(searched);
    return dotted(whyEmpty(list), coverage, filters, blindSpotOf(scope));
  }
  return dotted(
    `${count(pairs.length, "results")} in ${count(files.length, "files")}`,
    scope.kind === "workspace" && scope.uri !== undefined && `under ${nameOfScope(scope)}`,
    filters,
    list.isCutOff && "there are more",
    blindSpotOf(scope),
  );
}

/** Why a search that has ended shows no pair. */
export function whyEmpty(list: ResultList): string {
  if (!list.answer) return list.error === undefined ? "" : whyFailed(list.error);
  if (list.answer.results.length > 0) return "Every result has been dismissed.";
  const place = nameOfScope(list.search.scope);
  const skipped = list.search.scope.kind === "file" && list.skipped.at(0);
  if (skipped) return `${place} was not searched: ${skipped.reason}.`;
  if (list.searched?.files === 0) return "No file was searched.";
  const missing = new Set(list.answer.details?.missing.map((term) => `“${list.terms[term].text}”`));
  if (missing.size === 0) return `The terms do not occur together like that in ${place}.`;
  const names = new Intl.ListFormat("en").format(missing);
  return `${names} ${missing.size === 1 ? "does" : "do"} not occur in ${place}.`;
}

/** What a search of the workspace cannot see, though the user may expect it to. */
export function blindSpotOf(scope: SearchScope): string | undefined {
  if (scope.kind === "file") return undefined;
  const folders = vscode.workspace.workspaceFolders ?? [];
  if (folders.length === 0) return "No folder is open.";
  const isVirtual = folders.some(({ uri }) => uri.scheme !== "file");
  return isVirtual ? "In a virtual folder, only open files are searched." : undefined;
}

/** The fault of a half-typed query is at the cursor, so its column need not be told. */
export function whyFailed(error: unknown): string {
  const message = messageOf(error);
  return isHalfTyped(error) ? message.replace(/ \(column \d+\)\.$/, "") : message;
}

/** More typing could mend the query, so its fault is a hint and no error. */
export function isHalfTyped(error: unknown): boolean {
  return error instanceof RejectedQuery && error.fault.incomplete;
}

/** What is said of the files that were passed over for each reason, after their number. */
const passedOverAs: Record<Exclude<keyof Searched, "files">, string> = {
  binary: "binary",
  documents: "archived or in document form",
  noGrammar: "in a language with no grammar",
  tooLarge: "too large",
  unreadable: "unreadable",
  ignored: "ignored",
  excluded: "excluded",
  links: "linked",
};

/** "Searched 120 files; passed over 3 binary, 1 too large". */
export function coverageOf(searched: Searched): string {
  const passedOver = passedOverIn(searched);
  const rest = passedOver.length > 0 ? `; passed over ${passedOver.join(", ")}` : "";
  return `Searched ${count(searched.files, "files")}${rest}`;
}

function passedOverIn(searched: Searched): string[] {
  return Object.entries(passedOverAs).flatMap(([reason, words]) => {
    const amount = searched[reason as keyof Searched];
    return amount ? [`${formatNumber(amount)} ${words}`] : [];
  });
}

/** "Searching… 40%", with the percentage once the search has proved to be a long one. */
export function progressLabel(percentage: number | undefined): string {
  return percentage === undefined ? "Searching…" : `Searching… ${Math.floor(percentage)}%`;
}

export function skippedTitle(files: number): string {
  return `${count(files, "files")} skipped`;
}

export function warningsTitle(files: number): string {
  return `${count(files, "files")} searched with a warning`;
}

export function nameOfScope({ uri }: SearchScope): string {
  return uri === undefined ? "the workspace" : fileNameOf(uri);
}
