import { mkdirSync, readdirSync, renameSync, rmSync, statSync, utimesSync } from "node:fs";
import { join } from "node:path";
import { setTimeout as delay } from "node:timers/promises";
import { expect, test, vi } from "vitest";
import { randomSearch, randomText } from "../../support/generate";
import { uriOf } from "../../support/lsp";
import { seeded } from "../../support/random";
import { folderWith, pathsOf, serverOn, summary, writeFiles } from "../../support/scratch";
import { expectedIn } from "../../support/twin";

const query = "lock door";

test("indexing starts at the first workspace search", async () => {
  const [folder, cacheDir] = [folderWith({ a: "lock door" }), folderWith()];
  const server = await serverOn([folder], { cacheDir, settings: {} });
  await server.search({ query, uri: uriOf(join(folder, "a")) });
  expect((await server.settled()).files.total).toBe(0);
  expect(readdirSync(cacheDir)).toEqual([]);
  await server.search({ query });
  expect((await server.settled()).files).toMatchObject({ indexed: 1, total: 1 });
});

test("through random file operations and restarts, results are those of a scan", async () => {
  const random = seeded(1);
  const newPath = () => `d${random.below(4)}/f${random.below(30)}`;
  const texts = new Map(Array.from({ length: 60 }, () => [newPath(), randomText(random, 60)]));
  const [folder, cacheDir] = [folderWith(Object.fromEntries(texts)), folderWith()];
  const at = (path: string) => join(folder, path);
  let server = await serverOn([folder], { cacheDir, settings: {} });

  const write = async (path: string) => {
    const kind = texts.has(path) ? "changed" : "created";
    texts.set(path, randomText(random, 60));
    writeFiles(folder, { [path]: texts.get(path) });
    await server.report(kind, at(path));
  };
  const operations = [
    () => write(newPath()),
    () => write(random.pick([...texts.keys()])),
    async () => {
      const path = random.pick([...texts.keys()]);
      texts.delete(path);
      rmSync(at(path));
      await server.report("deleted", at(path));
    },
    async (round: number) => {
      // A watcher names only the folder.
      const [from] = random.pick([...texts.keys()]).split("/");
      for (const [path, text] of [...texts].filter(([one]) => one.startsWith(`${from}/`))) {
        texts.delete(path);
        texts.set(path.replace(from, `moved${round}`), text);
      }
      renameSync(at(from), at(`moved${round}`));
      await server.report("deleted", at(from));
      await server.report("created", at(`moved${round}`));
    },
  ];
  let found = 0;
  for (let round = 1; round <= 120; round++) {
    await random.pick(operations)(round);
    if (round % 40 === 0) {
      await server.kill();
      server = await serverOn([folder], { cacheDir, settings: {} });
    }
    if (round % 8 === 2) expect((await server.settled()).files.indexed).toBeGreaterThan(0);
    for (let search = 0; search < 4; search++) {
      const limits = { limit: random.pick([1, 5, 0]), perFile: random.pick([0, 1, 2]) };
      const params = { ...randomSearch(random), ...limits };
      const expected = expectedIn(texts, params);
      expect(summary(await server.search(params), folder), JSON.stringify(params)).toEqual(
        expected,
      );
      found += expected.length;
    }
  }
  expect(found).toBeGreaterThan(2000);
});

test("a result never shows text that is gone, though nobody reported the change", async () => {
  const folder = folderWith({ a: "lock door", b: "lock  door", c: "lock   door" });
  const server = await serverOn([folder]);
  await server.search({ query });
  await server.settled();
  writeFiles(folder, { a: "nothing" });
  rmSync(join(folder, "b"));
  const answer = await server.search({ query, limit: 1 });
  expect([pathsOf(answer, folder), answer.skipped]).toEqual([["c"], []]);
});

test("unreported changes are found: a new nested file, and one that kept its size and time", async () => {
  const folder = folderWith({ same: "lock room" });
  const server = await serverOn([folder]);
  await server.search({ query });
  await server.settled();
  const { atime, mtime } = statSync(join(folder, "same"));
  writeFiles(folder, { same: "lock door", "new/deep/er/file": "lock  door" });
  utimesSync(join(folder, "same"), atime, mtime);
  await delay(5000);
  await vi.waitFor(async () => {
    expect(pathsOf(await server.search({ query }), folder)).toEqual(["same", "new/deep/er/file"]);
  }, 20_000);
});

test("a branch switch of thousands of files leaves a whole index in a few segments", async () => {
  const branch = (word: string, from: number) =>
    Object.fromEntries(
      Array.from({ length: 2000 }, (_, at) => [`d${at % 20}/f${from + at}`, `lock ${at} ${word}`]),
    );
  const [folder, cacheDir] = [folderWith(branch("door", 0)), folderWith()];
  const server = await serverOn([folder], { cacheDir, settings: {} });
  const count = async (text: string) =>
    (await server.search({ query: text, limit: 0 })).results.length;
  expect(await count("lock door")).toBe(2000);
  await server.settled();
  rmSync(folder, { recursive: true });
  mkdirSync(folder);
  const files = branch("gate", 1000);
  writeFiles(folder, files);
  for (const path of Object.keys(files)) void server.report("created", join(folder, path));
  expect([await count("lock door"), await count("lock gate")]).toEqual([0, 2000]);
  expect((await server.settled()).files).toMatchObject({ indexed: 2000, total: 2000 });
  expect(readdirSync(cacheDir, { recursive: true }).length).toBeLessThan(6);
  await vi.waitFor(() =>
    expect(server.heard.map(({ method }) => method)).toContain("nearpair/filesChanged"),
  );
});

test("a cancelled build leaves searches right, and Rebuild Index starts it again", async () => {
  const folder = folderWith({ a: "lock door" });
  const server = await serverOn([folder]);
  await server.ask("nearpair/cancelIndexing");
  expect(pathsOf(await server.search({ query }), folder)).toEqual(["a"]);
  expect((await server.settled()).files).toMatchObject({ indexed: 0, total: 1 });
  await server.ask("nearpair/rebuildIndex");
  expect((await server.settled()).files).toMatchObject({ indexed: 1, total: 1 });
});
