import assert from "node:assert/strict";
import { renameSync, rmSync } from "node:fs";
import { join } from "node:path";
import { test, type TestContext } from "node:test";
import { setTimeout as delay } from "node:timers/promises";
import { fileURLToPath } from "node:url";
import { URI } from "vscode-uri";
import { type ServerOptions, startServer, uriOf } from "../support/lsp";
import { filesNamed, folderWith, query, writeFiles } from "./support";

/** As VS Code spells it: `file:///c%3A/…`, where Neovim has `file:///C:/…`. */
const editorUri = (...parts: string[]) => URI.file(join(...parts)).toString();

async function serverOn(context: TestContext, folder: string, options?: Partial<ServerOptions>) {
  const server = await startServer({
    cacheDir: folderWith(),
    folders: [editorUri(folder)],
    ...options,
  });
  context.after(() => server.kill());
  const found = async (params = {}) => {
    const { results } = await server.search({ query, ...params });
    return results.map(({ uri }) => fileURLToPath(uri).slice(folder.length + 1));
  };
  return { server, found };
}

test("an open document replaces its file, however its URI is spelled", async (context) => {
  const folder = folderWith(filesNamed("Src/Main.c"));
  const { server } = await serverOn(context, folder);
  const name = join(folder, "Src/Main.c");
  for (const uri of [uriOf(name), editorUri(name), editorUri(name.toUpperCase())]) {
    await server.open(uri, "\r\nlock  door");
    const { results, searched } = await server.search({ query });
    const places = results.map((one) => [one.uri, one.matches[0].range.start.line]);
    assert.deepEqual([places, searched.files], [[[uri, 1]], 1]);
    const alone = await server.search({ query, uri: editorUri(name.toLowerCase()) });
    assert.equal(alone.results[0].distance.characters, 2);
    await server.close(uri);
  }
});

test("one folder in two spellings counts once", async (context) => {
  const folder = folderWith(filesNamed("a"));
  const folders = [uriOf(folder), editorUri(folder.toUpperCase())];
  const { found } = await serverOn(context, folder, { folders });
  assert.deepEqual(await found(), ["a"]);
});

test("excludes and Filter Files ignore case, and take backslashes and drives", async (context) => {
  const folder = folderWith(filesNamed("Out/a.js", "Src/B.TS", "Src/c.md", "lib/src/d.ts"));
  const settings = { search: { exclude: { "**/out": true } } };
  const { found } = await serverOn(context, folder, { settings });
  for (const [params, paths] of [
    [{}, ["Src\\B.TS", "Src\\c.md", "lib\\src\\d.ts"]],
    [{ filesToInclude: [".\\src"] }, ["Src\\B.TS", "Src\\c.md"]],
    [{ filesToInclude: [".ts"], filesToExclude: ["LIB\\src"] }, ["Src\\B.TS"]],
    [{ filesToInclude: [join(folder, "Src", "*.md")] }, ["Src\\c.md"]],
    [{ filesToInclude: [join(folder.toUpperCase(), "LIB")] }, ["lib\\src\\d.ts"]],
    [{ include: ["src/*.ts"] }, ["Src\\B.TS"]],
    [{ uri: editorUri(folder, "LIB") }, ["lib\\src\\d.ts"]],
  ]) {
    assert.deepEqual(await found(params), paths, JSON.stringify(params));
  }
});

test("the server hears of changes for itself, a change of case too", async (context) => {
  const folder = folderWith({ "src/a": query, "src/b": "" });
  const at = (path: string) => join(folder, path);
  const { server, found } = await serverOn(context, folder);
  // Wine does nothing when asked to change only the case of a name.
  const changeCase = (from: string, to: string) => {
    renameSync(from, at("between"));
    renameSync(at("between"), to);
  };
  const steps = [
    [() => writeFiles(folder, { "src/b": query }), ["src\\a", "src\\b"]],
    [() => changeCase(at("src/a"), at("src/A")), ["src\\A", "src\\b"]],
    [() => rmSync(at("src/b")), ["src\\A"]],
    [() => renameSync(at("src"), at("Lib")), ["Lib\\A"]],
    [() => writeFiles(folder, { "new/deep/c": query }), ["Lib\\A", "new\\deep\\c"]],
    [() => writeFiles(folder, { ".gitignore": "lib\r\n" }), ["new\\deep\\c"]],
  ];
  await found();
  for (const [change, paths] of steps) {
    await server.settled();
    change();
    // Wine passes events on from another process, a little after the write has returned.
    await delay(100);
    assert.deepEqual(await found(), paths);
  }
});

test("an index outlives a restart, and is rebuilt while two servers have it open", async (context) => {
  const [folder, cacheDir] = [folderWith(filesNamed("A", "Dir/b")), folderWith()];
  const servers = [];
  for (const folders of [[editorUri(folder)], [uriOf(folder)]]) {
    const { server, found } = await serverOn(context, folder, { cacheDir, folders });
    assert.deepEqual(await found(), ["A", "Dir\\b"]);
    assert.equal((await server.settled()).files.indexed, 2);
    servers.push({ server, found });
  }
  await servers[0].server.ask("nearpair/rebuildIndex");
  for (const { server, found } of servers) {
    assert.equal((await server.settled()).files.indexed, 2);
    assert.deepEqual(await found(), ["A", "Dir\\b"]);
  }
});
