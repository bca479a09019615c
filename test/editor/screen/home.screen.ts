// The side bar, by keyboard: the query box, the results, and what can be done with them.
import { appendFileSync, copyFileSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { gzipSync } from "node:zlib";
import { expect, test } from "vitest";
import { expectRows, expectTabs, expectText, openEditor } from "./support";

const { page, ui, keys, workspace } = await openEditor({
  "a.txt": "one\nheron marsh\nthree\n",
  "b.txt": "heron, marsh\n",
  "c.txt": "heron in a marsh\n",
  "net.c": "void send(void)\n{\n\topen(x);\n}\nvoid both(void)\n{\n\topen(x);\n\tclose(x);\n}\n",
  "live.log": "tick tock\n",
});

const box = ui.home.getByLabel("Query");
const tree = ui.sideBar.locator(".customview-tree .monaco-list-row");
const results = tree.filter({ hasText: /^L\d/ });
const message = ui.sideBar.locator(".tree-explorer-viewlet-tree-view .message").first();
const clipboard = () => expect.poll(() => page.evaluate(() => navigator.clipboard.readText()));

async function ask(query) {
  await ui.command("Nearpair: Show Proximity Search View");
  await expect.poll(() => box.evaluate((input) => input.matches(":focus"))).toBe(true);
  await keys.press("Control+a");
  await keys.insertText(query);
  await keys.press("Enter");
}

async function toResults() {
  await keys.press("Control+ArrowDown");
  await ui.sideBar.locator(".customview-tree .monaco-list:focus").waitFor();
}

test("the view is there before any search, and its examples run", async () => {
  await page.getByRole("tab", { name: "Nearpair" }).click();
  await ui.sideBar.getByText("open NOT BEFORE/function close").click();
  await expectRows(results).toEqual(["L3 · send: open(x);"]);
  await expect.poll(() => box.inputValue()).toBe("open NOT BEFORE/function close");
});

test("the box offers operators, has switches and globs, and recalls queries", async () => {
  await ask("heron marsh");
  await expectText(message).toBe("3 results in 3 files");
  await keys.press("Control+a");
  await keys.type("Heron NEAR/8");
  await expectText(ui.home.getByRole("option", { name: /NEAR/ })).toBe(
    "NEAR/80c At most 80 characters apart",
  );
  await keys.press("ArrowDown");
  await keys.press("Enter");
  await keys.type("marsh");
  await expect.poll(() => box.inputValue()).toBe("Heron NEAR/80c marsh");
  await keys.press("Alt+c");
  await expectText(message).toContain("Heron occurs only in another case.");
  await keys.press("ArrowUp");
  await expect.poll(() => box.inputValue()).toBe("heron marsh");
  await ui.home.getByLabel("Files to exclude").fill("c.txt");
  await expectText(message).toBe("2 results in 2 files · not c.txt");
  await ui.home.getByLabel("Files to exclude").fill("");
  await expectText(message).toBe("3 results in 3 files");
});

test("what is typed straight after Ctrl+A is not selected a moment later", async () => {
  await ask("heron marsh");
  await expectText(message).toBe("3 results in 3 files");
  // Both in one turn of the page, so that VS Code cannot come between them.
  await box.evaluate((input) => {
    const key = { key: "a", code: "KeyA", keyCode: 65, ctrlKey: true };
    input.dispatchEvent(new KeyboardEvent("keydown", { ...key, bubbles: true, cancelable: true }));
    document.execCommand("insertText", false, "tick tock");
  });
  await expectText(message).toBe("1 result in 1 file");
  expect(await box.evaluate((input) => [input.value, input.selectionStart])).toEqual([
    "tick tock",
    9,
  ]);
});

test("arrows preview, Ctrl+C and Delete act on their row, and F4 steps", async () => {
  await ask("heron marsh");
  await expectRows(results).toEqual([
    "L2 · 1 ch · heron marsh",
    "L1 · 2 ch · heron, marsh",
    "L1 · 6 ch · heron in a marsh",
  ]);
  await expectText(page.getByRole("tab", { name: "Nearpair" })).toBe("3");
  await toResults();
  await keys.press("ArrowDown");
  await expectTabs(ui.activeTab).toEqual(["a.txt"]);
  await keys.press("ArrowDown");
  await keys.press("ArrowDown");
  await expectTabs(ui.activeTab).toEqual(["b.txt"]);
  await keys.press("Control+c");
  await clipboard().toBe("b.txt:1:1: [2 characters] heron, marsh");
  // This moves the focus to the file's row, and leaves the selection behind.
  await keys.press("ArrowLeft");
  await keys.press("Delete");
  await expectText(message).toBe("2 results in 2 files");
  await keys.press("Enter");
  await expectTabs(ui.activeTab).toEqual(["c.txt"]);
  await ui.editor.locator(".monaco-editor.focused").waitFor();
  await keys.press("F4");
  await expectTabs(ui.activeTab).toEqual(["a.txt"]);
  await keys.press("Shift+F4");
  await expectTabs(ui.activeTab).toEqual(["c.txt"]);
});

test("a hint's rewrite is one key away, in the tree and in the quick pick", async () => {
  await ask("heron w/0 marsh");
  await tree.getByText("Search for heron NEAR/0 marsh").waitFor();
  await toResults();
  await keys.press("Enter");
  await expectText(message).toBe("2 results in 2 files");

  await keys.press("Shift+Alt+q");
  await ui.quickInput.getByPlaceholder("Terms to find").waitFor();
  await ui.input.fill("heron AND marsh");
  await ui.rows.getByText("Search for heron marsh").waitFor();
  await keys.press("Alt+y");
  await expect.poll(() => ui.input.inputValue()).toBe("heron marsh");
  await ui.focusedRow.getByText("«heron» «marsh»").waitFor();
  await keys.press("Alt+k");
  await expectText(message).toBe("3 results in 3 files");
  await ui.sideBar.locator(".customview-tree .monaco-list:focus").waitFor();
});

test("Edit Search, then Enter, puts the new results in the view", async () => {
  await ui.command("Nearpair: Edit Search");
  await ui.focusedRow.getByText("«heron» «marsh»").waitFor();
  await ui.input.fill("heron three");
  await keys.press("Enter");
  await expectRows(results).toEqual([expect.stringContaining("three")]);
});

test("Open in Editor gives context lines, and Enter follows a line", async () => {
  await ask("heron NEAR/1c marsh");
  await expectText(message).toBe("1 result in 1 file");
  await ui.command("Nearpair: Open Results in Editor");
  await expectRows(ui.editor.locator(".view-line")).toEqual([
    ...["Query: heron NEAR/1c marsh", "1 result in 1 file", ""],
    ...["a.txt:2 · 1 character", "1 one", "2: heron marsh", "3 three", ""],
  ]);
  await ui.editor.locator(".detected-link").first().waitFor();
  for (let line = 0; line < 3; line++) await keys.press("ArrowDown");
  await keys.press("Enter");
  await expectText(ui.cursor).toBe("Ln 2, Col 6 (5 selected)");
});

test("results are exported", async () => {
  await ui.command("Nearpair: Export Results");
  await ui.rows.getByText("CSV").click();
  await expect.poll(() => ui.input.inputValue()).toContain("results.csv");
  await keys.press("Enter");
  await ui.statusBar.getByText("Saved 1 result").waitFor();
  const saved = join(workspace, "results.csv");
  expect(readFileSync(saved, "utf8")).toContain('"a.txt",,2,1,1,0,0,"","heron marsh"');
  rmSync(saved);
});

test("one key searches the documents that were passed over, and a result opens their text", async () => {
  writeFileSync(join(workspace, "old.log.gz"), gzipSync("start\nbittern booms\n"));
  copyFileSync("media/sample/documents/lease.pdf", join(workspace, "manual.pdf"));
  await ask("bittern booms");
  await expectText(message).toMatch(
    /workspace\. Searched \d+ files · 2 archives or documents were passed over\.$/,
  );
  await tree.getByText("Search documents too").click();
  await results.click();
  await expectTabs(ui.activeTab).toEqual(["old.log.gz (text)"]);
  await expectText(ui.cursor).toBe("Ln 2, Col 8 (7 selected)");
  await ask("deposit NEAR/sentence returned");
  await tree.getByText("page 2").click();
  await ui.statusBar.getByText("manual.pdf · page 2").waitFor();
  await ui.editor.getByText("Page 2").waitFor();
});

test("a log that never rests is followed", async () => {
  await ask("tick BEFORE tock");
  await expectText(message).toMatch(/^1 result/);
  const writer = setInterval(() => appendFileSync(join(workspace, "live.log"), "tick tock\n"), 100);
  await expectText(message)
    .toMatch(/^\d\d results/)
    .finally(() => clearInterval(writer));
  writeFileSync(join(workspace, "live.log"), "");
});

test("a saved search and the kept one outlast the window", async () => {
  await ask("heron marsh");
  await expectText(message).toMatch(/^3 results/);
  await ui.command("Nearpair: Save Search");
  await ui.quickInput.getByPlaceholder("A name for this search").fill("Wetland");
  await keys.press("Enter");
  await ui.sideBar.getByText("Wetland").waitFor();
  await ask("heron three");
  await expectText(message).toMatch(/^1 result/);
  // VS Code writes what an extension stores a moment later.
  await ui.command("View: Close All Editors");
  await page.waitForTimeout(6000);
  await page.reload();
  await expectText(message).toMatch(/^1 result/);
  await expect.poll(() => box.inputValue()).toBe("heron three");
  await ui.command("Nearpair: Run Saved Search");
  await ui.focusedRow.getByText("Wetland").waitFor();
  await keys.press("Enter");
  await ui.sideBar.locator(".customview-tree .monaco-list:focus").waitFor();
  await expectText(message).toMatch(/^3 results/);
});

test("the palette finds the searches by the word proximity", async () => {
  await ui.offer(">proximity", "Nearpair");
  await expect.poll(() => ui.rows.filter({ hasText: "Nearpair" }).count()).toBe(3);
  await ui.escape();
});
