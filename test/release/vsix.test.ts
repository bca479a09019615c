// What a VSIX holds. The screen tests install one and use it.
import { mkdtempSync, readFileSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { unzipSync } from "fflate";
import { afterAll, expect, test } from "vitest";
import { packVsix } from "../../scripts/release/vsix.mjs";

const folder = mkdtempSync(join(tmpdir(), "nearpair-release-"));
afterAll(() => rmSync(folder, { recursive: true }));

test("the VSIX is under 10 MB, holds only what runs, and has the licence of each library", () => {
  const zip = readFileSync(packVsix(folder));
  const files = unzipSync(zip);
  const paths = Object.keys(files).flatMap((path) => /^extension\/(.*)/.exec(path)?.[1] ?? []);
  expect(zip.length).toBeLessThan(10e6);
  const bundles = [
    "cli",
    "command",
    "encodings",
    "extension",
    "indexer",
    "mcp",
    "parser",
    "unpacker",
    "worker",
  ];
  const pages = ["home", "map"].flatMap((page) => [
    `dist/${page}/main.js`,
    `dist/${page}/style.css`,
  ]);
  expect(new Set(paths.filter((path) => !/^media\/walkthrough\/|\.wasm$/.test(path)))).toEqual(
    new Set([
      ...bundles.map((name) => `dist/${name}.js`),
      ...pages,
      ...["LICENSE.txt", "dist/ThirdPartyNotices.txt", "media/activity-bar.svg", "media/icon.png"],
      ...["package.json", "readme.md"],
    ]),
  );
  expect(paths.filter((path) => path.endsWith(".wasm"))).toHaveLength(15);
  const notices = Buffer.from(files["extension/dist/ThirdPartyNotices.txt"]).toString();
  for (const name of [
    "@hyzyla/pdfium",
    "@vscode/tree-sitter-wasm",
    "tree-sitter-c",
    "zstddec",
    "xz-decompress",
    "@eslint-community/regexpp",
  ]) {
    expect(notices).toContain(`\n${name} `);
  }
  for (const holder of ["The PDFium Authors", "David Turner", "Marti Maria Saguer"]) {
    expect(notices).toContain(holder);
  }
});
