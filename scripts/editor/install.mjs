/**
 * Installs code-server, a real VS Code that runs in a browser, from the npm registry.
 *
 * Each code-server is made for one major version of Node. Where there is micromamba, the newest
 * runs on conda-forge's Node. Elsewhere the running Node gets the newest that was made for it,
 * which may be an older VS Code.
 */
import { existsSync, rmSync, writeFileSync } from "node:fs";
import { delimiter, dirname, join } from "node:path";
import envPaths from "env-paths";
import { fail, findProgram, npm, run } from "../setup/programs.mjs";
import { unpack } from "../setup/unpack.mjs";

/** Newest first, each with the major version of Node that it was made for. */
const releases = [
  { version: "4.139.1", node: 24 },
  { version: "4.117.0", node: 22 },
  { version: "4.100.3", node: 20 },
];

const runningNode = Number.parseInt(process.versions.node);
const micromamba = runningNode === releases[0].node ? undefined : findProgram("micromamba");
const release = micromamba ? releases[0] : releases.find(({ node }) => node <= runningNode);

export const editorCache = envPaths("nearpair-editor", { suffix: "" }).cache;
export const codeServerName = `code-server ${release.version}`;

/** Installs on first use, and returns the command line that starts code-server. */
export function installCodeServer() {
  if (process.platform === "win32") {
    fail('code-server does not run on Windows. Install VS Code and put "code" on PATH.');
  }
  // The logger is compiled for one Node, so each Node has an installation of its own.
  const nodeName = micromamba ? "conda-forge" : `node-${runningNode}`;
  const home = join(editorCache, `code-server-${release.version}-${nodeName}`);
  const [condaPrefix, codeServer, finished] = ["node", "code-server", "finished"].map((name) =>
    join(home, name),
  );
  const node = micromamba ? join(condaPrefix, "bin/node") : process.execPath;
  if (!existsSync(finished)) {
    console.log(`Installing ${codeServerName} in ${home} (once, about 800 MB)…`);
    rmSync(home, { recursive: true, force: true });
    if (micromamba) {
      const source = ["--override-channels", "--channel", "conda-forge", `nodejs=${release.node}`];
      run(micromamba, ["create", "--quiet", "--yes", "--prefix", condaPrefix, ...source]);
    }
    unpack(`code-server@${release.version}`, codeServer);
    for (const part of [".", "lib/vscode", "lib/vscode/extensions"]) {
      npm(["install", "--omit=dev", "--ignore-scripts"], { cwd: join(codeServer, part) });
    }
    compileLogger(node, codeServer);
    writeFileSync(finished, "");
  }
  return [node, codeServer];
}

function compileLogger(node, codeServer) {
  const prefix = dirname(dirname(node));
  const env = { ...process.env, PATH: dirname(node) + delimiter + process.env.PATH, JOBS: "max" };
  // Without headers beside this Node, node-gyp fetches them.
  if (existsSync(join(prefix, "include/node"))) env.npm_config_nodedir = prefix;
  // conda-forge's Node keeps libuv and its other libraries beside it, and not inside it.
  if (micromamba) {
    env.CPATH = join(prefix, "include");
    env.LIBRARY_PATH = join(prefix, "lib");
  }
  try {
    npm(["rebuild", "@vscode/spdlog", "@vscode/native-watchdog", "native-watchdog"], {
      cwd: join(codeServer, "lib/vscode"),
      env,
      stdio: "pipe",
    });
  } catch {
    console.warn("VS Code's logger did not compile (it needs C++), so its logs will be empty.");
  }
}
