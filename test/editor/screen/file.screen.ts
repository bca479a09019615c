import { beforeEach, expect, test } from "vitest";
import { expectRows, expectText, openEditor } from "./support";

const filler = "nothing to see here\n".repeat(3);
const hostile = "$(bug) [x](command:workbench.action.zoomIn) <b>`y`</b>";

// In Restricted Mode, where an extension has to declare that it works.
const { page, ui, keys } = await openEditor(
  {
    // VS Code would rank the first line's row highest, as its label is likest to the query.
    "doors.txt": `lock door is near, unless...\n${filler}door, Lock\n${filler}unlocked the big door\n`,
    "runaway.txt": `${"a".repeat(60)}! b\n`,
    "hostile.txt": `start ${hostile} end\n`,
  },
  { isTrusted: false },
);

const find = (query) => ui.search("Find Closest Pair of Terms", query);
const counter = page.locator('[id="nearpair.nearpair.pairs"]');
/** Each row's first line. */
const labels = ui.rows.locator(".quick-input-list-row:first-child");
const title = ui.quickInput.locator(".quick-input-title");

/** What the editor draws for Nearpair: the number of boxes in each colour, and the label. */
function drawing() {
  return ui.editor.evaluate((editor) => {
    const styles = (pseudo) =>
      [...editor.querySelectorAll('[class*="TextEditorDecorationType"]')].map((element) =>
        getComputedStyle(element, pseudo),
      );
    const probe = editor.appendChild(document.createElement("i"));
    const boxes = (color) => {
      probe.style.color = `var(--vscode-nearpair-${color}Background)`;
      const resolved = getComputedStyle(probe).color;
      return styles().filter((style) => style.backgroundColor === resolved).length;
    };
    const drawn = { first: boxes("term1"), second: boxes("term2"), gap: boxes("gap") };
    probe.remove();
    const labels = styles("::after").map((style) => style.content);
    return { ...drawn, label: labels.filter((label) => label.includes("apart")).join() };
  });
}

beforeEach(async () => {
  await ui.openFile("doors.txt");
  await keys.press("Escape");
  await keys.press("Control+Home");
});

test("runs in Restricted Mode", async () => {
  await expectText(ui.statusBar).toContain("Restricted Mode");
  await find("");
  await expectText(ui.rows).toContain("Type two terms.");
  await ui.escape();
});

test("lists pairs closest first, with snippet, distance and line", async () => {
  await find("");
  await keys.type("door NEAR/0l lock");
  await expectRows(labels).toEqual([
    "«lock» «door» is near, unless...0 lines · line 1",
    "«door», «Lock»0 lines · line 5",
    "un«lock»ed the big «door»0 lines · line 9",
  ]);
  await ui.input.fill("door NEAR/20c lock");
  await expectRows(labels).toEqual([
    "«lock» «door» is near, unless...1 character · line 1",
    "«door», «Lock»2 characters · line 5",
    "un«lock»ed the big «door»11 characters · line 9",
  ]);
  await ui.escape();
});

test("a row shows the lines round a match that the quick pick covers", async () => {
  await find("door NEAR/0l lock");
  await expectText(ui.rows.first()).toContain("unless... ⏎ nothing to see here");
  await ui.escape();
});

test("offers operators, and whole word when most results are inside longer words", async () => {
  await find("nlock NEAR/s");
  await ui.focusedRow.getByText("In the same sentence").waitFor();
  await keys.press("Enter");
  await expect.poll(() => ui.input.inputValue()).toBe("nlock NEAR/sentence ");
  await keys.type("big");
  await ui.rows.getByText("Turn on Match Whole Word").waitFor();
  expect(await ui.rows.first().getAttribute("aria-label")).not.toContain("lightbulb");
  await ui.escape();
});

test("keeps that order when a farther row looks more like the input", async () => {
  await find("door lock");
  await expectText(ui.rows.first()).toContain("1 character · line 1");
  await expectText(labels.nth(1)).toBe("«door», «Lock»2 characters · line 5");
  await ui.escape();
});

test("buttons and keys switch case, whole word and unit", async () => {
  await find("door NEAR/20c lock");
  await expect.poll(() => ui.rows.count()).toBe(3);
  await ui.quickInput.getByRole("checkbox", { name: "Match Case" }).click();
  await keys.press("Alt+W");
  await expectText(title).toBe("Closest pairs in doors.txt · match case · whole word");
  await expectRows(ui.rows).toEqual([expect.stringContaining("line 1")]);

  await ui.input.fill("big unlocked");
  await keys.press("Alt+U");
  await expectRows(labels).toEqual(["«unlocked» the «big» door1 word · line 9"]);
  for (const key of ["C", "W", "U", "U"]) await keys.press(`Alt+${key}`);
  await expectText(title).toBe("Closest pairs in doors.txt");
  await ui.escape();
});

test("says why there is no result, and hints at a half-typed query", async () => {
  await find("door window");
  await expectRows(ui.rows).toEqual(["“window” does not occur in doors.txt."]);
  await ui.input.fill("door NEAR");
  await ui.rows.locator(".codicon-lightbulb").waitFor();
  await ui.input.fill("door /(/ lock");
  await ui.rows.locator(".codicon-error").waitFor();
  expect(await page.locator(".notification-toast .codicon-error").count()).toBe(0);
  await ui.escape();
});

test("stops a runaway regular expression, and answers the next query", async () => {
  await ui.openFile("runaway.txt");
  await find("/(a+)+$/ b");
  await expectText(ui.rows).toContain("The regular expression was stopped");
  await ui.input.fill("! b");
  await expectText(ui.rows).toContain("1 character · line 1");
  await ui.escape();
});

test("jumps, decorates, steps, follows edits, and clears on Esc", async () => {
  await find("door NEAR/20c lock");
  await expect.poll(() => ui.rows.count()).toBe(3);
  await keys.press("ArrowDown");
  await expectText(counter).toBe("2 of 3");
  await keys.press("Enter");
  await expectText(ui.cursor).toBe("Ln 5, Col 5 (4 selected)");
  await expect
    .poll(drawing)
    .toEqual({ first: 3, second: 3, gap: 1, label: '"2 characters apart"' });

  await keys.press("Alt+J");
  await expectText(counter).toBe("3 of 3");
  await keys.press("Shift+Alt+J");
  await expectText(ui.cursor).toBe("Ln 5, Col 5 (4 selected)");

  await keys.press("ArrowRight");
  await keys.type(" and then some");
  await expect.poll(drawing).toMatchObject({ label: '"16 characters apart"' });
  await expectText(counter).toBe("3 of 3");

  await keys.press("Escape");
  await expect.poll(drawing).toEqual({ first: 0, second: 0, gap: 0, label: "" });
  await counter.waitFor({ state: "hidden" });
  await ui.command("File: Revert File");
});

test("the selection seeds the query, and an empty box offers it again", async () => {
  await page.mouse.dblclick(...(await ui.pointOf("unlocked")));
  await expectText(ui.cursor).toContain("8 selected");
  await find("");
  await expect.poll(() => ui.input.inputValue()).toBe("unlocked ");
  await keys.type("big");
  await expectRows(labels).toEqual(["«unlocked» the «big» door5 characters · line 9"]);
  await keys.press("Enter");
  await ui.quickInput.waitFor({ state: "hidden" });

  await find("");
  await expectText(ui.focusedRow).toBe("unlocked big");
  await keys.press("Enter");
  await expectRows(labels).toEqual(["«unlocked» the «big» door5 characters · line 9"]);
  await ui.escape();
});

test("a term pinned from the context menu gives a hover whose link jumps", async () => {
  // Esc puts the last test's selection back a moment later, and Pin Term would take that.
  await ui.command("View: Close All Editors");
  await ui.activeTab.waitFor({ state: "hidden" });
  await ui.openFile("doors.txt");
  await page.mouse.click(...(await ui.pointOf("big")));
  await expectText(ui.cursor).toMatch(/^Ln 9, Col 1[56]$/);
  await page.mouse.click(...(await ui.pointOf("big")), { button: "right" });
  await ui.chooseFromMenu("Nearpair", "Pin Term");
  await ui.statusBar.getByText("big").waitFor();

  // VS Code misses the right button's release, and shows no hover until the next click.
  await page.mouse.click(...(await ui.pointOf("big")));
  await ui.pointAt("door");
  await expectText(ui.hover).toMatch(/(≈ )?1 character \(same line\) from big at their closest/);
  await ui.hover.getByText("line 9", { exact: true }).click();
  await expectText(ui.cursor).toBe("Ln 9, Col 17 (3 selected)");

  await ui.statusBar.getByText("big").click();
  await ui.rows.getByText("big", { exact: true }).click();
  await ui.statusBar.getByText("big").waitFor({ state: "hidden" });
});

test("a file's text stays text in rows, the status bar and the hover", async () => {
  await ui.openFile("hostile.txt");
  await find("$(bug) start");
  await expectText(ui.rows).toContain("«start» «$(bug)» [x](command:");
  await ui.escape();

  await keys.press("Control+Home");
  await ui.command("Go to Line/Column...");
  await ui.input.fill(":1:7");
  await keys.press("Enter");
  await ui.quickInput.waitFor({ state: "hidden" });
  for (let i = 0; i < hostile.length; i++) await keys.press("Shift+ArrowRight");
  await ui.command("Nearpair: Pin Term");
  await expectText(ui.statusBar).toContain("$(bug) [x](command:");

  await ui.pointAt("start");
  await expectText(ui.hover.locator("code").first()).toBe(hostile);
  await expectText(ui.hover.locator("a")).toBe("just after line 1");
});

test("pins and history outlast the window", async () => {
  await page.reload();
  await ui.ready();
  await expectText(ui.statusBar).toContain("$(bug) [x](command:");
  await ui.openFile("doors.txt");
  await keys.press("Control+Home");
  await find("");
  await expectRows(ui.rows).toEqual(["unlocked big", "door NEAR/20c lock"]);
  await ui.escape();
});

test("the walkthrough opens, with its pages", async () => {
  // A narrow walkthrough hides its pages.
  await ui.command("View: Toggle Primary Side Bar Visibility");
  await ui.command("Welcome: Open Walkthrough...");
  await ui.rows.getByText("Get Started with Nearpair").click();
  await page.getByText("Pin a term, then point at words").waitFor();
  await ui.webview.getByText("The two terms, closest first").waitFor();
});
