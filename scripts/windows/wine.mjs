/**
 * Windows' Node on Linux: Debian's Wine, and conda-forge's node.exe. That is enough to test paths,
 * drive letters, case and the recursive watch. It says nothing of Windows' speed, or of its editor.
 */
import { existsSync, mkdirSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import envPaths from "env-paths";
import { installPrograms } from "../setup/dependencies.mjs";
import { findProgram, run, Unavailable } from "../setup/programs.mjs";

const nodeVersion = 22;

/** Installs on first use. Returns the command line that starts Node, and its environment. */
export function installWindowsNode() {
  if (process.platform !== "linux" || process.arch !== "x64") {
    throw new Unavailable("It needs Windows, or Wine on Linux for x64.");
  }
  const home = join(envPaths("nearpair-wine", { suffix: "" }).cache, `node-${nodeVersion}`);
  const [condaPrefix, finished] = ["node", "finished"].map((name) => join(home, name));
  const micromamba = findProgram("micromamba");
  if (!micromamba && !existsSync(finished)) {
    throw new Unavailable("Windows' Node comes from conda-forge, and micromamba is not on PATH.");
  }
  installPrograms({ "wine wine64": () => findProgram("wine") });
  const env = {
    ...process.env,
    WINEPREFIX: join(home, "prefix"),
    WINEDEBUG: "-all",
    // No offer to download .NET or a browser, no entries in the desktop's menu, and no window.
    WINEDLLOVERRIDES: "mscoree,mshtml,winemenubuilder.exe=",
    DISPLAY: undefined,
  };
  if (!existsSync(finished)) {
    console.log(`Installing Windows' Node ${nodeVersion} in ${home} (once)…`);
    rmSync(home, { recursive: true, force: true });
    mkdirSync(home, { recursive: true });
    const source = ["--override-channels", "--channel", "conda-forge", `nodejs=${nodeVersion}`];
    const target = ["--platform", "win-64", "--no-deps", "--prefix", condaPrefix];
    try {
      run(micromamba, ["create", "--quiet", "--yes", ...target, ...source]);
      run("wine", ["wineboot", "--init"], { env, stdio: "ignore" });
      run("wine", ["winecfg", "-v", "win10"], { env, stdio: "ignore" });
    } catch (error) {
      throw new Unavailable(error.message.trim());
    }
    writeFileSync(finished, "");
  }
  return { command: ["wine", join(condaPrefix, "node.exe")], env };
}
