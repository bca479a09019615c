import { build } from "esbuild";

/** Bundles for Node 20 as CommonJS, unless `options` says otherwise. */
export function bundle(options) {
  return build({
    bundle: true,
    platform: "node",
    target: "node20",
    format: "cjs",
    outdir: "dist",
    loader: { ".wasm": "binary" },
    logLevel: "warning",
    ...options,
  });
}
