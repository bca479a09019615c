// Installs the package into a project outside the checkout, in both ways that it can be had.
import { execFile } from "node:child_process";
import {
  cpSync,
  existsSync,
  mkdirSync,
  mkdtempSync,
  readdirSync,
  rmSync,
  symlinkSync,
  writeFileSync,
} from "node:fs";
import { tmpdir } from "node:os";
import { join, resolve } from "node:path";
import { pathToFileURL } from "node:url";
import { promisify } from "node:util";
import { afterAll, beforeAll, describe, expect, test } from "vitest";

const installTime = 900_000;
const home = mkdtempSync(join(tmpdir(), "nearpair-release-"));
afterAll(() => rmSync(home, { recursive: true }));

async function run(cwd, program, ...args) {
  return (await promisify(execFile)(program, args, { cwd })).stdout;
}

/** The source as a clone would have it. Packing builds, which other tests' dist/ must not see. */
async function copyOfSource(name) {
  const copy = join(home, name);
  const listing = await run(".", "git", "ls-files", "-z", "-co", "--exclude-standard");
  for (const path of listing.split("\0").filter(existsSync)) cpSync(path, join(copy, path));
  return copy;
}

async function tarball() {
  const copy = await copyOfSource("packed");
  symlinkSync(resolve("node_modules"), join(copy, "node_modules"));
  await run(copy, "npm", "pack");
  return join(
    copy,
    readdirSync(copy).find((file) => file.endsWith(".tgz")),
  );
}

async function gitUrl() {
  const copy = await copyOfSource("repository");
  const author = ["-c", "user.name=test", "-c", "user.email=", "-c", "commit.gpgsign=false"];
  await run(copy, "git", "init");
  await run(copy, "git", "add", "--all");
  await run(copy, "git", ...author, "commit", "--no-verify", "--message=All files");
  return `git+${pathToFileURL(copy).href}`;
}

describe.each([
  ["a tarball", tarball],
  ["a git URL", gitUrl],
])("installed from %s", (name, makeSpecifier) => {
  const project = join(home, `project with ${name}`);
  const write = (path, text) => writeFileSync(join(project, path), text);

  beforeAll(async () => {
    mkdirSync(join(project, "notes"), { recursive: true });
    write("package.json", "{}");
    await run(project, "npm", "install", "--prefer-offline", await makeSpecifier());
  }, installTime);

  test("the command searches a folder", async () => {
    write("notes/far.txt", "lock the big door\n");
    write("notes/near.txt", "\ndoor, lock\n");
    const command = join(project, "node_modules/.bin/nearpair");
    const output = await run(project, command, "--json", "--no-cache", "lock door", "notes");
    const results = output.trim().split("\n").map(JSON.parse);
    expect(results.map(({ path, distance }) => [path, distance.characters])).toEqual([
      ["notes/near.txt", 2],
      ["notes/far.txt", 9],
    ]);
  });

  test("it knows functions, and reads a PDF", async () => {
    const command = join(project, "node_modules/.bin/nearpair");
    const find = (query, path) =>
      run(project, command, "--no-cache", query, resolve("media/sample", path));
    expect(
      await find("mutex_lock( NOT BEFORE/function mutex_unlock(", "driver/stream.c"),
    ).toContain("[in stream_pause]");
    expect(await find("deposit NEAR/sentence days", "documents/lease.pdf")).toContain(":page 2:");
  });

  test.each([
    ["use.cjs", 'const { SnippetIndex } = require("nearpair");'],
    ["use.mjs", 'import { SnippetIndex } from "nearpair";'],
  ])("the library loads in %s", async (file, load) => {
    const pair = 'new SnippetIndex("lock the door").closest("lock", "door")';
    write(file, `${load} console.log(JSON.stringify(${pair}));`);
    const output = await run(project, process.execPath, file);
    expect(JSON.parse(output)).toEqual({ distance: 9, a: 0, b: 9 });
  });

  test("the library has its types", async () => {
    const source = [
      'import { searchText, SnippetIndex } from "nearpair";',
      'export const words: number | undefined = searchText("a b", "a b")[0].distance?.words;',
      'export const distance: number | undefined = new SnippetIndex("a b").closest("a", "b")?.distance;',
      "// @ts-expect-error The text is a string.",
      "new SnippetIndex(5);",
    ];
    write("use.mts", source.join("\n"));
    const tsc = [resolve("node_modules/typescript/bin/tsc"), "--strict", "--noEmit"];
    const checking = run(project, process.execPath, ...tsc, "--module", "nodenext", "use.mts");
    expect(await checking.catch((error) => error.stdout || error.message)).toBe("");
  });

  test("it holds what runs, its manuals and its licences", () => {
    const list = (path) => readdirSync(join(project, "node_modules/nearpair", path)).sort();
    expect(list(".")).toEqual(["LICENSE", "README.md", "dist", "docs", "package.json"]);
    expect(list("dist")).toEqual(
      expect.arrayContaining(["ThirdPartyNotices.txt", "cli.js", "index.js", "worker.js"]),
    );
  });
});
