import {
  chmodSync,
  cpSync,
  existsSync,
  mkdtempSync,
  readFileSync,
  rmSync,
  statSync,
  writeFileSync,
} from "node:fs";
import { tmpdir } from "node:os";
import { join, resolve } from "node:path";
import { run } from "../setup/programs.mjs";
import { unpack } from "../setup/unpack.mjs";

/** Each of the Marketplace's platforms, and the build of ripgrep that runs on it. */
export const targets = {
  "linux-x64": "linux-x64",
  "linux-arm64": "linux-arm64",
  "linux-armhf": "linux-arm",
  "alpine-x64": "linux-x64",
  "alpine-arm64": "linux-arm64",
  "darwin-x64": "darwin-x64",
  "darwin-arm64": "darwin-arm64",
  "win32-x64": "win32-x64",
  "win32-arm64": "win32-arm64",
};
export const ownTarget = `${process.platform}-${process.arch === "arm" ? "armhf" : process.arch}`;

const sizeLimit = 10_000_000;
const readJson = (path) => JSON.parse(readFileSync(path, "utf8"));

/**
 * Packs dist/ for one platform into `folder`, and returns the file's path. It works on a copy,
 * because each platform needs its own ripgrep, and vsce refuses a manifest that has `files`.
 */
export function packageExtension(target, folder) {
  const manifest = readJson("package.json");
  const vsix = resolve(folder, `${manifest.name}-${target}-${manifest.version}.vsix`);
  const stage = mkdtempSync(join(tmpdir(), "nearpair-vsix-"));
  const write = (name, text) => writeFileSync(join(stage, name), text);
  try {
    for (const path of ["dist", "media", "LICENSE", ".vscodeignore"]) {
      cpSync(path, join(stage, path), { recursive: true });
    }
    // The library is for npm alone.
    rmSync(join(stage, "dist/index.js"));
    const ripgrep = ripgrepPackage(targets[target], stage);
    const binary = target.startsWith("win32") ? "bin/rg.exe" : "bin/rg";
    cpSync(join(ripgrep, binary), join(stage, "dist", binary));
    chmodSync(join(stage, "dist", binary), 0o755);
    write("package.json", JSON.stringify(extensionManifest(manifest), null, 2));
    write("README.md", detailsPage(manifest));

    const vsce = [resolve("node_modules/@vscode/vsce/vsce"), "package", "--no-dependencies"];
    const options = ["--allow-missing-repository", "--target", target, "--out", vsix];
    run(process.execPath, [...vsce, ...options], { cwd: stage, stdio: "pipe" });
  } finally {
    rmSync(stage, { recursive: true });
  }
  const { size } = statSync(vsix);
  if (size >= sizeLimit) throw new Error(`${vsix} has ${size} bytes; the limit is ${sizeLimit}.`);
  return vsix;
}

/** npm installs only this platform's package. Another's is fetched, at the same version. */
function ripgrepPackage(platform, stage) {
  const name = `@vscode/ripgrep-${platform}`;
  if (existsSync(join("node_modules", name))) return join("node_modules", name);
  const { version } = readJson("node_modules/@vscode/ripgrep/package.json");
  unpack(`${name}@${version}`, join(stage, "ripgrep"));
  return join(stage, "ripgrep");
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
