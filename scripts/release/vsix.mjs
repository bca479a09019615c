// Packs the extension. It has no native code, so one VSIX serves every platform.
import { cpSync, mkdtempSync, readFileSync, rmSync, statSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join, resolve } from "node:path";
import { run } from "../setup/programs.mjs";

const sizeLimit = 10_000_000;

/**
 * Packs dist/ into `folder`, and returns the file's path. It works on a copy, because vsce refuses
 * a manifest that has `files`.
 */
export function packVsix(folder) {
  const manifest = JSON.parse(readFileSync("package.json", "utf8"));
  const vsix = resolve(folder, `${manifest.name}-${manifest.version}.vsix`);
  const stage = mkdtempSync(join(tmpdir(), "nearpair-vsix-"));
  const write = (name, text) => writeFileSync(join(stage, name), text);
  try {
    for (const path of ["dist", "media", "LICENSE", ".vscodeignore"]) {
      cpSync(path, join(stage, path), { recursive: true });
    }
    // The library is for npm alone.
    rmSync(join(stage, "dist/index.js"), { force: true });
    write("package.json", JSON.stringify(extensionManifest(manifest), null, 2));
    write("README.md", detailsPage(manifest));

    const vsce = [resolve("node_modules/@vscode/vsce/vsce"), "package", "--no-dependencies"];
    const options = ["--allow-missing-repository", "--out", vsix];
    run(process.execPath, [...vsce, ...options], { cwd: stage, stdio: "pipe" });
  } finally {
    rmSync(stage, { recursive: true });
  }
  const { size } = statSync(vsix);
  if (size > sizeLimit) throw new Error(`${vsix} has ${size} bytes; the limit is ${sizeLimit}.`);
  return vsix;
}

function extensionManifest(manifest) {
  const forNpm = /^(files|bin|exports|types|scripts|prettier|dependencies|devDependencies)$/;
  return Object.fromEntries(Object.entries(manifest).filter(([field]) => !forNpm.test(field)));
}

/** The editor's manual, less its links and images, which need an address on the web. */
function detailsPage({ displayName, description }) {
  return readFileSync("docs/editor.md", "utf8")
    .replace(/^# .*/, `# ${displayName}\n\n${description}`)
    .replace(/^!\[.*\n\n/gm, "")
    .replace(/\[([^\]]+)\]\([^)]+\)/g, "$1");
}
