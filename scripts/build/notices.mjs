import { readdirSync, readFileSync, writeFileSync } from "node:fs";
import { basename, join } from "node:path";

/** esbuild heads each module of a bundle with a comment that holds its path. */
const bundledPackage = /^\s*\/\/ ((?:.*\/)?node_modules\/(?:@[^/]+\/)?[^/]+)\//gm;

/** Only its WebAssembly is shipped, so no bundle names it. */
const unbundled = ["node_modules/tree-sitter-c"];

/** The package has only its wrapper's licence. These are the licences of PDFium and its libraries. */
const pdfiumLicences = "scripts/build/pdfium-licences";

/** What a package's WebAssembly was compiled from, where its own licence file does not say. */
const compiledFrom = {
  "@hyzyla/pdfium": () => [
    "Its WebAssembly is PDFium with the libraries below, and Abseil, which is under the Apache 2.0\n" +
      "licence as PDFium gives it. Portions are copyright The FreeType Project (www.freetype.org), and\n" +
      "based in part on the work of the Independent JPEG Group. Its loader is copyright the Emscripten\n" +
      "authors, under the MIT licence above.",
    ...readdirSync(pdfiumLicences).map(
      (file) => `--- ${basename(file, ".txt")} ---\n\n${textOf(pdfiumLicences, file)}`,
    ),
  ],
  "@vscode/tree-sitter-wasm": () => [
    "Its WebAssembly is tree-sitter and its grammars, copyright Max Brunsfeld and the other authors at\n" +
      "https://github.com/tree-sitter, each under the MIT licence above.",
  ],
  "xz-decompress": () => [/Permission is hereby granted[^]*/.exec(textOf(".", "LICENSE"))[0]],
};

/** Writes the licences of every package whose code is shipped. */
export function buildNotices() {
  const folders = readdirSync("dist")
    .filter((file) => file.endsWith(".js"))
    .flatMap((file) => [...readFileSync(join("dist", file), "utf8").matchAll(bundledPackage)])
    .map((match) => match[1]);
  const notices = [...new Set([...folders, ...unbundled])].sort().map(noticeOf);
  writeFileSync(
    "dist/ThirdPartyNotices.txt",
    ["Nearpair includes the software below.", ...notices].join("\n"),
  );
}

function noticeOf(folder) {
  const read = (file) => textOf(folder, file);
  const { name, version, license, main } = JSON.parse(read("package.json"));
  const texts = readdirSync(folder)
    .filter((file) => /^(licen[cs]e|notice)/i.test(file))
    .map(read);
  // A package with no licence file has its notice at the top of its code.
  if (texts.length === 0) texts.push(/^\/\*![^]*?\*\//.exec(read(main))?.[0]);
  if (!texts[0]) throw new Error(`${name} is bundled, but has no licence text.`);
  if (name in compiledFrom) texts.push(...compiledFrom[name]());
  return `\n${"=".repeat(78)}\n${name} ${version} (${license})\n\n${texts.join("\n\n")}\n`;
}

function textOf(folder, file) {
  return readFileSync(join(folder, file), "utf8").trim();
}
