/**
 * Registers commands so that every failure reaches the user as plain text, and reads the
 * arguments that key bindings pass to them.
 */
import * as vscode from "vscode";
import { plainMessage } from "../format/escape";
import { messageOf } from "../connection/errors";

/** Ids that start with `_` are Nearpair's own, for its links and rows, and no promise to users. */
type CommandId = `nearpair.${string}` | `_nearpair.${string}`;

export function registerCommands(
  commands: Record<CommandId, (...args: never[]) => unknown>,
): vscode.Disposable {
  const registered = Object.entries(commands).map(([id, run]) =>
    vscode.commands.registerCommand(id, (...args: never[]) => reportingErrors(() => run(...args))),
  );
  return vscode.Disposable.from(...registered);
}

/** Shows a failure as plain text. VS Code's own report would make links of a file's name. */
export async function reportingErrors(action: () => unknown): Promise<void> {
  try {
    await action();
  } catch (error) {
    void vscode.window.showErrorMessage(plainMessage(`Nearpair: ${messageOf(error)}`));
  }
}

/** Sets a key that the manifest's `when` clauses read. */
export function setContext(key: `nearpair.${string}`, value: boolean): void {
  void vscode.commands.executeCommand("setContext", key, value);
}

/** Settles once VS Code has run one of its own commands, or another extension's. */
export async function runCommand(id: string, ...args: unknown[]): Promise<void> {
  await vscode.commands.executeCommand(id, ...args);
}

/** A text field of a command's argument, which a key binding may have filled with anything. */
export function textArgument(argument: unknown, field: string): string | undefined {
  const value: unknown = typeof argument === "object" && argument && Reflect.get(argument, field);
  return typeof value === "string" ? value : undefined;
}
