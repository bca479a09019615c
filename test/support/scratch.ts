// Folders, servers and commands that end with the test that made them.
import { spawn, type SpawnOptions } from "node:child_process";
import { once } from "node:events";
import { mkdirSync, mkdtempSync, realpathSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join, relative } from "node:path";
import { text } from "node:stream/consumers";
import { setTimeout as delay } from "node:timers/promises";
import { fileURLToPath } from "node:url";
import { onTestFinished } from "vitest";
import { isLocked } from "../../server/cli/indexing";
import { cli, type ServerOptions, startServer } from "./lsp";
import { essence } from "./naive";

export type Files = Record<string, string | Uint8Array>;

export function writeFiles(folder: string, files: Files) {
  for (const [path, content] of Object.entries(files)) {
    mkdirSync(dirname(join(folder, path)), { recursive: true });
    writeFileSync(join(folder, path), content);
  }
  return folder;
}

export function folderWith(files: Files = {}) {
  const folder = realpathSync(mkdtempSync(join(tmpdir(), "nearpair-test-")));
  onTestFinished(() => rmSync(folder, { recursive: true, force: true, maxRetries: 5 }));
  return writeFiles(folder, files);
}

export async function serverOn(folders: string[], options: Partial<ServerOptions> = {}) {
  const server = await startServer({ cacheDir: folderWith(), folders, ...options });
  onTestFinished(() => server.kill());
  return server;
}

/** Each result's path in `folder`. */
export function pathsOf(answer: { results: { uri: string }[] }, folder: string) {
  return answer.results.map(({ uri }) => relative(folder, fileURLToPath(uri)));
}

/** Each result as `path essence`. */
export function summary(answer, folder: string) {
  return pathsOf(answer, folder).map((path, index) => `${path} ${essence(answer.results[index])}`);
}

export interface RunOptions extends SpawnOptions {
  input?: string | Uint8Array;
  /** Stands for `node dist/cli.js`. */
  command?: string[];
}

/** Runs the built command, with a cache of its own unless the arguments name one. */
export async function nearpair(args: string[], options: RunOptions = {}) {
  const { input = "", command = [process.execPath, cli] } = options;
  const cache = args.includes("--cache-dir") ? [] : ["--cache-dir", folderWith()];
  const all = [...command.slice(1), ...cache, ...args];
  const child = spawn(command[0], all, options);
  onTestFinished(async () => {
    child.kill("SIGKILL");
    // The command may leave a process that indexes, and writes to the cache as that is removed.
    while (isLocked(all[all.indexOf("--cache-dir") + 1])) await delay(20);
  });
  child.stdin?.on("error", () => undefined).end(input);
  const [stdout, stderr, [status]] = await Promise.all([
    text(child.stdout),
    text(child.stderr),
    once(child, "close"),
  ]);
  const lines = stdout.split("\n").slice(0, -1);
  return { status, stdout, stderr, lines, json: () => lines.map((line) => JSON.parse(line)) };
}
