// The command line, the servers and their threads. Node compiles all of a bundle before it runs any,
// so whatever a plain search does not use is a bundle of its own, which is required on first use.
import { chmod } from "node:fs/promises";
import { resolve } from "node:path";
import { bundle } from "./bundle.mjs";
import { loadOnUse } from "./lazy.mjs";
import { kernelsForEsbuild } from "./wasm.mjs";

const programs = {
  cli: "server/cli/main.ts",
  indexer: "server/cli/indexer.ts",
  worker: "server/worker.ts",
};

/** Each must be imported only inside a function, and shares no class or state with its importer. */
const loadedOnUse = {
  lsp: "server/lsp/server.ts",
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
}
