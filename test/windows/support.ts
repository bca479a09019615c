import assert from "node:assert/strict";
import { spawnSync } from "node:child_process";
import {
  closeSync,
  mkdirSync,
  mkdtempSync,
  openSync,
  realpathSync,
  rmSync,
  writeFileSync,
} from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import { cli } from "../support/lsp";

assert.equal(process.platform, "win32");

const scratch = realpathSync.native(mkdtempSync(join(tmpdir(), "nearpair-test-")));
process.once("exit", () => rmSync(scratch, { recursive: true, force: true, maxRetries: 10 }));

export const query = "lock door";

export const filesNamed = (...paths: string[]) =>
  Object.fromEntries(paths.map((path) => [path, query]));

export function writeFiles(folder: string, files: Record<string, string | Uint8Array>) {
  for (const [path, content] of Object.entries(files)) {
    mkdirSync(dirname(join(folder, path)), { recursive: true });
    writeFileSync(join(folder, path), content);
  }
  return folder;
}

/** Its name starts with a drive letter in upper case, and holds a space and both cases. */
export const folderWith = (files = {}) =>
  writeFiles(mkdtempSync(join(scratch, "My Files ")), files);

export function nearpair(cwd: string, args: string[], input = "") {
  const cache = args.includes("--cache-dir") ? [] : ["--no-cache"];
  // As with `< input`. Under Wine, Node cannot open the pipe that `spawnSync` would give it.
  const stdin = input ? openSync(join(folderWith({ input }), "input"), "r") : "ignore";
  const options = { cwd, stdio: [stdin, "pipe", "pipe"], encoding: "utf8" };
  const run = spawnSync(process.execPath, [cli, ...cache, ...args], options);
  if (input) closeSync(stdin);
  const lines = run.stdout.split("\n").slice(0, -1);
  return { ...run, lines, json: () => lines.map((line) => JSON.parse(line)) };
}
