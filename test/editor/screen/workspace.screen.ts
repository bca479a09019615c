import { linkSync, rmSync, truncateSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { expectRows, expectTabs, expectText, openEditor } from "./support";

const filler = "nothing to see here\n";
const excluding = { "search.exclude": { huge: true } };
const { page, ui, keys, workspace, open } = await openEditor({
  "a.txt": "a heron is far from the marsh\n",
  "birds/$(bug) [b](x).txt": "\nheron marsh\n",
  "birds/c.md": "marsh and heron\n",
  "latin.txt": Buffer.from("caf\xe9 cr\xe8me\n", "latin1"),
  "many.txt": "reed bed\n".repeat(30),
  "pond/busy.txt": "teal coot\n".repeat(9),
  "pond/quiet.txt": "teal and coot\n",
  "huge/log.txt": `${filler.repeat(2_700_000)}needle in a haystack\n${filler}`,
  ".vscode/settings.json": JSON.stringify(excluding),
});

const tree = ui.sideBar.locator(".customview-tree .monaco-list-row");
const message = ui.sideBar.locator(".tree-explorer-viewlet-tree-view .message");

function setSettings(more) {
  writeFileSync(
    join(workspace, ".vscode/settings.json"),
    JSON.stringify({ ...excluding, ...more }),
  );
}

async function keep(query) {
  // Or the last search's view would pass for this one's.
  if (await message.isVisible()) await ui.command("Nearpair: Clear Results");
  await message.waitFor({ state: "hidden" });
  await ui.search("Search Workspace", query);
  await ui.quickInput.getByRole("button", { name: "Keep Results" }).click();
  await message.waitFor();
  await ui.sideBar.locator(".customview-tree .monaco-list:focus").waitFor();
}

test("Search in Folder stays in the folder", async () => {
  await ui.sideBar.getByRole("treeitem", { name: "birds" }).click({ button: "right" });
  await ui.chooseFromMenu("Search in Folder");
  await ui.quickInput.getByText("Files by closest pair in birds").waitFor();
  await keys.type("heron marsh");
  await expectRows(ui.rows).toEqual([
    "«heron» «marsh»1 character birds/$(bug) [b](x).txt · line 2",
    "«marsh» and «heron»5 characters birds/c.md · line 1",
  ]);
  await ui.escape();
});

test("a button widens the search from the file to the workspace", async () => {
  await ui.openFile("a.txt");
  await ui.search("Find Closest Pair of Terms", "heron marsh");
  await expectRows(ui.rows).toEqual([expect.stringContaining("17 characters")]);
  await ui.quickInput.getByRole("button", { name: "Search the workspace" }).click();
  await expectText(ui.rows).toMatch(/^«heron» «marsh».*c\.md.*a\.txt/);
  await keys.press("ArrowDown");
  await expectTabs(ui.activeTab).toEqual(["c.md"]);
  await ui.escape();
  await expectTabs(page.locator(".tab")).toEqual(["a.txt"]);
});

test("kept results are a tree of files and pairs, to walk, copy and dismiss", async () => {
  await keep("heron marsh");
  await expectText(message).toBe("3 results in 3 files");
  const results = tree.filter({ hasText: /\d ch/ });
  await expectRows(results).toEqual([
    "$(bug) [b](x).txt1 ch · birds",
    "L2 · 1 ch · heron marsh",
    "c.md5 ch · birds",
    "L1 · 5 ch · marsh and heron",
    "a.txt17 ch",
    "L1 · 17 ch · …heron is far from the marsh",
  ]);
  await expectText(results.nth(3).locator(".highlight")).toBe("marsh heron");

  await results.nth(1).click();
  await expectText(ui.cursor).toBe("Ln 2, Col 6 (5 selected)");
  await keys.press("Alt+J");
  await expectTabs(ui.activeTab).toEqual(["c.md"]);
  await expectText(tree.and(page.locator(".selected"))).toContain("marsh and heron");

  await results.nth(3).click();
  await keys.press("Control+C");
  await expect
    .poll(() => page.evaluate(() => navigator.clipboard.readText()))
    .toBe("birds/c.md:1:1: [5 characters] marsh and heron");
  await keys.press("Delete");
  await expectText(message).toBe("2 results in 2 files");
  await results.first().hover();
  await ui.sideBar.getByRole("button", { name: "Refresh Results" }).click();
  await expectText(message).toBe("3 results in 3 files");
});

test("globs filter the kept results, and stay when the search is edited", async () => {
  await keep("heron marsh");
  await ui.command("Nearpair: Filter Files");
  await ui.quickInput.getByPlaceholder("For example: *.ts").fill("birds");
  await keys.press("Enter");
  await ui.quickInput.getByPlaceholder("For example: *.test.ts").fill("*.txt");
  await keys.press("Enter");
  await expectText(message).toBe("1 result in 1 file · only birds · not *.txt");

  await ui.command("Nearpair: Edit Search");
  await expectRows(ui.rows).toEqual(["«marsh» and «heron»5 characters birds/c.md · line 1"]);
  await ui.escape();
});

test("says when results are cut off, and loads more", async () => {
  await keep("reed BEFORE bed");
  await expectText(message).toBe("20 results in 1 file · there are more");
  await keys.press("End");
  await tree.and(page.locator(".focused")).getByText("Load more results").waitFor();
  await keys.press("Enter");
  await expectText(message).toBe("30 results in 1 file");
});

test("the best file's many pairs leave the next file in sight, and F4 still walks them all", async () => {
  await keep("teal BEFORE coot");
  await expectText(tree).toMatch(/busy\.txt.*L5 [^L]*4 more in this file.*quiet\.txt/s);
  for (let step = 1; step <= 6; step++) {
    await keys.press("F4");
    await ui.statusBar.getByText(`${step} of 10`).waitFor();
  }
  await tree.and(page.locator(".selected")).getByText("L6 ").waitFor();
  await ui.command("View: Close All Editors");
});

test("lists a file whose encoding was guessed, with the reason", async () => {
  await ui.search("Search Workspace", "café crème");
  await ui.rows.getByText("1 file searched with a warning").click();
  await tree.getByText("1 file searched with a warning").click();
  await expectText(tree).toMatch(/latin\.txt.*files\.encoding/);
});

test("lists a file that was skipped, with the reason", async () => {
  const giant = join(workspace, "giant.log");
  writeFileSync(giant, "heron marsh\n");
  truncateSync(giant, 2 ** 34 + 1);
  await keep("heron marsh");
  await tree.getByText("1 file skipped").click();
  await expectText(tree).toMatch(/giant\.log.*16 GiB/);
  rmSync(giant);
  await tree.getByText("1 file skipped").waitFor({ state: "hidden" });
});

test("a warning about the workspace's settings holds no link", async () => {
  const link = "[Trust me](command:workbench.action.zoomIn)";
  setSettings({ "files.encoding": link });
  const warning = page.locator(".notification-list-item-message", { hasText: "Nearpair" });
  await expectText(warning).toMatch(/unknown encoding.*command:workbench/);
  expect(await warning.locator("a").count()).toBe(0);
  setSettings({});
  await ui.command("Notifications: Clear All Notifications");
});

test("a large file is not opened for a preview", async () => {
  await ui.command("View: Close All Editors");
  // Each preview then keeps its tab, so none can come and go unseen.
  setSettings({ "workbench.editor.enablePreview": false });
  writeFileSync(join(workspace, "large.txt"), `osprey nest\n${filler.repeat(500_000)}`);
  writeFileSync(join(workspace, "small.txt"), "osprey, nest\n");
  await ui.search("Search Workspace", "osprey nest");
  await expectText(ui.rows).toMatch(/^«osprey» «nest».*large\.txt.*small\.txt/);
  await keys.press("ArrowDown");
  await expectTabs(page.locator(".tab")).toEqual(["small.txt"]);
  await ui.escape();
});

test("searches a tab of over 50 MiB, and selects the pair", async () => {
  await ui.openFile(join(workspace, "huge/log.txt"));
  await ui.search("Find Closest Pair of Terms", "haystack needle");
  await expectRows(ui.rows).toEqual(["«needle» in a «haystack»6 characters · line 2700001"]);
  await keys.press("Enter");
  await expectText(ui.cursor).toBe("Ln 2700001, Col 21 (20 selected)");
});

test("a build of the index shows its progress, and a click cancels it", async () => {
  // Links make gigabytes of text at no cost, so that the build outlasts the click on any machine.
  for (let i = 0; i < 900; i++) {
    linkSync(join(workspace, "large.txt"), join(workspace, `birds/log${i}.txt`));
  }
  await ui.command("Nearpair: Rebuild Index");
  const progress = ui.statusBar.getByText(/Nearpair: indexing \d+%/);
  await progress.click();
  await progress.waitFor({ state: "hidden" });

  await ui.command("Nearpair: Show Log");
  await page
    .locator(".output-view")
    .getByText(/The\sindex\sholds\s[1-8]?\d?\d\sof\s91\d\sfiles/)
    .waitFor();
});

test("with no folder open, it says so", async () => {
  await open({ ew: "true" });
  await ui.statusBar.waitFor();
  await ui.search("Search Workspace", "heron marsh");
  await expectText(ui.rows).toContain("No folder is open.");
});
