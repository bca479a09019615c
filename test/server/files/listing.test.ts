// Which files a workspace has.
import { execFileSync } from "node:child_process";
import { rmSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { type Server, uriOf } from "../../support/lsp";
import { folderWith, pathsOf, serverOn, writeFiles } from "../../support/scratch";

const query = "lock door";
const filesNamed = (...paths: string[]) => Object.fromEntries(paths.map((path) => [path, query]));
const found = async (server: Server, folder: string, params = {}) =>
  pathsOf(await server.search({ query, ...params }), folder);

test("ignore files count, and hidden files are searched but .git is not", async () => {
  const parent = folderWith({
    ".gitignore": "*.log",
    "root/.gitignore": "build/",
    "root/sub/.ignore": "secret",
  });
  const folder = writeFiles(
    join(parent, "root"),
    filesNamed(".git/config", ".hidden", "a", "a.log", "build/b", "sub/secret"),
  );
  const server = await serverOn([folder], { settings: {} });
  expect(await found(server, folder)).toEqual([".hidden", "a", "a.log"]);
  expect(await found(server, folder, { uri: uriOf(join(folder, "build")) })).toEqual(["build/b"]);

  writeFiles(folder, { ".gitignore": ".hidden" });
  expect(await found(server, folder)).toEqual(["a", "a.log", "build/b"]);

  await server.configure({ search: { useParentIgnoreFiles: true } });
  expect(await found(server, folder)).toEqual(["a", "build/b"]);

  await server.configure({ search: { useIgnoreFiles: false } });
  expect(await found(server, folder)).toEqual([".hidden", "a", "a.log", "build/b", "sub/secret"]);
});

test("a home kept in Git, with * ignored, hides nothing from the editor", async () => {
  const home = folderWith({ ".git/HEAD": "", ".gitignore": "*", "notes/a": query });
  const folder = join(home, "notes");
  const server = await serverOn([folder], { settings: { search: { useIgnoreFiles: true } } });
  expect(await found(server, folder)).toEqual(["a"]);
});

test("files.exclude and search.exclude mean what they mean in VS Code", async () => {
  const folder = folderWith(
    filesNamed("a.js", "a.ts", "b.js", "out/x", "sub/out/x", "sub/tmp/x", "kept/x"),
  );
  const settings = {
    files: { exclude: { out: true, kept: true, "**/*.js": { when: "$(basename).ts" } } },
    search: { exclude: { "**/tmp": true, kept: false } },
  };
  const server = await serverOn([folder], { settings });
  await server.open(uriOf(join(folder, "out/x")), query);
  expect(await found(server, folder)).toEqual(["a.ts", "b.js", "kept/x", "sub/out/x"]);
});

test("a request's globs and folder narrow it", async () => {
  const folder = folderWith(filesNamed("a.c", "a.h", "lib/b.c", "lib/test/c.c", "lib2/d.c"));
  const server = await serverOn([folder]);
  for (const [params, paths] of [
    [{ include: ["*.h"] }, ["a.h"]],
    [{ include: ["lib"], exclude: ["test"] }, ["lib/b.c"]],
    [{ include: ["./*.{c,h}"] }, ["a.c", "a.h"]],
    [{ uri: uriOf(join(folder, "lib")) }, ["lib/b.c", "lib/test/c.c"]],
  ]) {
    expect(await found(server, folder, params)).toEqual(paths);
  }
});

test("overlapping roots count once, and folders can come and go", async () => {
  const folder = folderWith(filesNamed("one/a", "one/inner/b", "two/c"));
  const [one, inner, two] = ["one", "one/inner", "two"].map((path) => join(folder, path));
  const server = await serverOn([one, inner, one]);
  expect(await found(server, folder)).toEqual(["one/a", "one/inner/b"]);
  await server.notify("workspace/didChangeWorkspaceFolders", {
    event: { added: [{ uri: uriOf(two), name: "" }], removed: [{ uri: uriOf(one), name: "" }] },
  });
  expect(await found(server, folder)).toEqual(["one/inner/b", "two/c"]);
});

test("link loops end, and binaries, FIFOs and dangling links are passed over", async () => {
  const folder = folderWith({ "sub/a": query, binary: `${query}\0\x01`, empty: "" });
  symlinkSync(folder, join(folder, "sub/loop"));
  symlinkSync("nowhere", join(folder, "dangling"));
  execFileSync("mkfifo", [join(folder, "fifo")]);
  const server = await serverOn([folder], { settings: { search: { followSymlinks: true } } });
  for (let round = 0; round < 2; round++) {
    const answer = await server.search({ query });
    expect([pathsOf(answer, folder), answer.skipped]).toEqual([["sub/a"], []]);
    await server.settled();
  }
  const { skipped } = await server.search({ query, uri: uriOf(join(folder, "fifo")) });
  expect(skipped).toMatchObject([{ reason: "it is not a regular file" }]);
});

test("a folder that cannot be listed is reported, and is an error if there is no other", async () => {
  const [folder, gone] = [folderWith({ a: query }), join(folderWith(), "gone")];
  const server = await serverOn([folder, gone]);
  expect(await server.search({ query })).toMatchObject({
    results: [{ uri: uriOf(join(folder, "a")) }],
    skipped: [{ uri: uriOf(gone), reason: "no such file or directory" }],
    searched: { files: 1, unreadable: 1 },
  });
  rmSync(folder, { recursive: true });
  await expect(server.search({ query })).rejects.toThrow(
    `Cannot list ${folder}: no such file or directory.`,
  );
  writeFiles(gone, { b: query });
  expect(await found(server, gone)).toEqual(["b"]);
});

test("odd names are found, scanned and indexed alike", async () => {
  const names = ["#1", "$(x)", "%20", "-rf", "a b", "e\u0301", "new\nline", "q?[*]", "é", "北"];
  const folder = folderWith(filesNamed(...names));
  const server = await serverOn([folder]);
  expect(await found(server, folder)).toEqual(names);
  expect((await server.settled()).files.indexed).toBe(names.length);
  expect(await found(server, folder)).toEqual(names);
  for (const name of names) {
    expect(await found(server, folder, { uri: uriOf(join(folder, name)) })).toEqual([name]);
  }
});

test("a workspace's settings cannot run a program or move the cache", async () => {
  const outside = folderWith();
  const folder = folderWith({ a: query });
  const hostile = { [`--pre=touch ${outside}/ran`]: true, [`$(touch ${outside}/ran)`]: true };
  const settings = {
    nearpair: { cacheDir: outside, epsilon: "much" },
    files: { exclude: hostile, encoding: "../../x" },
    search: { exclude: 7, ripgrep: { path: "touch" } },
  };
  const server = await serverOn([folder], { settings });
  expect(await found(server, folder)).toEqual(["a"]);
  await server.settled();
  expect(execFileSync("find", [outside, folder, "-type", "f"]).toString()).toBe(`${folder}/a\n`);
  const warnings = server.heard.filter(({ method }) => method === "window/showMessage");
  expect(JSON.stringify(warnings)).toMatch(/files\.encoding.*nearpair\.epsilon/);
});
