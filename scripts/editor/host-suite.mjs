// Runs test/editor/host inside an extension host, on the extension as it lies in this folder.
import { existsSync, mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { join, resolve } from "node:path";
import { pathToFileURL } from "node:url";
import { runTests } from "@vscode/test-electron";
import { bundle } from "../build/bundle.mjs";
import { findProgram } from "../setup/programs.mjs";
import { codeServerName, editorCache } from "./install.mjs";
import { launchEditor, makeHome, quietSettings } from "./launch.mjs";

const suite = resolve("out/host-suite.js");
const timeLimit = 20 * 60_000;

/** Returns `{ passed, failed }`. */
export async function runHostSuite() {
  await bundle({
    entryPoints: { "host-suite": "test/editor/host/index.ts" },
    outdir: "out",
    external: ["vscode", "mocha"],
  });
  const hasScreen = process.platform !== "linux" || process.env.DISPLAY;
  const choice = process.env.NEARPAIR_EDITOR;
  if (choice ? choice === "desktop" : findProgram("code") && hasScreen) {
    try {
      return await runOnDesktop();
    } catch (error) {
      if (choice) throw error;
      console.log(`Desktop VS Code could not be had: ${error.message}`);
    }
  }
  return runInCodeServer();
}

async function runOnDesktop() {
  console.log("In-host suite: desktop VS Code, through @vscode/test-electron");
  const { home, workspace, remove } = makeHome("sample");
  mkdirSync(join(home, "data/User"), { recursive: true });
  writeFileSync(join(home, "data/User/settings.json"), JSON.stringify(quietSettings));
  // Set in VS Code's own terminal, where it would start the editor as plain Node.
  delete process.env.ELECTRON_RUN_AS_NODE;
  try {
    await runTests({
      cachePath: join(editorCache, "desktop"),
      extensionDevelopmentPath: resolve("."),
      extensionTestsPath: suite,
      launchArgs: [
        writeWorkspaceFile(home, workspace),
        `--user-data-dir=${join(home, "data")}`,
        `--extensions-dir=${join(home, "extensions")}`,
      ],
    });
    return readReport(home);
  } finally {
    remove();
  }
}

async function runInCodeServer() {
  console.log(`In-host suite: VS Code in ${codeServerName}`);
  // Only with this option does the workbench heed a development path, and report back.
  const editor = await launchEditor({ args: ["--vscode-option", "enable-smoke-test-driver"] });
  const { page, home, workspace, origin } = editor;
  const remote = (path) => `vscode-remote://${new URL(origin).host}${pathToFileURL(path).pathname}`;
  try {
    let end;
    const ended = new Promise((resolve) => (end = resolve));
    setTimeout(end, timeLimit).unref();
    await page.exposeFunction("codeAutomationExit", end);
    await page.exposeFunction("codeAutomationLog", (_level, [line]) => {
      if (/^ {2}[✓✗] /.test(line)) console.log(line);
    });
    const payload = JSON.stringify([
      ["extensionDevelopmentPath", remote(resolve("."))],
      ["extensionTestsPath", remote(suite)],
    ]);
    await editor.open({ workspace: writeWorkspaceFile(home, workspace), payload });
    await ended;
    return readReport(home);
  } finally {
    await editor.close();
  }
}

/** With a workspace file, a test can add a folder without restarting the extension host. */
function writeWorkspaceFile(home, workspace) {
  const path = join(home, "tests.code-workspace");
  writeFileSync(path, JSON.stringify({ folders: [{ path: workspace }] }));
  return path;
}

/** VS Code ends with status 0 even if the extension host dies, so only the report counts. */
function readReport(home) {
  const path = join(home, "report.json");
  if (existsSync(path)) return JSON.parse(readFileSync(path, "utf8"));
  console.error("The in-host suite did not reach its end.");
  return { passed: 0, failed: 1 };
}
