/** Lists files with ripgrep, so that ignore files mean exactly what they mean to VS Code. */
import { isUtf8 } from "node:buffer";
import { spawnSync } from "node:child_process";
import { existsSync } from "node:fs";
import { createRequire } from "node:module";
import { join } from "node:path";
import type { Note } from "./inputs";
import type { ListingRules } from "./rules";

/** A VSIX has the binary beside the bundle; an npm install has it in a package for the platform. */
function ripgrepPath(): string {
  const binary = process.platform === "win32" ? "rg.exe" : "rg";
  const bundled = join(__dirname, "bin", binary);
  if (existsSync(bundled)) return bundled;
  const wrapper = createRequire(__filename).resolve("@vscode/ripgrep");
  const platformPackage = `@vscode/ripgrep-${process.platform}-${process.arch}`;
  return createRequire(wrapper).resolve(`${platformPackage}/bin/${binary}`);
}

/** The files under `root`, relative to it, as VS Code's search would see them. */
export function listFiles(root: string, rules: ListingRules): { paths: string[]; notes: Note[] } {
  const args = [
    ...["--files", "--null", "--hidden", "--no-config", "--no-require-git", "--no-ignore-messages"],
    ...(rules.useIgnoreFiles ? [] : ["--no-ignore"]),
    ...(rules.useGlobalIgnoreFiles ? [] : ["--no-ignore-global"]),
    ...(rules.followSymlinks ? ["--follow"] : []),
    ...[...rules.globs, "!.git"].map((glob) => `--glob=${glob}`),
  ];
  const { stdout, stderr, error, signal } = spawnSync(ripgrepPath(), args, {
    cwd: root,
    maxBuffer: Infinity,
    windowsHide: true,
  });
  if (error) throw error;
  if (signal) throw new Error(`ripgrep was stopped by ${signal}`);

  const notes: Note[] = [];
  for (const line of stderr.toString().split("\n")) {
    if (line.includes("error parsing glob")) throw new Error(line.replace(/^rg: /, ""));
    // Link loops and dangling links hide no text, so they go unreported.
    const failure = /^rg: (.+?): (?:IO error .*: )?([^:]+) \(os error (?!2\)|40\))\d+\)/.exec(line);
    if (failure) {
      notes.push({
        name: join(root, failure[1]),
        kind: "unreadable",
        reason: failure[2].toLowerCase(),
      });
    }
  }
  const names = stdout.toString().split("\0").slice(0, -1);
  if (isUtf8(stdout)) return { paths: names, notes };
  const paths = names.filter((path) => {
    if (!path.includes("\ufffd") || existsSync(join(root, path))) return true;
    notes.push({ name: join(root, path), kind: "unreadable", reason: "its name is not UTF-8" });
    return false;
  });
  return { paths, notes };
}
