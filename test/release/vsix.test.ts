// What a VSIX holds. The screen tests install one and use it.
import { mkdtempSync, readFileSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { afterAll, expect, test } from "vitest";
import { packageExtension } from "../../scripts/release/vsix.mjs";

const folder = mkdtempSync(join(tmpdir(), "nearpair-release-"));
afterAll(() => rmSync(folder, { recursive: true }));

/** The Unix mode of each file under `extension/`, from the zip's central directory. */
function modesIn(zip) {
  const end = zip.lastIndexOf("PK\x05\x06");
  const modes = {};
  for (let at = zip.readUInt32LE(end + 16); at < end;) {
    const [name, extra, comment] = [28, 30, 32].map((field) => zip.readUInt16LE(at + field));
    const path = zip.toString("utf8", at + 46, at + 46 + name);
    if (path.startsWith("extension/")) modes[path.slice(10)] = zip.readUInt16LE(at + 40);
    at += 46 + name + extra + comment;
  }
  return modes;
}

test.each([
  ["linux-x64", "dist/bin/rg"],
  ["win32-arm64", "dist/bin/rg.exe"],
])("the VSIX for %s is under 5 MB and holds only what runs", (target, ripgrep) => {
  const zip = readFileSync(packageExtension(target, folder));
  const modes = modesIn(zip);
  expect(zip.length).toBeLessThan(5e6);
  expect(modes[ripgrep] & 0o111).toBe(0o111);
  expect(
    Object.keys(modes)
      .filter((path) => !path.startsWith("media/walkthrough/"))
      .sort(),
  ).toEqual([
    "LICENSE.txt",
    "dist/ThirdPartyNotices.txt",
    ripgrep,
    "dist/cli.js",
    "dist/extension.js",
    "dist/map/main.js",
    "dist/map/style.css",
    "dist/worker.js",
    "media/activity-bar.svg",
    "media/icon.png",
    "package.json",
    "readme.md",
  ]);
});
