/** The quick pick's title and buttons, which show the search's options and change them. */
import * as vscode from "vscode";
import { dotted } from "../format/phrases";
import { nameOfScope } from "../format/explain";
import type { QueryOptions, SearchScope } from "../state/search";

export type ButtonName = "caseSensitive" | "wholeWord" | "unit" | "scope" | "keep";

export interface PickerButton extends vscode.QuickInputButton {
  name: ButtonName;
}

const modifier = process.platform === "darwin" ? "⌥⌘" : "Alt+";

function button(name: ButtonName, icon: string, title: string, key: string): PickerButton {
  return { name, iconPath: new vscode.ThemeIcon(icon), tooltip: `${title} (${modifier}${key})` };
}

/** VS Code 1.109 brought switches that look pressed. Earlier versions throw at the sight of one. */
const hasToggles = vscode.version.localeCompare("1.109", "en", { numeric: true }) >= 0;
/** `QuickInputButtonLocation.Input`, where the Find widget has its switches too. */
const inTheInput = 3;

function toggle(
  name: ButtonName,
  icon: string,
  title: string,
  key: string,
  isOn: boolean,
): PickerButton {
  const look = hasToggles && { location: inTheInput, toggle: { checked: isOn } };
  return { ...button(name, icon, title, key), ...look };
}

/** `otherScope` is what the scope button would switch to, if there is anything. */
export function buttonsFor(
  options: QueryOptions,
  otherScope: SearchScope | undefined,
): PickerButton[] {
  const scopeIcon = otherScope?.kind === "file" ? "file" : "files";
  return [
    toggle("caseSensitive", "case-sensitive", "Match Case", "C", options.caseSensitive),
    toggle("wholeWord", "whole-word", "Match Whole Word", "W", options.wholeWord),
    button("unit", "symbol-ruler", `Unit: ${options.unit}`, "U"),
    ...(otherScope ? [button("scope", scopeIcon, `Search ${nameOfScope(otherScope)}`, "O")] : []),
    button("keep", "list-tree", "Keep Results in the Side Bar", "K"),
  ];
}

/** Not every button can look pressed, so the title names the switches that are on. */
export function titleFor(options: QueryOptions, scope: SearchScope): string {
  return dotted(
    `${scope.kind === "file" ? "Closest pairs" : "Files by closest pair"} in ${nameOfScope(scope)}`,
    options.caseSensitive && "match case",
    options.wholeWord && "whole word",
    options.unit !== "characters" && `by ${options.unit}`,
    scope.kind === "workspace" && Boolean(scope.include ?? scope.exclude) && "filtered",
  );
}
