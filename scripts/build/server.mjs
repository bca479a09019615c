// The command line, the servers and their threads. Node compiles all of a bundle before it runs any,
// so whatever is large and seldom used is a bundle of its own, which is required on first use.
import { execFileSync } from "node:child_process";
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { chmod } from "node:fs/promises";
import { tmpdir } from "node:os";
import { join, resolve } from "node:path";
import { bundle } from "./bundle.mjs";
import { loadOnUse } from "./lazy.mjs";
import { kernelsForEsbuild } from "./wasm.mjs";

const programs = {
  cli: "server/cli/launch.ts",
  command: "server/cli/main.ts",
  indexer: "server/cli/indexer.ts",
  worker: "server/worker.ts",
};

/** Each must be imported only inside a function, and shares no class or state with its importer. */
const loadedOnUse = {
  mcp: "server/mcp/server.ts",
  encodings: "node_modules/iconv-lite/encodings/index.js",
};

const splitOff = {
  name: "split-off",
  setup(build) {
    build.onResolve({ filter: /^\.\.\// }, ({ path, resolveDir }) => {
      const found = Object.entries(loadedOnUse).find(
        ([, file]) => resolve(file.replace(/(\/index)?\.[jt]s$/, "")) === resolve(resolveDir, path),
      );
      return found && { path: `./${found[0]}.js`, external: true };
    });
  },
};

export async function buildServer() {
  await bundle({
    entryPoints: { ...programs, ...loadedOnUse },
    plugins: [kernelsForEsbuild, splitOff, loadOnUse],
    // A true `import()` would start Node's loader of ES modules, which costs more than a small search.
    supported: { "dynamic-import": false },
  });
  await chmod("dist/cli.js", 0o755);
  saveBytecode();
}

/** V8 compiles a function when it is first called, so the command searches: with no index, then with one. */
function saveBytecode() {
  const scratch = mkdtempSync(join(tmpdir(), "nearpair-build-"));
  const saver = join(scratch, "save.cjs");
  writeFileSync(saver, 'process.on("exit", () => process.mainModule.exports.saveBytecode());');
  const search = ["dist/cli.js", "--cache-dir", scratch, "lock alloc", "media/sample"];
  try {
    for (let run = 0; run < 2; run++)
      execFileSync(process.execPath, ["--require", saver, ...search], { stdio: "ignore" });
  } finally {
    rmSync(scratch, { recursive: true });
  }
}
