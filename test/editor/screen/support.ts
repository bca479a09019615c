import { mkdirSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { afterAll, afterEach, expect, inject } from "vitest";
import { launchEditor } from "../../../scripts/editor/launch.mjs";
import { Workbench } from "../../../scripts/editor/workbench.mjs";

/** One editor for a whole test file, open on a folder that holds `files`. */
export async function openEditor(files, options) {
  const editor = await launchEditor({ vsix: inject("vsix"), ...options });
  const { page, workspace } = editor;
  const ui = new Workbench(page);
  afterAll(() => editor.close());
  afterEach(async ({ task }) => {
    if (task.result.state !== "fail") return;
    await page.screenshot({ path: `out/failures/${task.name.replace(/\W+/g, "-")}.png` });
    // So that the next test does not fail on an open quick pick.
    await page.keyboard.press("Escape");
  });

  for (const [path, content] of Object.entries(files)) {
    mkdirSync(dirname(join(workspace, path)), { recursive: true });
    writeFileSync(join(workspace, path), content);
  }
  await editor.open();
  await ui.ready();
  return { ...editor, ui, keys: page.keyboard };
}

/** Polls the texts of a list's rows, from the top of the screen down. */
export function expectRows(rows) {
  return expect.poll(() =>
    rows.evaluateAll((elements) =>
      elements
        .sort((a, b) => a.getBoundingClientRect().top - b.getBoundingClientRect().top)
        .map((element) => element.innerText.replace(/\s+/g, " ").trim()),
    ),
  );
}

export function expectTabs(tabs) {
  return expect.poll(() => tabs.allTextContents());
}

export function expectText(locator) {
  return expect.poll(async () =>
    (await locator.allInnerTexts()).join(" ").replace(/\s+/g, " ").trim(),
  );
}
