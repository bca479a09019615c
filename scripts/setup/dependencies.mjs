// Makes a fresh clone ready. Scripts call this before they import anything from node_modules.
import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { findProgram, npm, run, Unavailable } from "./programs.mjs";

const readJson = (path) => JSON.parse(readFileSync(path, "utf8"));

/** Installs the npm packages unless they are as the lock file has them, and builds dist/. */
export function installAndBuild() {
  const isInstalled = ([folder, { version, optional, devOptional }]) => {
    const manifest = join(folder, "package.json");
    return existsSync(manifest) ? readJson(manifest).version === version : optional || devOptional;
  };
  if (!Object.entries(readJson("package-lock.json").packages).every(isInstalled)) {
    console.log("Installing npm packages…");
    npm(["ci", "--include=dev", "--ignore-scripts"]);
  }
  run(process.execPath, ["scripts/build.mjs"]);
}

/**
 * `programs` maps the names of Debian packages to a function that finds their program. Throws
 * `Unavailable` if any is missing and cannot be installed.
 */
export function installPrograms(programs) {
  const missing = Object.keys(programs)
    .filter((names) => !programs[names]())
    .flatMap((names) => names.split(" "));
  if (missing.length === 0) return;
  const advice = `These programs are needed, and not on PATH: ${missing.join(", ")}.`;
  if (!findProgram("apt-get")) throw new Unavailable(`${advice} Install them and try again.`);

  console.log(`Installing ${missing.join(", ")} with apt-get…`);
  // With no terminal to ask for a password on, sudo gives up at once.
  const sudo = process.getuid() === 0 ? [] : ["sudo", ...(process.stdin.isTTY ? [] : ["-n"])];
  const apt = [...sudo, "env", "DEBIAN_FRONTEND=noninteractive", "apt-get", "-qq"];
  const aptGet = (...args) => run(apt[0], [...apt.slice(1), "-o=DPkg::Lock::Timeout=300", ...args]);
  try {
    aptGet("update");
    aptGet("install", "--yes", "--no-install-recommends", ...missing);
  } catch (error) {
    const cure = `Run: sudo apt-get install ${missing.join(" ")}`;
    throw new Unavailable(`${advice} ${cure}`, { cause: error });
  }
}
