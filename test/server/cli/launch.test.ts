import { cpSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { expect, test } from "vitest";
import { cli } from "../../support/lsp";
import { folderWith, nearpair } from "../../support/scratch";

const report = `process.on("exit", () =>
  console.error(process.mainModule.exports.script.cachedDataRejected === false ? "bytecode" : "source"));`;

/** Searches with a copy of the command that `alter` has changed. */
async function searchAfter(alter, preload = "") {
  const cwd = folderWith({ "a.txt": "lock the door", "report.cjs": preload + report });
  for (const name of ["cli.js", "command.js", "command.bytecode", "wasm"])
    cpSync(join(dirname(cli), name), join(cwd, name), { recursive: true });
  alter(cwd);
  const command = [process.execPath, "--require", "./report.cjs", "cli.js"];
  const { lines, stderr } = await nearpair(["lock door", "a.txt"], { cwd, command });
  expect(lines).toEqual(["a.txt:1:1: [5 characters] lock the door"]);
  return stderr.trim();
}

const editing = (name, edit) => (folder) =>
  writeFileSync(join(folder, name), edit(readFileSync(join(folder, name))));

test("the command starts from its bytecode", async () => {
  expect(await searchAfter(() => undefined)).toBe("bytecode");
});

test.each([
  ["is missing", (folder) => rmSync(join(folder, "command.bytecode"))],
  ["is empty", editing("command.bytecode", () => "")],
  ["is damaged", editing("command.bytecode", (bytes) => bytes.fill(0, bytes.length >> 1))],
  [
    "is of another source of the same length",
    editing("command.js", (bytes) => bytes.fill(" ", bytes.length - 1)),
  ],
])("bytecode that %s is not used", async (_, alter) => {
  expect(await searchAfter(alter)).toBe("source");
});

test("bytecode from another processor is not used", async () => {
  const elsewhere = 'Object.defineProperty(process, "arch", { value: "other" });';
  expect(await searchAfter(() => undefined, elsewhere)).toBe("source");
});
