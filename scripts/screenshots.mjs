// Makes the pictures in media/: the icon from its SVG, and the screenshots from a real editor.
import { cpSync, mkdirSync, readFileSync } from "node:fs";
import { findChromium } from "./editor/browser.mjs";
import { Workbench } from "./editor/workbench.mjs";
import { packVsix } from "./release/vsix.mjs";
import { installAndBuild, installPrograms } from "./setup/dependencies.mjs";

installAndBuild();
installPrograms({ chromium: findChromium });
mkdirSync("out", { recursive: true });

const { launchEditor } = await import("./editor/launch.mjs");
const editor = await launchEditor({
  vsix: packVsix("out"),
  view: { viewport: { width: 1320, height: 680 }, deviceScaleFactor: 1.5 },
  settings: {
    "breadcrumbs.enabled": false,
    "editor.occurrencesHighlight": "off",
    "editor.stickyScroll.enabled": false,
    "editor.tabSize": 4,
    "workbench.colorTheme": "Dark Modern",
  },
});
const { page } = editor;
const ui = new Workbench(page);

try {
  await drawIcon();
  cpSync("media/sample", editor.workspace, { recursive: true });
  await editor.open();
  await ui.ready();
  await ui.command("Nearpair: Show Proximity Search View");
  await widenSideBar(170);
  await ui.home.getByLabel("Query").fill("mutex_lock( BEFORE/function kmalloc( OR kzalloc(");
  await page.keyboard.press("Enter");
  await ui.sideBar.getByText("ring_resize").click();
  await ui.statusBar.getByText("1 of ").waitFor();
  await ui.editor.locator(".view-line", { hasText: "ring_resize" }).waitFor();
  await shoot("screenshot");

  await page.setViewportSize({ width: 1360, height: 840 });
  await ui.command("View: Toggle Primary Side Bar Visibility");
  await ui.command("Nearpair: Show Distance Map");
  await page.mouse.move(0, 0);
  await ui.webview.locator("#status", { hasText: "pairs" }).waitFor();
  const terms = "mutex_lock mutex_unlock kmalloc kfree memcpy ENOMEM slots head tail wake_up";
  await ui.webview.getByLabel("Terms", { exact: true }).fill(terms);
  await page.keyboard.press("Enter");
  await ui.webview.locator("#status", { hasText: "10 terms" }).waitFor();
  await shoot("map");
} finally {
  await editor.close();
}

async function drawIcon() {
  await page.setContent(readFileSync("media/icon.svg", "utf8"));
  await page
    .locator("svg")
    .screenshot({ path: "media/icon.png", omitBackground: true, scale: "css" });
}

async function widenSideBar(pixels) {
  const { x, width } = await ui.sideBar.boundingBox();
  await page.mouse.move(x + width + 1, 400);
  await page.mouse.down();
  await page.mouse.move(x + width + pixels, 400);
  await page.mouse.up();
}

async function shoot(name) {
  // These are about the throwaway server and the headless browser.
  const hidden = ["host", "forwardedPorts", "workbench.keyboardLayout"];
  await page.mouse.move(0, 0);
  await page.screenshot({
    path: `media/${name}.png`,
    style: hidden.map((id) => `[id="status.${id}"] { display: none !important }`).join(""),
  });
  console.log(`media/${name}.png`);
}
