/**
 * Pinned terms, which the hover measures from and the map starts with. They are stored with the
 * workspace.
 */
import * as vscode from "vscode";
import { registerCommands, setContext, textArgument } from "../editor/commands";
import { plainLabel } from "../format/escape";
import { head } from "../format/snippet";
import type { Store } from "../state/store";
import { longestTerm, selectedTerms, wordRangeAt } from "../editor/selection";

/** As many as a distance map holds. */
const mostPins = 64;

/** Pin Term and Unpin Term, and the status bar item that says why a hover keeps appearing. */
export function registerPins(store: Store): vscode.Disposable {
  const item = vscode.window.createStatusBarItem("pins", vscode.StatusBarAlignment.Left);
  item.name = "Nearpair Pins";
  item.command = { command: "_nearpair.choosePins", title: "Unpin" };

  function show(): void {
    const { pins } = store;
    setContext("nearpair.hasPins", pins.length > 0);
    if (pins.length === 0) {
      item.hide();
      return;
    }
    const more = pins.length > 1 ? ` +${pins.length - 1}` : "";
    item.text = `$(pinned) ${plainLabel(head(pins[0], 32))}${more}`;
    item.tooltip = `Pinned in Nearpair: ${plainLabel(pins.join(", "))}. Click to unpin.`;
    item.accessibilityInformation = {
      label: `Pinned in Nearpair: ${pins.join(", ")}`,
      role: "button",
    };
    item.show();
  }

  function pin(terms: string[]): void {
    const pins = new Set([...store.pins, ...terms]);
    if (pins.size > mostPins) throw new Error(`At most ${mostPins} terms can be pinned.`);
    if (terms.some((term) => term.length > longestTerm)) {
      throw new Error(`A pinned term can have at most ${longestTerm} characters.`);
    }
    store.setPins([...pins]);
    show();
  }

  function unpin(terms: string[]): void {
    store.setPins(store.pins.filter((term) => !terms.includes(term)));
    show();
  }

  show();
  return vscode.Disposable.from(
    item,
    registerCommands({
      "nearpair.pinTerm": async (argument: unknown) => {
        const terms = termsMeant(argument);
        pin(terms.length > 0 ? terms : await askForTerm());
      },
      "nearpair.unpinTerm": async (argument: unknown) => {
        const terms = termsMeant(argument).filter((term) => store.pins.includes(term));
        unpin(terms.length > 0 ? terms : await choose(store.pins));
      },
      "_nearpair.choosePins": async () => unpin(await choose(store.pins)),
    }),
  );
}

/** The command's `term`, else the selection, else the word at the cursor. */
function termsMeant(argument: unknown): string[] {
  const given = textArgument(argument, "term")?.trim();
  if (given) return [given];
  const editor = vscode.window.activeTextEditor;
  const selected = selectedTerms(editor);
  if (!editor || selected.length > 0) return selected;
  const range = wordRangeAt(editor.document, editor.selection.start);
  return range ? [editor.document.getText(range)] : [];
}

async function askForTerm(): Promise<string[]> {
  const typed = await vscode.window.showInputBox({
    title: "Pin Term",
    placeHolder: "A word or phrase",
    prompt: "The hover will say how near each word comes to it.",
  });
  return typed?.trim() ? [typed.trim()] : [];
}

async function choose(pins: readonly string[]): Promise<string[]> {
  const row = (
    label: string,
    icon: string,
    terms: string[],
  ): vscode.QuickPickItem & { pins: string[] } => ({
    label,
    iconPath: new vscode.ThemeIcon(icon),
    pins: terms,
  });
  const rows = pins.map((pin) => row(plainLabel(pin), "pinned", [pin]));
  const all = pins.length > 1 ? [row("Unpin all", "clear-all", [...pins])] : [];
  const placeHolder = pins.length > 0 ? "Choose a term to unpin" : "No term is pinned";
  const chosen = await vscode.window.showQuickPick([...rows, ...all], { placeHolder });
  return chosen?.pins ?? [];
}
