import assert from "node:assert/strict";
import { rmSync } from "node:fs";
import * as vscode from "vscode";
import {
  activePath,
  eventually,
  insert,
  jump,
  keep,
  keepOnceFound,
  keptPlaces,
  open,
  run,
  selected,
  withSetting,
  write,
} from "./support";

/** Three files that hold `first` and `second`, closest in b, then c, then a. */
function writeThree(folder, first, second) {
  return [
    write(`${folder}/a.txt`, `${first} is rather far from ${second}\n`),
    write(`${folder}/b.md`, `\n${first} ${second}\n`),
    write(`${folder}/deep/c.txt`, `${first} and ${second}\n`),
  ];
}

const tabNames = () => vscode.window.tabGroups.activeTabGroup.tabs.map((tab) => tab.label);

describe("Search Workspace", () => {
  it("opens the file with the closest pair, and steps on to the next file", async () => {
    writeThree("rank", "heron", "marsh");
    await keepOnceFound("heron marsh", 3);
    await jump("heron marsh", "nearpair.searchWorkspace");
    await eventually(() => [activePath(), selected()], ["rank/b.md", "1:0 heron"]);
    await run("nearpair.nextPair");
    assert.deepEqual([activePath(), selected()], ["rank/deep/c.txt", "0:0 heron"]);
  });

  it("closes its previews on Esc, and goes back to the file it started from", async () => {
    writeThree("back", "otter", "river");
    await keepOnceFound("otter river", 3);
    const editor = await open("origin.txt", "one\ntwo\n");
    editor.selection = new vscode.Selection(1, 1, 1, 1);
    await run("nearpair.searchWorkspace", { query: "otter river" });
    await eventually(tabNames, ["origin.txt", "b.md"]);
    await run("workbench.action.closeQuickOpen");
    await eventually(() => [tabNames(), selected()], [["origin.txt"], "1:1 "]);
  });

  it("keeps results that follow the disk and unsaved text", async () => {
    const [a, b] = writeThree("live", "falcon", "cliff");
    await keep("falcon cliff");
    await eventually(keptPlaces, ["live/b.md:2:1", "live/deep/c.txt:1:1", "live/a.txt:1:1"]);

    rmSync(b.fsPath);
    write("live/d.txt", "a falcon, cliff\n");
    await eventually(keptPlaces, ["live/d.txt:1:3", "live/deep/c.txt:1:1", "live/a.txt:1:1"]);

    const editor = await vscode.window.showTextDocument(a);
    await editor.edit((edit) => edit.replace(new vscode.Range(0, 0, 1, 0), "\n\ncliff falcon"));
    await eventually(keptPlaces, ["live/a.txt:3:1", "live/d.txt:1:3", "live/deep/c.txt:1:1"]);

    await run("workbench.action.revertAndCloseActiveEditor");
    await eventually(keptPlaces, ["live/d.txt:1:3", "live/deep/c.txt:1:1", "live/a.txt:1:1"]);
  });

  it("a kept search of one file follows the disk, and a rename", async () => {
    const { document } = await open("kept.txt", "shrew nest\n");
    await run("nearpair.findClosestPair", { query: "shrew nest" });
    await run("_nearpair.pressButton", "keep");
    await run("workbench.action.closeAllEditors");
    await eventually(keptPlaces, ["kept.txt:1:1"]);
    write("kept.txt", "\n\na shrew nest\n");
    await eventually(keptPlaces, ["kept.txt:3:3"]);
    const edit = new vscode.WorkspaceEdit();
    edit.renameFile(document.uri, vscode.Uri.joinPath(document.uri, "../moved.txt"));
    await vscode.workspace.applyEdit(edit);
    await eventually(keptPlaces, ["moved.txt:3:3"]);
  });

  it("includes an untitled document", async () => {
    const document = await vscode.workspace.openTextDocument({ content: "badger\n" });
    await vscode.window.showTextDocument(document);
    await insert(document, 1, "burrow");
    await keep("badger burrow");
    await eventually(keptPlaces, [`${document.uri.path}:1:1`]);
  });

  it("heeds globs and search.exclude", async () => {
    writeThree("globs", "lynx", "forest");
    await keep("lynx forest", { include: "*.txt", exclude: "deep" });
    await eventually(keptPlaces, ["globs/a.txt:1:1"]);

    await keep("lynx forest");
    await withSetting("search.exclude", { "**/*.txt": true }, () =>
      eventually(keptPlaces, ["globs/b.md:2:1"]),
    );
    await eventually(async () => (await keptPlaces()).length, 3);
  });

  it("takes a setting's globs as globs, and whatever they look like", async () => {
    writeThree("options", "vole", "bank");
    const excludes = { "--version": true, "x --help": true, "**/b.md": true };
    await withSetting("search.exclude", excludes, async () => {
      await keep("vole bank");
      await eventually(keptPlaces, ["options/deep/c.txt:1:1", "options/a.txt:1:1"]);
    });
  });

  it("is right after the index is rebuilt, and after its build is cancelled", async () => {
    writeThree("index", "stoat", "hedge");
    for (const command of ["rebuildIndex", "cancelIndexing", "rebuildIndex"]) {
      await run(`nearpair.${command}`);
      await keep("stoat hedge");
      await eventually(keptPlaces, ["index/b.md:2:1", "index/deep/c.txt:1:1", "index/a.txt:1:1"]);
    }
  });
});
