import * as vscode from "vscode";
import { dotted } from "../display/phrases";
import { nameOfScope } from "../search/places";
import type { Options, Scope } from "../search/search";

export type ButtonName = "caseSensitive" | "wholeWord" | "unit" | "scope" | "keep";

export interface Button extends vscode.QuickInputButton {
  name: ButtonName;
}

const modifier = process.platform === "darwin" ? "⌥⌘" : "Alt+";

function button(name: ButtonName, icon: string, title: string, key: string): Button {
  return { name, iconPath: new vscode.ThemeIcon(icon), tooltip: `${title} (${modifier}${key})` };
}

/** `otherScope` is what the scope button would switch to, if there is anything. */
export function buttonsFor(options: Options, otherScope: Scope | undefined): Button[] {
  const state = (isOn: boolean): string => (isOn ? "on" : "off");
  const scopeIcon = otherScope?.kind === "file" ? "file" : "files";
  return [
    button("caseSensitive", "case-sensitive", `Match Case: ${state(options.caseSensitive)}`, "C"),
    button("wholeWord", "whole-word", `Whole Word: ${state(options.wholeWord)}`, "W"),
    button("unit", "symbol-ruler", `Unit: ${options.unit}`, "U"),
    ...(otherScope ? [button("scope", scopeIcon, `Search ${nameOfScope(otherScope)}`, "O")] : []),
    button("keep", "list-tree", "Keep Results in the Side Bar", "K"),
  ];
}

/** A quick pick's buttons cannot look pressed, so the title names the switches that are on. */
export function titleFor(options: Options, scope: Scope): string {
  return dotted(
    `${scope.kind === "file" ? "Closest pairs" : "Files by closest pair"} in ${nameOfScope(scope)}`,
    options.caseSensitive && "match case",
    options.wholeWord && "whole word",
    options.unit !== "characters" && `by ${options.unit}`,
    scope.kind === "workspace" && Boolean(scope.include ?? scope.exclude) && "filtered",
  );
}
