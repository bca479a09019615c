/** The Filter Files prompts, which narrow a kept search by globs. */
import * as vscode from "vscode";
import type { WorkspaceScope } from "../state/search";

/** Asks for the globs to include and then to exclude. Undefined if the user backs out. */
export async function askForFilters(scope: WorkspaceScope): Promise<WorkspaceScope | undefined> {
  const include = await ask("Files to Include (1/2)", "*.ts, src/**/include", scope.include);
  if (include === undefined) return undefined;
  const exclude = await ask("Files to Exclude (2/2)", "*.test.ts, ./vendor", scope.exclude);
  if (exclude === undefined) return undefined;
  return { ...scope, include: include.trim() || undefined, exclude: exclude.trim() || undefined };
}

function ask(title: string, example: string, value?: string): Thenable<string | undefined> {
  return vscode.window.showInputBox({
    title,
    value,
    // The user may want to look a path up in the Explorer.
    ignoreFocusOut: true,
    placeHolder: `For example: ${example}`,
    prompt: "Globs with commas between, as in the Search view. Empty for no filter.",
  });
}
