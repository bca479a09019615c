// Runs test/windows on Windows' Node: this one, or else one under Wine.
import { spawnSync } from "node:child_process";
import { closeSync, openSync, readFileSync } from "node:fs";
import { bundle } from "../build/bundle.mjs";
import { installWindowsNode } from "./wine.mjs";

const timeLimit = 10 * 60_000;

/** Returns `{ passed, failed }`. */
export async function runWindowsSuite() {
  const isWindows = process.platform === "win32";
  const { command, env } = isWindows ? { command: [process.execPath] } : installWindowsNode();
  console.log(`Windows suite: ${isWindows ? "this Node" : "Windows' Node under Wine"}`);
  await bundle({ entryPoints: { "windows-suite": "test/windows/index.ts" }, outdir: "out" });

  // Node under Wine cannot write to a Unix pipe.
  const logFile = "out/windows-suite.log";
  const output = openSync(logFile, "w");
  const args = [...command.slice(1), "--test-reporter=spec", "out/windows-suite.js"];
  const options = { env, stdio: ["ignore", output, output], timeout: timeLimit };
  const { status } = spawnSync(command[0], args, options);
  closeSync(output);
  const log = readFileSync(logFile, "utf8");
  console.log(log);
  const [total, passed] = ["tests", "pass"].map((count) =>
    Number(new RegExp(`ℹ ${count} (\\d+)`).exec(log)?.[1] ?? 0),
  );
  // A run that broke outside any test counts as failed, and so does one that ran none.
  return { passed, failed: Math.max(total - passed, status === 0 && total > 0 ? 0 : 1) };
}
