// Real text for the benchmarks, fetched from Debian's archive into the user's cache on first use.
import { execFileSync } from "node:child_process";
import { existsSync, mkdirSync, readdirSync, readFileSync, renameSync, rmSync } from "node:fs";
import { homedir } from "node:os";
import { join } from "node:path";
import { gunzipSync } from "node:zlib";

const home = process.env.NEARPAIR_CORPORA ?? join(homedir(), ".cache", "nearpair-bench");

/** Returns the folder `name`, filled by `fill` unless an earlier run finished it. */
function once(name: string, fill: (folder: string) => void): string {
  const folder = join(home, name);
  if (existsSync(folder)) return folder;
  const draft = `${folder}.${process.pid}`;
  mkdirSync(draft, { recursive: true });
  fill(draft);
  renameSync(draft, folder);
  return folder;
}

function debianPackage(name: string): string {
  return once(name, (folder) => {
    execFileSync("apt-get", ["download", name], { cwd: folder, stdio: "inherit" });
    const archive = join(folder, readdirSync(folder)[0]);
    execFileSync("dpkg-deb", ["--extract", archive, folder]);
    rmSync(archive);
  });
}

function unpackKernel(name: string, ...subfolders: string[]): string {
  return once(name, (folder) => {
    const archive = join(debianPackage("linux-source-6.1"), "usr/src/linux-source-6.1.tar.xz");
    const members = subfolders.map((subfolder) => `linux-source-6.1/${subfolder}`);
    execFileSync("tar", ["xf", archive, "-C", folder, "--strip-components=1", ...members]);
  });
}

/** The folder of the whole Linux 6.1 source: 1.3 GB. */
export const kernel = () => unpackKernel("kernel");

/** The folder of its `fs`, `kernel`, `net` and `mm`: 92 MB. */
export const kernelCore = () => unpackKernel("kernel-core", "fs", "kernel", "net", "mm");

/** The GNU Collaborative International Dictionary of English: 40 MB. */
export function dictionary(): string {
  const file = join(debianPackage("dict-gcide"), "usr/share/dictd/gcide.dict.dz");
  return gunzipSync(readFileSync(file)).toString("latin1");
}

/** The King James Bible: 4 MB of prose. */
export function bible(): string {
  const reader = join(debianPackage("bible-kjv"), "usr/bin/bible");
  const data = join(debianPackage("bible-kjv-text"), "usr/lib");
  const args = ["-p", data, "-l80", "Gen1:1-Rev22:21"];
  return execFileSync(reader, args, { encoding: "latin1", maxBuffer: 1 << 24 });
}
