import { rmSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { CancellationTokenSource, LSPErrorCodes } from "vscode-languageserver/node";
import { randomEdit, randomSearch, randomText } from "../../support/generate";
import { uriOf } from "../../support/lsp";
import { seeded } from "../../support/random";
import { folderWith, pathsOf, serverOn, summary, writeFiles } from "../../support/scratch";
import { expectedIn } from "../../support/twin";

test("a runaway regular expression is stopped with a message, while other requests go on", async () => {
  const text = `${"a".repeat(60)}! lock door`;
  const folder = folderWith({ file: text });
  const server = await serverOn([folder]);
  await server.open("untitled:1", text);
  for (const scope of [{ include: ["file"] }, { uri: "untitled:1" }]) {
    const runaway = server.search({ query: "/(a+)+$/ lock", ...scope }).catch((error) => error);
    const other = server.search({ query: "/lo+ck/ door", ...scope });
    expect(await Promise.race([runaway, other])).toMatchObject({ results: [{ snippet: text }] });
    expect(await runaway).toMatchObject({
      code: LSPErrorCodes.RequestFailed,
      message: expect.stringContaining("2 s without progress"),
    });
  }
});

test("files deleted in mid-search are left out in silence", async () => {
  const names = Array.from({ length: 2000 }, (_, at) => `f${at}`);
  const folder = folderWith(Object.fromEntries(names.map((name) => [name, "lock door"])));
  const server = await serverOn([folder]);
  await server.ask("nearpair/cancelIndexing");
  await server.search({ query: "lock door" });
  const searching = server.search({ query: "lock door", limit: 0 });
  for (const name of names.slice(1)) {
    rmSync(join(folder, name));
    await new Promise(setImmediate);
  }
  const answer = await searching;
  expect([pathsOf(answer, folder)[0], answer.skipped]).toEqual(["f0", []]);
});

test("20,000 edits, file changes and cancelled searches leave results right and memory flat", async () => {
  const random = seeded(1);
  const texts = new Map(Array.from({ length: 40 }, (_, at) => [`f${at}`, randomText(random, 300)]));
  const folder = folderWith(Object.fromEntries(texts));
  const uri = uriOf(join(folder, "f0"));
  const server = await serverOn([folder], { settings: {} });
  await server.open(uri, texts.get("f0"));

  const memory = [];
  for (let step = 1; step <= 20_000; step++) {
    const kind = random.below(10);
    if (kind < 6) {
      const { edit, after } = randomEdit(random, texts.get("f0"));
      texts.set("f0", after);
      await server.edit(uri, edit);
    } else if (kind < 8) {
      const path = `f${1 + random.below(39)}`;
      texts.set(path, randomText(random, 300));
      writeFiles(folder, { [path]: texts.get(path) });
      await server.report("changed", join(folder, path));
    } else {
      const source = new CancellationTokenSource();
      const params = { ...randomSearch(random), uri: random.pick([uri, undefined]) };
      const searching = server.search(params, source.token).catch(({ code }) => {
        expect(code).toBe(LSPErrorCodes.RequestCancelled);
      });
      if (random.below(2) === 0) await server.ask("nearpair/status");
      source.cancel();
      await searching;
    }
    if (step % 100 > 0) continue;
    if (step % 1000 === 0) await server.settled();
    const params = randomSearch(random);
    expect(summary(await server.search(params), folder)).toEqual(expectedIn(texts, params));
    memory.push((await server.ask("nearpair/status")).memoryBytes);
  }
  // Threads start and heaps grow for the first few thousand steps. After that garbage comes and
  // goes, so it is the low points that are compared, 10,000 steps apart.
  const growth = Math.min(...memory.slice(180)) - Math.min(...memory.slice(80, 100));
  expect(growth).toBeLessThan(40 << 20);
}, 600_000);
