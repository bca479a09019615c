import { bundle } from "./bundle.mjs";

export async function buildClient() {
  await bundle({ entryPoints: ["client/extension.ts"], external: ["vscode"] });
}
