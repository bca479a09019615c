// Opens VS Code with the extension on a folder, or on the sample: `npm start [folder]`.
import { randomBytes } from "node:crypto";
import { mkdirSync, statSync } from "node:fs";
import { join, resolve } from "node:path";
import { packVsix } from "./release/vsix.mjs";
import { installAndBuild } from "./setup/dependencies.mjs";
import { fail, findDesktopCode, run } from "./setup/programs.mjs";

// npm runs scripts in the package's root, wherever the user typed the command.
const [named] = process.argv.slice(2);
const folder = named ? resolve(process.env.INIT_CWD ?? ".", named) : resolve("media/sample");
if (!statSync(folder, { throwIfNoEntry: false })?.isDirectory()) fail(`${folder} is not a folder.`);
installAndBuild();

const code = process.env.NEARPAIR_EDITOR === "code-server" ? undefined : findDesktopCode();
if (code) run(code, ["--new-window", `--extensionDevelopmentPath=${resolve(".")}`, folder]);
else await serve();
const [file, terms] = named ? ["a file", "two terms"] : ["driver/ring.c", "mutex_lock kmalloc"];
console.log(
  `Open ${file}, press F1, run "Nearpair: Find Closest Pair of Terms" and type ${terms}.`,
);

async function serve() {
  const { plainSettings, startCodeServer } = await import("./editor/code-server.mjs");
  const { editorCache } = await import("./editor/install.mjs");
  const home = join(editorCache, "home");
  mkdirSync(home, { recursive: true });
  const password = randomBytes(12).toString("base64url");
  const { origin } = await startCodeServer({
    home,
    password,
    settings: plainSettings,
    vsix: packVsix(home),
    port: Number(process.env.PORT ?? 0),
  });
  console.log(`\nVS Code with Nearpair is running. Ctrl+C stops it.\n`);
  console.log(`  Address:   ${origin}/?${new URLSearchParams({ folder })}`);
  console.log(`  Password:  ${password}\n`);
}
