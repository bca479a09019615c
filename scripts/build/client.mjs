import { bundle } from "./bundle.mjs";

export async function buildClient() {
  await bundle({ entryPoints: ["client/extension.ts"], external: ["vscode"], sourcemap: true });
  for (const page of ["home", "map"]) {
    await bundle({
      entryPoints: [`client/${page}/page/main.ts`, `client/${page}/page/style.css`],
      outdir: `dist/${page}`,
      platform: "browser",
      format: "iife",
      // The Chromium of the oldest VS Code that the manifest allows.
      target: "chrome122",
    });
  }
}
