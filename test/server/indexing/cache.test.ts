import {
  readdirSync,
  readFileSync,
  rmSync,
  statSync,
  truncateSync,
  utimesSync,
  watch,
} from "node:fs";
import { writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { expect, test } from "vitest";
import { pruneCache } from "../../../server/indexing/cache";
import { randomText } from "../../support/generate";
import { cli } from "../../support/lsp";
import { seeded } from "../../support/random";
import { folderWith, nearpair, serverOn, summary, writeFiles } from "../../support/scratch";
import { expectedIn } from "../../support/twin";

const params = { query: "unlock bab c1", limit: 30 };

function corpus(files: number, words: number) {
  const random = seeded(files);
  const texts = Array.from({ length: files }, (_, at) => [`f${at}`, randomText(random, words)]);
  return { folder: folderWith(Object.fromEntries(texts)), expected: expectedIn(texts, params) };
}

function filesIn(cacheDir: string) {
  return readdirSync(cacheDir, { recursive: true, withFileTypes: true })
    .filter((entry) => entry.isFile())
    .map((entry) => join(entry.parentPath, entry.name));
}

/** Starts a server, checks its answer before and after it has indexed, and says what it restored. */
async function restart({ folder, expected }, cacheDir: string) {
  const server = await serverOn([folder], { cacheDir });
  await server.ask("nearpair/cancelIndexing");
  expect(summary(await server.search(params), folder)).toEqual(expected);
  const { indexed } = (await server.settled()).files;
  await server.kill();

  const builder = await serverOn([folder], { cacheDir });
  await builder.search(params);
  const { files } = await builder.settled();
  expect(files.indexed).toBe(files.total);
  expect(summary(await builder.search(params), folder)).toEqual(expected);
  await builder.stop();
  return indexed;
}

test("a restart reuses the private cache for every file that has not changed", async () => {
  const workspace = corpus(20, 100);
  const cacheDir = join(folderWith(), "cache");
  expect(await restart(workspace, cacheDir)).toBe(0);
  const [segment] = filesIn(cacheDir);
  const modes = [cacheDir, dirname(segment), segment].map((path) => statSync(path).mode & 0o777);
  expect(modes).toEqual([0o700, 0o700, 0o600]);
  writeFiles(workspace.folder, { f3: readFileSync(join(workspace.folder, "f3")), extra: "" });
  expect(await restart(workspace, cacheDir)).toBe(19);
  expect(await restart(workspace, cacheDir)).toBe(21);
});

test("prepare opens the stored index, builds none, and hides no later change", async () => {
  const workspace = corpus(20, 100);
  const cacheDir = folderWith();
  await restart(workspace, cacheDir);
  writeFiles(workspace.folder, { extra: "" });
  const server = await serverOn([workspace.folder], { cacheDir });
  await server.ask("nearpair/prepare");
  expect((await server.settled()).files).toMatchObject({ indexed: 20, total: 21 });
  writeFiles(workspace.folder, { f3: "heron otter" });
  expect((await server.search({ query: "heron otter" })).results).toHaveLength(1);
});

test("a damaged cache is rebuilt", async () => {
  const workspace = corpus(20, 100);
  const cacheDir = folderWith();
  await restart(workspace, cacheDir);
  for (const path of filesIn(cacheDir)) {
    const bytes = readFileSync(path);
    writeFileSync(path, bytes.fill(7, bytes.length - 100, bytes.length - 90));
  }
  expect(await restart(workspace, cacheDir)).toBe(0);
  expect(await restart(workspace, cacheDir)).toBe(20);
});

test("a segment that is damaged or deleted while a server uses it costs only time", async () => {
  const { folder, expected } = corpus(40, 3000);
  for (const harm of [
    (path) => writeFileSync(path, readFileSync(path).fill(7)),
    truncateSync,
    rmSync,
  ]) {
    const cacheDir = folderWith();
    const server = await serverOn([folder], { cacheDir });
    await server.search(params);
    await server.settled();
    for (const path of filesIn(cacheDir)) harm(path);
    for (let round = 0; round < 2; round++) {
      expect(summary(await server.search(params), folder)).toEqual(expected);
      expect((await server.settled()).files.indexed).toBe(40);
    }
  }
});

test("many saves leave few segments, and every answer right", async () => {
  const random = seeded(9);
  const texts = new Map(Array.from({ length: 20 }, (_, at) => [`f${at}`, randomText(random, 400)]));
  const [folder, cacheDir] = [folderWith(Object.fromEntries(texts)), folderWith()];
  const server = await serverOn([folder], { cacheDir });
  for (let save = 0; save < 8; save++) {
    const path = `f${random.below(25)}`;
    writeFiles(folder, { [path]: texts.set(path, randomText(random, 400)).get(path) });
    expect(summary(await server.search(params), folder)).toEqual(expectedIn(texts, params));
    expect((await server.settled()).files.indexed).toBe(texts.size);
    expect(summary(await server.search(params), folder)).toEqual(expectedIn(texts, params));
  }
  expect(filesIn(cacheDir)).toHaveLength(1);
});

test("a kill in mid-write costs only time", async () => {
  const workspace = corpus(40, 20_000);
  const cacheDir = folderWith();
  await restart(workspace, cacheDir);
  const server = await serverOn([workspace.folder], { cacheDir });
  const killed = new Promise((resolve) => {
    const watcher = watch(dirname(filesIn(cacheDir)[0]), (_, name) => {
      if (!name?.endsWith(".draft")) return;
      resolve(server.kill());
      watcher.close();
    });
  });
  await server.ask("nearpair/rebuildIndex");
  await killed;
  await restart(workspace, cacheDir);
  expect(await restart(workspace, cacheDir)).toBe(40);
});

test("two servers can share one cache", async () => {
  const workspace = corpus(30, 2000);
  const cacheDir = folderWith();
  await Promise.all([restart(workspace, cacheDir), restart(workspace, cacheDir)]);
  expect(await restart(workspace, cacheDir)).toBe(30);
});

test("a cache that cannot be made, or a disk that fills up, costs only time", async () => {
  const workspace = corpus(20, 2000);
  const blocked = join(folderWith({ file: "" }), "file", "cache");
  const server = await serverOn([workspace.folder], { cacheDir: blocked });
  for (let round = 0; round < 2; round++) {
    expect(summary(await server.search(params), workspace.folder)).toEqual(workspace.expected);
    expect((await server.settled()).files.indexed).toBe(0);
  }

  const cacheDir = folderWith();
  const command = ["sh", "-c", 'ulimit -f 4; exec "$@"', "sh", process.execPath, cli];
  const run = await nearpair(["--cache-dir", cacheDir, params.query, workspace.folder], {
    command,
  });
  expect([run.status, run.stderr, filesIn(cacheDir)]).toEqual([0, "", []]);
});

test("a cache inside the workspace is not searched", async () => {
  const workspace = corpus(5, 100);
  const cacheDir = join(workspace.folder, "cache");
  await restart(workspace, cacheDir);
  expect(await restart(workspace, cacheDir)).toBe(5);
});

test("pruning drops the least recently used indexes and old drafts, and nothing of the user's", async () => {
  const index = (digit: string) => `index-${digit.repeat(40)}`;
  const segment = `${"0".repeat(40)}.segment`;
  const draft = (digit: string) => `${index("1")}/${digit.repeat(36)}.draft`;
  const kept = [`${index("1")}/${segment}`, draft("a"), `${index("2")}/notes`, `mine/${segment}`];
  const dropped = [`${index("2")}/${segment}`, draft("b")];
  const content = "x".repeat(100);
  const cacheDir = folderWith(Object.fromEntries([...kept, ...dropped].map((at) => [at, content])));
  for (const path of [index("2"), draft("b")]) utimesSync(join(cacheDir, path), 0, 0);
  await pruneCache(cacheDir, 150);
  expect(filesIn(cacheDir).sort()).toEqual(kept.map((path) => join(cacheDir, path)).sort());
});
