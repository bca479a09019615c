import { expect, test } from "vitest";
import { expectText, openEditor } from "./support";

const hostile = "$(bug) [x](command:nearpair.showLog) `<b>`";
const padding = "word ".repeat(120);
const story = "The keeper saw a heron near an otter and wrote it down. ";

const { page, ui, keys } = await openEditor(
  {
    "river.txt": `otter\n\n\nreeds\nheron\n\n\n\notter\n${"water\n".repeat(297)}heron, otter\n`,
    "hostile.txt": `start ${hostile}\n`,
    "wide.csv": `${padding}alpha ${padding}\n${padding}omega ${padding}\n`,
    "wrapped.md": `${story}${"And so the day went by. ".repeat(12)}The end.\n`,
    "regions.txt": "A lock is here. The key is in the lock. No more.\n",
    "regions.js": "function idle() {}\nfunction open() {\n  lock();\n  key();\n}\nidle();\n",
    "colors.c": "/* aaaa bbbb cccc dddd eeee ffff gggg hhhh */\n",
  },
  { settings: { "nearpair.epsilon": 0, "editor.cursorBlinking": "solid" } },
);

async function jumpTo(query) {
  await ui.search("Find Closest Pair of Terms", query);
  await ui.focusedRow.filter({ hasText: /line \d/ }).waitFor();
  await keys.press("Enter");
  await ui.quickInput.waitFor({ state: "hidden" });
}

async function goTo(place) {
  await keys.press("Control+g");
  await ui.input.fill(`:${place}`);
  await keys.press("Enter");
  await ui.quickInput.waitFor({ state: "hidden" });
}

async function showHover() {
  await keys.press("Control+k");
  await keys.press("Control+i");
}

/** Where the first `word` of the editor is drawn, which may be out of sight. */
const boxOf = (word) => ui.editor.locator(".view-line span span", { hasText: word }).first();

const label = () =>
  ui.editor.locator(".view-line span span").evaluateAll((spans) =>
    spans.flatMap((span) => {
      const { content } = getComputedStyle(span, "::after");
      const after = span.parentElement.textContent.replace(/\s/g, " ");
      return content.includes("apart") ? { content, after, isLast: !span.nextSibling } : [];
    }),
  );

test("the hover leads with this occurrence, and the keyboard follows each link", async () => {
  await ui.openFile("river.txt");
  await ui.command("Nearpair: Pin Term");
  await ui.statusBar.getByText("otter").waitFor();
  for (const [link, place] of [
    ["4 lines below", "Ln 9, Col 6 (5 selected)"],
    ["4 lines above", "Ln 1, Col 6 (5 selected)"],
    ["line 307", "Ln 307, Col 6 (5 selected)"],
  ]) {
    await goTo("5:2");
    await showHover();
    await expectText(ui.hover).toBe(
      "otter is 4 lines below and 4 lines above " +
        "2 characters (same line) from otter at their closest, on line 307",
    );
    // Asking again moves the focus into the hover.
    await showHover();
    const focused = () => page.evaluate(() => document.activeElement.textContent);
    for (let tabs = 0; tabs < 5 && (await focused()) !== link; tabs++) await keys.press("Tab");
    await keys.press("Enter");
    await expectText(ui.cursor).toBe(place);
  }
});

test("the pointer gets the same hover, and the status bar unpins", async () => {
  await keys.press("Control+Home");
  await ui.editor.getByText("reeds").hover();
  await expectText(ui.hover).toMatch(/^otter is 3 lines above and 5 lines below/);
  await ui.statusBar.getByText("otter").click();
  await ui.rows.getByText("otter").click();
  await ui.statusBar.getByText("otter").waitFor({ state: "hidden" });
});

test("a pinned text stays text in the status bar and the hover", async () => {
  await ui.openFile("hostile.txt");
  await goTo("1:7");
  await keys.press("Shift+End");
  await ui.command("Nearpair: Pin Term");
  await expectText(ui.statusBar).toContain("$(bug) [x](command:");
  await keys.press("Control+Home");
  await showHover();
  await expectText(ui.hover.locator("code")).toBe(`${hostile} ${hostile}`);
  await expectText(ui.hover.locator("a")).toBe("just after line 1");
  await keys.press("Escape");
});

test("a jump to a pair on two long lines shows both terms", async () => {
  await ui.openFile("wide.csv");
  await jumpTo("alpha omega");
  const { x, width } = await ui.editor.boundingBox();
  for (const word of ["alpha", "omega"]) {
    const offCenter = async () => Math.abs((await ui.pointOf(word))[0] - x - width / 2);
    await expect.poll(offCenter).toBeLessThan(width / 2 - 20);
  }
});

test("in wrapped prose the distance stands after the paragraph", async () => {
  await ui.openFile("wrapped.md");
  await jumpTo("heron otter");
  await expect
    .poll(label)
    .toEqual([
      { content: '"9 characters apart"', after: expect.stringMatching(/end\.$/), isLast: true },
    ]);
});

/** The boxes that the editor has painted in the region's colour. */
const shades = () =>
  ui.editor
    .locator(".view-overlays .cdr")
    .evaluateAll((boxes) =>
      boxes
        .filter((box) => /^rgba\(128, 128, 128/.test(getComputedStyle(box).backgroundColor))
        .map((box) => box.getBoundingClientRect().toJSON()),
    );

async function isShaded(word) {
  const [x, y] = await ui.pointOf(word);
  return (await shades()).some((it) => it.left < x && x < it.right && it.top < y && y < it.bottom);
}

test.each([
  ["regions.txt", "key NEAR/sentence lock", "The", ["here", "more"]],
  ["regions.js", "key NEAR/function lock", "open", ["idle"]],
])("in %s, the region of %s is shaded", async (file, query, inside, outside) => {
  await ui.openFile(file);
  await jumpTo(query);
  await expect.poll(() => isShaded(inside)).toBe(true);
  for (const word of outside) expect(await isShaded(word), word).toBe(false);
});

/** WCAG's contrast between a word's colour and the commonest pixel behind it, as it is on screen. */
async function contrastOf(word) {
  const box = boxOf(word);
  const picture = await page.screenshot({ clip: await box.boundingBox() });
  return box.evaluate(async (span, bytes) => {
    const image = await createImageBitmap(new Blob([Uint8Array.from(bytes)]));
    const canvas = new OffscreenCanvas(image.width, image.height).getContext("2d");
    canvas.drawImage(image, 0, 0);
    const pixels = new Uint32Array(
      canvas.getImageData(0, 0, image.width, image.height).data.buffer,
    );
    const [[commonest]] = [...Map.groupBy(pixels, (pixel) => pixel)].sort(
      (a, b) => b[1].length - a[1].length,
    );
    const luminance = (channels) =>
      channels
        .map((value) => value / 255)
        .map((value) => (value <= 0.04045 ? value / 12.92 : ((value + 0.055) / 1.055) ** 2.4))
        .reduce((sum, value, index) => sum + value * [0.2126, 0.7152, 0.0722][index], 0.05);
    const back = luminance([0, 8, 16].map((shift) => (commonest >> shift) & 255));
    const front = luminance(getComputedStyle(span).color.match(/\d+/g).slice(0, 3));
    return Math.max(back / front, front / back);
  }, Array.from(picture));
}

test.each(["Dark Modern", "Light Modern", "Dark High Contrast", "Light High Contrast"])(
  "every term's highlight has a contrast of 4.5:1 in %s, even in a selected comment",
  async (theme) => {
    const words = Array.from("abcdefgh", (letter) => letter.repeat(4));
    if (theme === "Dark Modern") {
      await ui.openFile("colors.c");
      await jumpTo(words.join(" "));
    }
    await ui.chooseTheme(theme);
    for (const [key, state] of [
      ["Control+End", "hidden"],
      ["Control+a", "visible"],
    ]) {
      await keys.press(key);
      await ui.editor.locator(".selected-text").first().waitFor({ state });
      for (const word of words) await expect.poll(() => contrastOf(word)).toBeGreaterThan(4.5);
    }
  },
);
