import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";

/** esbuild heads each module of a bundle with a comment that holds its path. */
const bundledPackage = /^\s*\/\/ ((?:.*\/)?node_modules\/(?:@[^/]+\/)?[^/]+)\//gm;

/** The licences of every package whose code is in `bundles`, and of ripgrep's package. */
export function thirdPartyNotices(bundles, ripgrepFolder) {
  const folders = bundles.flatMap((bundle) =>
    [...readFileSync(bundle, "utf8").matchAll(bundledPackage)].map((match) => match[1]),
  );
  return [
    "Nearpair includes the software below. dist/bin/rg is ripgrep, by Andrew Gallant, which is",
    "offered under the Unlicense or the MIT licence.",
    ...[...new Set(folders)].sort().map(noticeOf),
    noticeOf(ripgrepFolder),
  ].join("\n");
}

function noticeOf(folder) {
  const { name, version, license } = JSON.parse(readFileSync(join(folder, "package.json"), "utf8"));
  const files = readdirSync(folder).filter((file) => /^(licen[cs]e|notice)/i.test(file));
  if (files.length === 0) throw new Error(`${name} is bundled, but has no licence file.`);
  const texts = files.map((file) => readFileSync(join(folder, file), "utf8").trim());
  return `\n${"=".repeat(78)}\n${name} ${version} (${license})\n\n${texts.join("\n\n")}\n`;
}
