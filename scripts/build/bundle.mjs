import { build } from "esbuild";
import { kernelsForEsbuild } from "./wasm.mjs";

/** Bundles for Node 20 as CommonJS, unless `options` says otherwise. */
export function bundle(options) {
  return build({
    bundle: true,
    platform: "node",
    target: "node20",
    format: "cjs",
    outdir: "dist",
    plugins: [kernelsForEsbuild],
    logLevel: "warning",
    ...options,
  });
}
