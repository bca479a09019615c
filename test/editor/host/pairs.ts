import assert from "node:assert/strict";
import * as vscode from "vscode";
import { eventually, insert, jump, open, run, selected } from "./support";

const filler = (lines) => "nothing to see here\n".repeat(lines);
const text = `lock a far away door\n${filler(3)}the door lock\n${filler(3)}lock the door\n`;

async function step(command) {
  await run(`nearpair.${command}`);
  return selected();
}

describe("Find Closest Pair", () => {
  it("lands on the closest pair, and steps through the rest both ways", async () => {
    await open("steps.txt", text);
    await jump("lock NEAR/0l door");
    await eventually(selected, "4:4 door");
    assert.equal(await step("nextPair"), "8:0 lock");
    assert.equal(await step("nextPair"), "0:0 lock");
    assert.equal(await step("nextPair"), "4:4 door");
    assert.equal(await step("previousPair"), "0:0 lock");
  });

  it("keeps its place through edits, and finds the pairs that they make", async () => {
    const { document } = await open("edits.txt", text);
    await jump("lock NEAR/0l door");
    await eventually(selected, "4:4 door");
    assert.equal(await step("nextPair"), "8:0 lock");
    await insert(document, 1, `${filler(4)}😀 lock big red door\n`);
    assert.equal(await step("nextPair"), "5:3 lock");
    assert.equal(await step("previousPair"), "13:0 lock");
  });

  it("loads more when a step passes the last pair loaded", async () => {
    await open("many.txt", "lock door\n".repeat(201));
    await jump("lock NEAR/0l door");
    await eventually(selected, "0:0 lock");
    assert.equal(await step("previousPair"), "199:0 lock");
    assert.equal(await step("nextPair"), "200:0 lock");
  });

  it("finds a term that has no other near it", async () => {
    await open("lonely.txt", `lock door\n${filler(5)}  lock\n`);
    await jump("lock NOT NEAR/2l door");
    await eventually(selected, "6:2 lock");
  });

  it("previews a pair, and puts the cursor and the scroll back on Esc", async () => {
    const editor = await open("preview.txt", `${filler(900)}lock door\n`);
    const topLine = () => editor.visibleRanges[0].start.line;
    editor.selection = new vscode.Selection(105, 3, 106, 5);
    await run("editorScroll", { to: "down", by: "line", value: 100 });
    await eventually(topLine, 100);

    await run("nearpair.findClosestPair", { query: "lock door" });
    await eventually(() => editor.visibleRanges[0].contains(new vscode.Position(900, 0)), true);
    await run("workbench.action.closeQuickOpen");
    await eventually(topLine, 100);
    assert.ok(editor.selection.isEqual(new vscode.Selection(105, 3, 106, 5)));
  });

  it("takes no term from a selection that a jump left in another file", async () => {
    const first = await open("first.txt", "lock door\nthe end is here\n");
    await jump("lock door");
    await eventually(selected, "0:0 lock");
    await open("second.txt", "the end");
    await jump("the end");
    await eventually(selected, "0:0 the");

    await vscode.window.showTextDocument(first.document);
    // The box is empty, so Enter recalls the last query, and then jumps.
    await run("nearpair.findClosestPair");
    await eventually(async () => {
      await run("workbench.action.acceptSelectedQuickOpenItem");
      return selected();
    }, "1:0 the");
  });

  it("takes a term from each selection", async () => {
    const editor = await open("seed.txt", `a OR b\n${filler(3)}end\n${filler(3)}the end, a OR b\n`);
    editor.selections = [new vscode.Selection(0, 0, 0, 6), new vscode.Selection(4, 0, 4, 3)];
    await jump(undefined);
    await eventually(selected, "8:4 end");
  });
});
