import assert from "node:assert/strict";
import * as vscode from "vscode";
import { insert, open, write } from "./support";

async function ask(input) {
  const { content } = await vscode.lm.invokeTool("nearpair_search", {
    input,
    toolInvocationToken: undefined,
  });
  return content.map(({ value }) => value).join("");
}

describe("The language model tool", () => {
  it("names the function, in unsaved text too", async () => {
    const { document } = await open("agent/a.py", "def fetch():\n    grebe()\n");
    await insert(document, 2, "    coot()\n");
    assert.equal(
      await ask({ query: "grebe NEAR/function coot", path: "agent" }),
      "agent/a.py:2 [7 characters] in fetch: grebe() coot()\nSearched 1 file.",
    );
  });

  it("refuses a bad query with its cure, and a path outside the workspace", async () => {
    const outside = write("../outside.txt", "grebe coot\n");
    await assert.rejects(ask({ query: '"grebe coot"~5' }), /grebe NEAR\/5 coot/);
    for (const path of ["../outside.txt", outside.fsPath]) {
      await assert.rejects(ask({ query: "grebe coot", path }), /nothing outside is searched/);
    }
  });
});
