import assert from "node:assert/strict";
import * as vscode from "vscode";
import {
  eventually,
  hoverOver,
  insert,
  jump,
  open,
  run,
  selected,
  withPins,
  withSetting,
} from "./support";

const text = "alpha beta\ngamma\n\ndelta alphabet\n";

/** The hover's lines, without their links and `≈`. */
async function allLines(document, word) {
  return (await hoverOver(document, word))?.value
    .replace(/≈ |\[|\]\(command:_nearpair[^)]*\)/g, "")
    .split(/\s*\n+/);
}

describe("The hover", () => {
  it("measures from the pins, else the selection, else the query's terms", async () => {
    const editor = await open("anchors.txt", text);
    const lines = () => allLines(editor.document, "gamma");
    await jump("beta /del\\w+/");
    await eventually(selected, "0:6 beta");
    // The selection that the jump made is not the user's.
    assert.deepEqual(await lines(), [
      "`beta` is 1 line above",
      "`/del\\w+/` is 2 lines below",
      "1 character (1 line) from `beta` at their closest, on line 1",
      "2 characters (2 lines) from `/del\\w+/` at their closest, on line 2",
    ]);

    editor.selection = new vscode.Selection(3, 9, 3, 14);
    assert.deepEqual(await lines(), [
      "`habet` is 2 lines below",
      "11 characters (2 lines) from `habet` at their closest, on line 2",
    ]);

    await withPins(["alpha", "omega", "Gamma"], async () => {
      assert.deepEqual(await lines(), [
        "`alpha` is 1 line above",
        "6 characters (1 line) from `alpha` at their closest, on line 1",
        "No pair with `omega` in this file",
      ]);
    });
  });

  it("pins and unpins the word at the cursor", async () => {
    const editor = await open("pins.txt", "größe 漢字 word\n");
    editor.selection = new vscode.Selection(0, 3, 0, 3);
    await run("nearpair.pinTerm");
    assert.deepEqual(await allLines(editor.document, "word"), [
      "`größe` is 2 words before",
      "4 characters (same line) from `größe` at their closest, on line 1",
    ]);
    await run("nearpair.unpinTerm");
    assert.equal(await allLines(editor.document, "word"), undefined);
  });

  it("answers for the text as it is after an edit", async () => {
    const { document } = await open("typing.txt", text);
    await withPins(["delta"], async () => {
      assert.match((await allLines(document, "beta"))[1], /^8 characters \(3 lines\)/);
      await insert(document, 3, "beta, ");
      assert.match((await allLines(document, "beta"))[1], /^2 characters \(same line\)/);
    });
  });

  it("is exact, with no ≈, when epsilon is 0", async () => {
    const { document } = await open("exact.txt", text);
    await withSetting("nearpair.epsilon", 0, () =>
      withPins(["delta"], () =>
        eventually(
          async () => (await hoverOver(document, "beta")).value.split("\n\n")[1].slice(0, 12),
          "8 characters",
        ),
      ),
    );
  });

  it("can be turned off", async () => {
    const { document } = await open("off.txt", text);
    await withPins(["delta"], async () => {
      assert.ok(await hoverOver(document, "beta"));
      await withSetting("nearpair.hover.enabled", false, async () => {
        assert.equal(await hoverOver(document, "beta"), undefined);
      });
    });
  });
});
