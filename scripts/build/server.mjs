import { chmod } from "node:fs/promises";
import { bundle } from "./bundle.mjs";

export async function buildServer() {
  await bundle({
    entryPoints: {
      cli: "server/cli/main.ts",
      indexer: "server/cli/indexer.ts",
      worker: "server/worker.ts",
    },
  });
  await chmod("dist/cli.js", 0o755);
}
