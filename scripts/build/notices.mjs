import { readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";

/** esbuild heads each module of a bundle with a comment that holds its path. */
const bundledPackage = /^\s*\/\/ ((?:.*\/)?node_modules\/(?:@[^/]+\/)?[^/]+)\//gm;

/** Writes the licences of every package whose code is in a bundle, and of ripgrep's package. */
export function buildNotices() {
  const folders = readdirSync("dist")
    .filter((file) => file.endsWith(".js"))
    .flatMap((file) => [...readFileSync(join("dist", file), "utf8").matchAll(bundledPackage)])
    .map((match) => match[1]);
  const notices = [
    "Nearpair includes the software below, and runs ripgrep, by Andrew Gallant, which is offered",
    "under the Unlicense or the MIT licence.",
    ...[...new Set([...folders, "node_modules/@vscode/ripgrep"])].sort().map(noticeOf),
  ];
  writeFileSync("dist/ThirdPartyNotices.txt", notices.join("\n"));
}

function noticeOf(folder) {
  const { name, version, license } = JSON.parse(readFileSync(join(folder, "package.json"), "utf8"));
  const files = readdirSync(folder).filter((file) => /^(licen[cs]e|notice)/i.test(file));
  if (files.length === 0) throw new Error(`${name} is bundled, but has no licence file.`);
  const texts = files.map((file) => readFileSync(join(folder, file), "utf8").trim());
  return `\n${"=".repeat(78)}\n${name} ${version} (${license})\n\n${texts.join("\n\n")}\n`;
}
