/** The quick pick's title and buttons, which show the search's options and change them. */
import * as vscode from "vscode";
import { nameOfScope } from "../format/explain";
import { dotted, keyLabel, optionsLabel, switchLooks } from "../format/phrases";
import { type QueryOptions, type SearchScope, type SwitchName, switchNames } from "../state/search";

export type ButtonName = SwitchName | "unit" | "scope" | "keep";

export interface PickerButton extends vscode.QuickInputButton {
  name: ButtonName;
}

const switchIcons: Record<SwitchName, string> = {
  caseSensitive: "case-sensitive",
  wholeWord: "whole-word",
  ignoreAccents: "globe",
  raw: "whitespace",
  documents: "file-pdf",
};

function button(name: ButtonName, icon: string, title: string, key: string): PickerButton {
  const tooltip = `${title} (${keyLabel(key, process.platform === "darwin")})`;
  return { name, iconPath: new vscode.ThemeIcon(icon), tooltip };
}

/** VS Code 1.109 brought switches that look pressed. Earlier versions throw at the sight of one. */
const hasToggles = vscode.version.localeCompare("1.109", "en", { numeric: true }) >= 0;
/** `QuickInputButtonLocation.Input`, where the Find widget has its switches too. */
const inTheInput = 3;

function toggle(name: SwitchName, isOn: boolean): PickerButton {
  const { title, key } = switchLooks[name];
  const look = hasToggles && { location: inTheInput, toggle: { checked: isOn } };
  return { ...button(name, switchIcons[name], title, key), ...look };
}

/** `otherScope` is what the scope button would switch to, if there is anything. */
export function buttonsFor(
  options: QueryOptions,
  otherScope: SearchScope | undefined,
): PickerButton[] {
  const scopeIcon = otherScope?.kind === "file" ? "file" : "files";
  return [
    ...switchNames.map((name) => toggle(name, options[name])),
    button("unit", "symbol-ruler", `Unit: ${options.unit}`, "U"),
    ...(otherScope ? [button("scope", scopeIcon, `Search ${nameOfScope(otherScope)}`, "O")] : []),
    button("keep", "list-tree", "Keep Results in the Side Bar", "K"),
  ];
}

/** Not every button can look pressed, so the title names the switches that are on. */
export function titleFor(options: QueryOptions, scope: SearchScope): string {
  return dotted(
    `${scope.kind === "file" ? "Closest pairs" : "Files by closest pair"} in ${nameOfScope(scope)}`,
    optionsLabel(options),
    scope.kind === "workspace" && Boolean(scope.include ?? scope.exclude) && "filtered",
  );
}
