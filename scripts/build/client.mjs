import { bundle } from "./bundle.mjs";

export async function buildClient() {
  await bundle({ entryPoints: ["client/extension.ts"], external: ["vscode"], sourcemap: true });
  await bundle({
    entryPoints: ["client/map/page/main.ts", "client/map/page/style.css"],
    outdir: "dist/map",
    platform: "browser",
    format: "iife",
    // The Chromium of the oldest VS Code that the manifest allows.
    target: "chrome122",
  });
}
