import { expect, test } from "vitest";
import { expectRows, expectText, openEditor } from "./support";

const filler = "nothing to see here\n";
const { page, ui, keys } = await openEditor({
  "a.txt": "a heron is far from the marsh\n",
  "birds/$(bug) [b](x).txt": "\nheron marsh\n",
  "birds/c.md": "marsh and heron\n",
  "latin.txt": Buffer.from("caf\xe9 cr\xe8me\n", "latin1"),
  "many.txt": "reed bed\n".repeat(30),
  "huge/log.txt": `${filler.repeat(2_700_000)}needle in a haystack\n${filler}`,
  ".vscode/settings.json": JSON.stringify({ "search.exclude": { huge: true } }),
});

const tree = ui.sideBar.locator(".customview-tree .monaco-list-row");
const message = ui.sideBar.locator(".tree-explorer-viewlet-tree-view .message");
const activeTab = page.locator(".tab.active");
const cursor = page.locator('[id="status.editor.selection"]');

async function keep(query) {
  await ui.search("Search Workspace", query);
  await ui.quickInput.getByRole("button", { name: "Keep Results" }).click();
  await message.waitFor();
}

test("Search in Folder stays in the folder", async () => {
  await ui.sideBar.getByRole("treeitem", { name: "birds" }).click({ button: "right" });
  await ui.chooseFromMenu("Search in Folder");
  await ui.quickInput.getByText("Files by closest pair in birds").waitFor();
  await keys.type("heron marsh");
  await expectRows(ui.rows).toEqual([
    "heron marsh1 character birds/$(bug) [b](x).txt · line 2",
    "marsh and heron5 characters birds/c.md · line 1",
  ]);
  await ui.escape();
});

test("a button widens the search from the file to the workspace", async () => {
  await ui.openFile("a.txt");
  await ui.search("Find Closest Pair of Terms", "heron marsh");
  await expectRows(ui.rows).toEqual([expect.stringContaining("17 characters")]);
  await ui.quickInput.getByRole("button", { name: "Search the workspace" }).click();
  await expectText(ui.rows).toMatch(/^heron marsh.*c\.md.*a\.txt/);
  await keys.press("ArrowDown");
  await expectText(activeTab).toBe("c.md");
  await ui.escape();
  await expectText(page.locator(".tab")).toBe("a.txt");
});

test("kept results are a tree of files and pairs, to walk, copy and dismiss", async () => {
  await keep("heron marsh");
  await expectText(message).toBe("3 results in 3 files");
  const results = tree.filter({ hasText: "character" });
  await expectRows(results).toEqual([
    "$(bug) [b](x).txt1 character · birds",
    "heron marsh1 character · line 2",
    "c.md5 characters · birds",
    "marsh and heron5 characters · line 1",
    "a.txt17 characters",
    "a heron is far from the marsh17 characters · line 1",
  ]);
  await expectText(results.nth(3).locator(".highlight")).toBe("marsh heron");

  await results.nth(1).click();
  await expectText(cursor).toBe("Ln 2, Col 6 (5 selected)");
  await keys.press("Alt+J");
  await expectText(activeTab).toBe("c.md");
  await expectText(tree.and(page.locator(".selected"))).toContain("marsh and heron");

  await results.nth(3).click();
  await keys.press("Control+C");
  await expect
    .poll(() => page.evaluate(() => navigator.clipboard.readText()))
    .toBe("birds/c.md:1:1: [5 characters] marsh and heron");
  await keys.press("Delete");
  await expectText(message).toBe("2 results in 2 files");
  await ui.sideBar.getByRole("button", { name: "Refresh Results" }).click();
  await expectText(message).toBe("3 results in 3 files");
});

test("globs filter the kept results, and stay when the search is edited", async () => {
  await keep("heron marsh");
  await ui.sideBar.getByRole("button", { name: "Filter Files" }).click();
  await ui.quickInput.getByPlaceholder("For example: *.ts").fill("birds");
  await keys.press("Enter");
  await ui.quickInput.getByPlaceholder("For example: *.test.ts").fill("*.txt");
  await keys.press("Enter");
  await expectText(message).toBe("1 result in 1 file · only birds · not *.txt");

  await ui.sideBar.getByRole("button", { name: "Edit Search" }).click();
  await expectRows(ui.rows).toEqual(["marsh and heron5 characters birds/c.md · line 1"]);
  await ui.escape();
});

test("says when results are cut off, and loads more", async () => {
  await keep("reed BEFORE bed");
  await expectText(message).toBe("20 results in 1 file · cut off: there are more");
  await tree.getByText("Load more results").click();
  await expectText(message).toBe("30 results in 1 file");
});

test("lists a file whose encoding was guessed, with the reason", async () => {
  await ui.search("Search Workspace", "café crème");
  await ui.rows.getByText("1 file read in a guessed encoding").click();
  await tree.getByText("1 file read in a guessed encoding").click();
  await expectText(tree).toMatch(/latin\.txt.*files\.encoding/);
});

test("searches a tab of over 50 MiB, and selects the pair", async () => {
  await ui.command("View: Show Explorer");
  await ui.sideBar.getByRole("treeitem", { name: "huge" }).click();
  await ui.sideBar.getByRole("treeitem", { name: "log.txt" }).click();
  await ui.editor.getByText("nothing to see here").first().waitFor({ timeout: 240_000 });
  await ui.search("Find Closest Pair of Terms", "haystack needle");
  await expectRows(ui.rows).toEqual(["needle in a haystack6 characters · line 2700001"]);
  await keys.press("Enter");
  await expectText(cursor).toBe("Ln 2700001, Col 21 (20 selected)");
});
