import assert from "node:assert/strict";
import { gzipSync } from "node:zlib";
import * as vscode from "vscode";
import {
  activePath,
  eventually,
  hoverLines,
  insert,
  jump,
  jumpInWorkspace,
  keep,
  keptPlaces,
  run,
  selected,
  withPins,
  withSetting,
  write,
} from "./support";

function writeNotebook(path, ...sources) {
  const cells = sources.map((source) => ({ cell_type: "code", source, metadata: {}, outputs: [] }));
  return write(path, JSON.stringify({ cells, metadata: {}, nbformat: 4, nbformat_minor: 2 }));
}

function selectedInCell() {
  const { activeNotebookEditor, activeTextEditor } = vscode.window;
  const cells = activeNotebookEditor.notebook.getCells();
  return [cells.findIndex((cell) => cell.document === activeTextEditor.document), selected()];
}

describe("Documents", () => {
  it("an untitled file", async () => {
    const document = await vscode.workspace.openTextDocument({ content: "door\n\nthe lock door" });
    await vscode.window.showTextDocument(document);
    await jump("lock door");
    await eventually(selected, "2:4 lock");
  });

  for (const [i, path] of ["with space/a #1 100%25.txt", "-dash/é (ü) [x]&+.txt"].entries()) {
    it(`a closed file named ${path}`, async () => {
      write(path, `\n😀 odd${i} path${i}\n`);
      await jumpInWorkspace(`odd${i} path${i}`);
      await eventually(() => [activePath(), selected()], [path, `1:3 odd${i}`]);
    });
  }

  it("a closed notebook opens at the result's cell", async () => {
    writeNotebook("closed.ipynb", ["puffin\n"], ["x = 1\n", "y = puffin(sandeel)\n"]);
    await jumpInWorkspace("puffin sandeel");
    await eventually(selectedInCell, [1, "1:4 puffin"]);
    assert.equal(vscode.window.tabGroups.activeTabGroup.activeTab.label, "closed.ipynb");
  });

  it("an open notebook is searched in all its cells, saved or not", async () => {
    const uri = writeNotebook("open.ipynb", ["tern = far(away, krill)"], ["pass"], ["tern(krill)"]);
    const notebook = await vscode.workspace.openNotebookDocument(uri);
    await vscode.window.showNotebookDocument(notebook);
    await jump("tern krill");
    await eventually(selectedInCell, [2, "0:0 tern"]);

    await insert(notebook.cellAt(1).document, 0, "krill = tern\n");
    await run("nearpair.nextPair");
    await eventually(selectedInCell, [1, "0:0 krill"]);
    await withPins(["krill"], async () => {
      assert.deepEqual(await hoverLines(notebook.cellAt(1).document, "tern"), [
        "3 characters (same line) from `krill` at their closest, on line 1",
      ]);
    });
    await keep("tern krill");
    await eventually(
      keptPlaces,
      [3, 2, 1].map((cell) => `open.ipynb (cell ${cell}):1:1`),
    );
  });

  it("under the setting, an archive is searched, and opens as its text", async () => {
    write("rotated.log.gz", gzipSync("\nthe avocet wades\n"));
    await withSetting("nearpair.documents", true, async () => {
      await jumpInWorkspace("avocet wades");
      await eventually(selected, "1:4 avocet");
      assert.equal(vscode.window.activeTextEditor.document.uri.scheme, "nearpair-text");
    });
  });

  it("an untitled notebook is part of the workspace", async () => {
    const cell = new vscode.NotebookCellData(
      vscode.NotebookCellKind.Code,
      "def f():\n  skua(sprat)",
      "python",
    );
    const notebook = await vscode.workspace.openNotebookDocument(
      "jupyter-notebook",
      new vscode.NotebookData([{ ...cell, value: "\n".repeat(80) }, cell]),
    );
    await vscode.window.showNotebookDocument(notebook);
    await jumpInWorkspace("skua NEAR/function sprat");
    await eventually(selectedInCell, [1, "1:2 skua"]);
  });

  it("the open files of a virtual folder", async () => {
    const content = Buffer.from("one\nthe gannet dives\n");
    const refuse = () => {
      throw vscode.FileSystemError.NoPermissions();
    };
    const provider = {
      onDidChangeFile: new vscode.EventEmitter().event,
      watch: () => new vscode.Disposable(() => undefined),
      stat: ({ path }) => {
        if (path !== "/" && path !== "/far.txt") throw vscode.FileSystemError.FileNotFound();
        const type = path === "/" ? vscode.FileType.Directory : vscode.FileType.File;
        return { type, ctime: 0, mtime: 0, size: content.length };
      },
      readDirectory: () => [["far.txt", vscode.FileType.File]],
      readFile: () => content,
      ...{ createDirectory: refuse, writeFile: refuse, delete: refuse, rename: refuse },
    };
    vscode.workspace.registerFileSystemProvider("memory", provider, { isReadonly: true });
    vscode.workspace.updateWorkspaceFolders(1, 0, { uri: vscode.Uri.parse("memory:/"), name: "m" });
    await eventually(() => vscode.workspace.workspaceFolders.length, 2);

    await vscode.window.showTextDocument(vscode.Uri.parse("memory:/far.txt"));
    await keep("gannet dives");
    await eventually(keptPlaces, ["m/far.txt:2:5"]);
    await jump("gannet dives");
    await eventually(selected, "1:4 gannet");
  });
});
