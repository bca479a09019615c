// A throwaway VS Code in a headless browser, for the tests and the screenshots.
import { mkdirSync, mkdtempSync, realpathSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { chromium } from "playwright-core";
import { findChromium } from "./browser.mjs";
import { plainSettings, startCodeServer } from "./code-server.mjs";

/** Nothing that opens by itself, moves, or reaches for the network. */
export const quietSettings = {
  ...plainSettings,
  "editor.minimap.enabled": false,
  "extensions.autoCheckUpdates": false,
  "extensions.ignoreRecommendations": true,
  "files.autoSave": "off",
  "git.enabled": false,
  "json.schemaDownload.enable": false,
  "remote.autoForwardPorts": false,
  "security.workspace.trust.startupPrompt": "never",
  "telemetry.telemetryLevel": "off",
  "workbench.editorLargeFileConfirmation": 1024,
  "workbench.enableExperiments": false,
  "workbench.reduceMotion": "on",
  "workbench.tips.enabled": false,
  "workbench.welcomePage.walkthroughs.openOnInstall": false,
};

export function makeHome(folderName) {
  const home = realpathSync(mkdtempSync(join(tmpdir(), "nearpair-editor-")));
  const workspace = join(home, folderName);
  mkdirSync(workspace);
  const remove = () => rmSync(home, { recursive: true, force: true, maxRetries: 10 });
  return { home, workspace, remove };
}

/** Starts the editor and a blank page. Fill `workspace`, then call `open`. */
export async function launchEditor({ vsix, settings, args = [], isTrusted = true, view } = {}) {
  const { home, workspace, remove } = makeHome("sample");
  const server = await startCodeServer({
    home,
    vsix,
    settings: { ...quietSettings, ...settings },
    args: [...args, ...(isTrusted ? ["--disable-workspace-trust"] : [])],
  });
  const browser = await chromium.launch({
    executablePath: findChromium(),
    args: [
      "--disable-gpu",
      "--disable-quic",
      "--no-proxy-server",
      "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1",
    ],
  });
  const page = await browser.newPage({
    viewport: { width: 1280, height: 800 },
    locale: "en-US",
    permissions: ["clipboard-read", "clipboard-write"],
    ...view,
  });
  page.setDefaultTimeout(60_000);
  return {
    page,
    home,
    workspace,
    origin: server.origin,
    open: (query = { folder: workspace }) =>
      page.goto(`${server.origin}/?${new URLSearchParams(query)}`),
    async close() {
      await browser.close();
      await server.stop();
      remove();
    },
  };
}
