// Finds and runs other programs. Needs nothing from node_modules, so it works in a fresh clone.
import { spawnSync } from "node:child_process";
import { statSync } from "node:fs";
import { delimiter, join } from "node:path";

/** Ends the script with a message for the person who ran it, and no stack trace. */
export function fail(message) {
  console.error(message);
  process.exit(1);
}

/** Something that is needed cannot be had on this machine. The message says what, and the cure. */
export class Unavailable extends Error {}

/** The path of the first of `names` that is on PATH. */
export function findProgram(...names) {
  const folders = (process.env.PATH ?? "").split(delimiter).filter(Boolean);
  const suffixes = process.platform === "win32" ? [".exe", ".cmd"] : [""];
  return names
    .flatMap((name) => suffixes.map((suffix) => name + suffix))
    .flatMap((file) => folders.map((folder) => join(folder, file)))
    .find(isFile);
}

/** Windows has a folder on PATH, WindowsApps, whose entries refuse to be looked at. */
function isFile(path) {
  try {
    return statSync(path).isFile();
  } catch {
    return false;
  }
}

/** In a remote terminal, `code` only passes messages to the window, and drops a development path. */
export function findDesktopCode() {
  return process.env.VSCODE_IPC_HOOK_CLI ? undefined : findProgram("code");
}

/** Runs a program to its end, and throws if it fails. Returns its output if `stdio` pipes it. */
export function run(program, args, options = {}) {
  // Windows starts batch files only through a shell, which needs the quotes.
  const shell = program.endsWith(".cmd");
  const [file, ...rest] = [program, ...args].map((word) => (shell ? `"${word}"` : word));
  const { error, status, signal, stdout, stderr } = spawnSync(file, rest, {
    stdio: "inherit",
    encoding: "utf8",
    shell,
    ...options,
  });
  if (error) throw error;
  if (status === 0) return stdout;
  throw new Error(`${program} ${args.join(" ")} ended with ${status ?? signal}.\n${stderr ?? ""}`);
}

export function npm(args, options) {
  const program = findProgram("npm") ?? fail("npm is not on PATH.");
  return run(program, [...args, "--no-audit", "--no-fund", "--loglevel=error"], options);
}
