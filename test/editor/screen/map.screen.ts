import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { expectRows, expectTabs, expectText, openEditor } from "./support";

const longName = "a_function_with_a_very_long_name_that_goes_on_and_on_irqrestore";

const { page, ui, keys, workspace } = await openEditor(
  {
    "story.txt": `${"fox hen\n".repeat(3)}the owl and <b>bold</b> =cmd\n${"barn\n".repeat(3)}`,
    "other.txt": "owl, fox\nwolf\n",
    "names.c": `${longName}(); unlock();\n`,
  },
  { settings: { "nearpair.epsilon": 0 } },
);

const map = ui.webview;
const status = map.locator("#status");
const detail = map.locator("#detail");
const terms = map.getByLabel("Terms", { exact: true });
const cell = (name) => map.getByRole("gridcell", { name });

/** VS Code polls a webview's focus, so it may miss a quick return, or take the focus back from a jump. */
async function focus(control) {
  const focusAndLook = async () => {
    if ((await ui.activeTab.textContent()) !== "Distance Map")
      await page.getByRole("tab", { name: "Distance Map" }).click();
    await control.focus();
    return ui.activeTab.allTextContents();
  };
  await expect.poll(focusAndLook).toEqual(["Distance Map"]);
}

async function ask(text, summary) {
  await focus(terms);
  await terms.fill(text);
  await terms.press("Enter");
  await expectText(status).toBe(summary);
}

async function save(format) {
  const path = join(workspace, `saved.${format}`);
  await map.getByRole("button", { name: `Export ${format}` }).click();
  await expect.poll(() => ui.input.inputValue()).toContain(`distance-map.${format}`);
  await ui.input.fill(path);
  await keys.press("Enter");
  await expectText(status).toBe(`Saved saved.${format}`);
  return readFileSync(path, "utf8");
}

const pairRows = ui.sideBar.getByRole("treeitem").filter({ hasText: /fox.*hen|hen.*fox/ });

test("starts with the file's own words, and how often they meet", async () => {
  await ui.openFile("story.txt");
  await ui.command("Nearpair: Show Distance Map");
  await cell("fox and hen: 5 pairs within 20 words").waitFor();
  expect((await terms.inputValue()).split(" ")).toEqual(expect.arrayContaining(["fox", "barn"]));
});

test("the keyboard picks the distance, and opens a cell's pairs in the results view", async () => {
  const [amount, unit] = [map.getByRole("spinbutton", { name: "Within" }), map.locator("#unit")];
  await focus(amount);
  await amount.fill("0");
  await amount.press("Tab");
  await cell("fox and hen: 5 pairs within 0 words").waitFor();
  await expect
    .poll(() => unit.press("End").then(() => unit.evaluate((it) => it.selectedIndex)))
    .toBe(2);
  await cell("fox and hen: 3 pairs on the same line").waitFor();
  await cell("fox and barn: no pair on the same line").waitFor();

  await focus(cell("fox and hen"));
  await keys.press("Enter");
  await expectRows(pairRows).toHaveLength(3);
  await expectText(ui.cursor).toBe("Ln 1, Col 4 (3 selected)");
});

test("survives a reload, with its terms and its distance", async () => {
  await ask("fox hen", "2 terms in story.txt · 3 pairs on the same line");
  await ui.command("Developer: Reload Window");
  await page.waitForEvent("load");
  await expectText(status).toBe("2 terms in story.txt · 3 pairs on the same line");
  expect(await terms.inputValue()).toBe("fox hen");
});

test("closest distance is one key away", async () => {
  await focus(map.getByLabel("How often"));
  await keys.press("ArrowRight");
  await cell("fox and hen: 1 character (same line)").waitFor();
});

test("pointing shows the snippet and marks the strips, and a click jumps", async () => {
  await ask("fox owl barn", "3 terms in story.txt · 3 pairs");
  await cell("owl and barn").hover();
  await expectText(detail).toContain("owl and barn: 22 characters (1 line) · story.txt, line 4");
  await expectText(detail.locator("mark")).toBe("owl barn");
  expect(await map.locator(".strip .marker:visible").count()).toBe(2);
  await cell("owl and barn").click();
  await expectText(ui.cursor).toBe("Ln 4, Col 8 (3 selected)");
});

test("the keyboard reaches every cell and every occurrence", async () => {
  const names = await map.getByRole("rowheader").allInnerTexts();
  await focus(map.getByRole("button", { name: "Export SVG" }));
  await keys.press("Tab");
  await keys.press("Control+Home");
  for (let i = 0; i < names.indexOf("fox"); i++) await keys.press("ArrowDown");
  for (let i = 0; i < names.indexOf("owl"); i++) await keys.press("ArrowRight");
  await expectText(detail).toContain("fox and owl: 9 characters");
  await keys.press("Enter");
  await expectText(ui.cursor).toBe("Ln 3, Col 4 (3 selected)");

  await focus(cell("fox and owl"));
  await keys.press("Tab");
  for (let i = 0; i < names.indexOf("barn"); i++) await keys.press("ArrowDown");
  await keys.press("End");
  await keys.press("Enter");
  await expectText(ui.cursor).toBe("Ln 7, Col 1");
});

test("follows edits", async () => {
  await ui.editor.locator(".view-line").first().click();
  await keys.type(" owl");
  await cell("fox and owl: 1 character (1 line)").waitFor();
  await ui.command("File: Revert File");
  await cell("fox and owl: 9 characters").waitFor();
});

test("terms stay text on the page and in both exports", async () => {
  await ask("<b>bold</b> =cmd", "2 terms in story.txt · 1 pair");
  expect((await map.getByRole("rowheader").allInnerTexts()).sort()).toEqual([
    "<b>bold</b>",
    "=cmd",
  ]);
  expect(await map.locator("b").count()).toBe(0);
  expect(await save("csv")).toContain(`"<b>bold</b>","'=cmd",1,0,0,true,"story.txt","line 4"`);

  const texts = await page
    .context()
    .browser()
    .newPage()
    .then(async (blank) => {
      await blank.goto(`data:image/svg+xml,${encodeURIComponent(await save("svg"))}`);
      return blank
        .locator("svg > text")
        .allTextContents()
        .finally(() => blank.close());
    });
  expect(texts).toEqual(expect.arrayContaining(["<b>bold</b>", "=cmd", "1"]));
});

test("the page runs no script but its own", async () => {
  const blocked = await map.locator("body").evaluate(
    (body) =>
      new Promise((resolve) => {
        document.addEventListener("securitypolicyviolation", (event) =>
          resolve(event.effectiveDirective),
        );
        Object.assign(window, { ran: () => resolve("it ran") });
        body.append(Object.assign(document.createElement("script"), { textContent: "ran()" }));
      }),
  );
  expect(blocked).toBe("script-src-elem");
});

test("in the workspace, pairs never cross files", async () => {
  await map.getByLabel("Where", { exact: true }).selectOption("workspace");
  await ask("fox owl wolf barn", "4 terms in the workspace · 5 pairs");
  await cell("wolf and barn: no pair").waitFor();
  expect(await map.locator(".strip").count()).toBe(0);
  await cell("fox and owl: 2 characters").click();
  await expectTabs(ui.activeTab).toEqual(["other.txt"]);
});

test("long names are shown whole", async () => {
  await ask(`${longName} unlock`, "2 terms in the workspace · 1 pair");
  const heading = map.getByRole("columnheader", { name: longName });
  const [text, room] = await heading.evaluate((cell) => {
    const range = document.createRange();
    range.selectNodeContents(cell.firstChild);
    return [range, cell].map((it) => it.getBoundingClientRect().toJSON());
  });
  expect(text.top).toBeGreaterThanOrEqual(room.top - 1);
  expect(text.bottom).toBeLessThanOrEqual(room.bottom + 1);
});

test("says what is wrong with the terms", async () => {
  await terms.fill(Array.from({ length: 65 }, (_, i) => `t${i}`).join(" "));
  await terms.press("Enter");
  await expectText(status).toContain("64");
  expect(await map.getByRole("grid").count()).toBe(0);
});

test.each(["Light Modern", "Dark High Contrast", "Dark Modern"])(
  "takes its colours from %s",
  async (theme) => {
    await page.locator(".view-line").first().click();
    const color = (element) => getComputedStyle(element).color;
    await ui.chooseTheme(theme);
    const kind = {
      "Light Modern": "light",
      "Dark High Contrast": "high-contrast",
      "Dark Modern": "dark",
    }[theme];
    await map.locator(`body.vscode-${kind}`).waitFor();
    const editorColor = await ui.editor.locator(".monaco-editor").first().evaluate(color);
    await expect.poll(() => map.locator("body").evaluate(color)).toBe(editorColor);
  },
);
