import { bundle } from "./bundle.mjs";

export async function buildLibrary() {
  await bundle({ entryPoints: ["src/index.ts"] });
}
