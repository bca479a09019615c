import assert from "node:assert/strict";
import { mkdirSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { setTimeout } from "node:timers/promises";
import * as vscode from "vscode";

export const root = vscode.workspace.workspaceFolders[0].uri.fsPath;
export const run = vscode.commands.executeCommand;

/** Waits until `read` gives `expected`. With `read` a command, it is run again each time. */
export async function eventually(read, expected) {
  const deadline = Date.now() + 60_000;
  for (;;) {
    try {
      return assert.deepEqual(await read(), expected);
    } catch (error) {
      if (Date.now() > deadline) throw error;
      await setTimeout(50);
    }
  }
}

export function write(path, content) {
  const file = join(root, path);
  mkdirSync(dirname(file), { recursive: true });
  writeFileSync(file, content);
  return vscode.Uri.file(file);
}

export async function open(path, content) {
  return vscode.window.showTextDocument(write(path, content), { preview: false });
}

export async function insert(document, line, text) {
  const edit = new vscode.WorkspaceEdit();
  edit.insert(document.uri, new vscode.Position(line, 0), text);
  assert.ok(await vscode.workspace.applyEdit(edit));
}

/** The active editor's selection, as "3:4 lock". */
export function selected() {
  const { document, selection } = vscode.window.activeTextEditor;
  return `${selection.start.line}:${selection.start.character} ${document.getText(selection)}`;
}

export function activePath() {
  return vscode.workspace.asRelativePath(vscode.window.activeTextEditor.document.uri, false);
}

/** Searches and presses Enter at once, as a quick typist would. */
export async function jump(query, command = "nearpair.findClosestPair") {
  await run(command, { query });
  await run("workbench.action.acceptSelectedQuickOpenItem");
}

/** Searches the workspace and keeps the results in the side bar. */
export async function keep(query, filters = {}) {
  await run("nearpair.searchWorkspace", { query, ...filters });
  await run("_nearpair.pressButton", "keep");
}

/** The results view's rows, each as "path:line:column". */
export async function keptPlaces() {
  await vscode.env.clipboard.writeText("");
  await run("nearpair.results.copyAll");
  return (await vscode.env.clipboard.readText()).match(/^.*?:\d+:\d+/gm) ?? [];
}

/** Keeps a search once it finds `count` results, as files just written take a moment to show. */
export async function keepOnceFound(query, count) {
  await keep(query);
  await eventually(async () => {
    await run("nearpair.results.refresh");
    return (await keptPlaces()).length;
  }, count);
}

/** Jumps to the one result that the workspace has. */
export async function jumpInWorkspace(query) {
  await keepOnceFound(query, 1);
  await jump(query, "nearpair.searchWorkspace");
}

/** Nearpair's hover over the first `word` of a document. */
export async function hoverOver(document, word) {
  const position = document.positionAt(document.getText().indexOf(word));
  const hovers = await run("vscode.executeHoverProvider", document.uri, position);
  return hovers.flatMap((hover) => hover.contents).find(({ value }) => /closest/.test(value));
}

/** The hover's lines on the closest pairs, without link targets or the mark that they may be approximate. */
export async function hoverLines(document, word) {
  const markdown = (await hoverOver(document, word))?.value;
  return markdown
    ?.split("\n\n")[1]
    .replace(/≈ |\[(?=line)|\]\(command:_nearpair.*/g, "")
    .split("\n")
    .map((line) => line.trim());
}

export async function withPins(terms, action) {
  for (const term of terms) await run("nearpair.pinTerm", { term });
  try {
    await action();
  } finally {
    for (const term of terms) await run("nearpair.unpinTerm", { term });
  }
}

export async function withSetting(key, value, action) {
  const set = (to) => vscode.workspace.getConfiguration().update(key, to, false);
  await set(value);
  try {
    await action();
  } finally {
    await set(undefined);
  }
}

export async function reset() {
  await run("workbench.action.closeQuickOpen");
  await run("nearpair.results.clear");
  await run("nearpair.clearHighlights");
  await run("workbench.action.focusActiveEditorGroup");
  await eventually(async () => {
    await run("workbench.action.revertAndCloseActiveEditor");
    return vscode.window.tabGroups.all.flatMap((group) => group.tabs).length;
  }, 0);
}
