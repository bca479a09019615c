import { mkdirSync, rmSync } from "node:fs";
import { join } from "node:path";
import { npm, run } from "./programs.mjs";

/** Puts the files of an npm package in `folder`, whatever platform it is for, and runs nothing. */
export function unpack(specifier, folder) {
  mkdirSync(folder, { recursive: true });
  const options = { cwd: folder, stdio: "pipe" };
  const tarball = npm(["pack", specifier], options).trim().split("\n").at(-1);
  run("tar", ["xzf", tarball, "--strip-components=1"], options);
  rmSync(join(folder, tarball));
}
