import assert from "node:assert/strict";
import { subscribe } from "node:diagnostics_channel";
import * as vscode from "vscode";
import { eventually, hoverLines, insert, jump, open, run, selected, withPins } from "./support";

const children = [];
subscribe("child_process", ({ process }) => children.push(process));
const servers = () => children.filter((child) => child.spawnargs?.includes("lsp"));
const extension = vscode.extensions.getExtension("nearpair.nearpair");

describe("The server", () => {
  it("starts at the first hover that has an anchor, and not before", async () => {
    await extension.activate();
    const { document } = await open("start.txt", "lock the door");
    assert.equal(await hoverLines(document, "lock"), undefined);
    await withPins(["door"], async () => {
      assert.equal(servers().length, 0);
      assert.equal((await hoverLines(document, "lock")).length, 1);
      assert.equal(servers().length, 1);
    });
  });

  it("comes back after each crash, with the pins, the history and unsaved text", async () => {
    const editor = await open("crash.txt", "one\nlock the door\n");
    await jump("lock door");
    await eventually(selected, "1:0 lock");
    await withPins(["door"], async () => {
      await insert(editor.document, 0, "door lock\n");
      // More often than the language client would restart it.
      for (let crashes = 0; crashes < 6; crashes++) {
        const started = servers().length;
        servers().at(-1).kill("SIGKILL");
        assert.deepEqual(await hoverLines(editor.document, "lock"), [
          "1 character (same line) from `door` at their closest, on line 1",
        ]);
        assert.equal(servers().length, started + 1);
      }
    });
    // With an empty box, Enter recalls the last query, and then jumps.
    await run("nearpair.findClosestPair", { query: "" });
    await eventually(async () => {
      await run("workbench.action.acceptSelectedQuickOpenItem");
      return selected();
    }, "0:0 door");
  });
});

describe("The manifest", () => {
  const { commands, keybindings } = extension.packageJSON.contributes;

  it("declares exactly the commands that are registered", async () => {
    const ids = await vscode.commands.getCommands(true);
    const ofTheView = /\.(focus|open|removeView|resetViewLocation|toggleVisibility)$/;
    const registered = ids.filter((id) => id.startsWith("nearpair.") && !ofTheView.test(id));
    assert.deepEqual(registered.sort(), commands.map(({ command }) => command).sort());
  });

  it("gives the two searches, Next Pair and Previous Pair keys that nothing else has", async () => {
    const uri = vscode.Uri.parse("vscode://defaultsettings/keybindings.json");
    const text = (await vscode.workspace.openTextDocument(uri)).getText();
    const bindings = [...text.matchAll(/"key": "(.+?)",\s+"command": "(.+?)"/g)];
    // F4 is shared with the Search view on purpose.
    const own = keybindings.filter(
      ({ command, key }) => /Pair$|Workspace$/.test(command) && !key.endsWith("f4"),
    );
    for (const { command } of own) {
      const [, key] = bindings.find(
        (binding) => binding[2] === command && !binding[1].endsWith("f4"),
      );
      const sharers = bindings.filter((binding) => binding[1].split(" ")[0] === key);
      assert.deepEqual(
        sharers.map((binding) => binding[2]),
        [command],
      );
    }
  });
});
