import assert from "node:assert/strict";
import * as vscode from "vscode";

describe("Default keys", () => {
  it("the two searches take no key of VS Code's", async () => {
    const uri = vscode.Uri.parse("vscode://defaultsettings/keybindings.json");
    const all = (await vscode.workspace.openTextDocument(uri)).getText();
    const bindings = [...all.matchAll(/"key": "([^"]+)",\s+"command": "([^"]+)"/g)];
    for (const id of ["nearpair.findClosestPair", "nearpair.searchWorkspace"]) {
      const [, key] = bindings.find(([, , command]) => command === id);
      assert.deepEqual(
        bindings.filter((one) => one[1] === key).map((one) => one[2]),
        [id],
      );
    }
  });
});
