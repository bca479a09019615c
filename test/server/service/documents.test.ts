import { join } from "node:path";
import { expect, test } from "vitest";
import { pairQuery, type Query } from "../../../src/query/query";
import { parseQuery } from "../../../src/query/parse";
import { normalize } from "../../../src/text/fold";
import { randomEdit, randomLiteral, randomSearch, randomText } from "../../support/generate";
import { uriOf } from "../../support/lsp";
import { essence } from "../../support/naive";
import { seeded } from "../../support/random";
import { folderWith, serverOn, summary } from "../../support/scratch";
import { scanned } from "../../support/sources";

const uri = "untitled:1";
const smallestGap = (text: string, query: Query) =>
  scanned(text, query, 1).at(0)?.distance?.characters;

test("random edits keep searches exact and hovers within ε, indexed or not", async () => {
  const random = seeded(1);
  const server = await serverOn([], { epsilon: 0.25 });
  let text = randomText(random, 3000);
  await server.open(uri, text);
  for (let round = 0; round < 150; round++) {
    const { edit, after } = randomEdit(random, text);
    await server.edit(uri, round % 50 === 49 ? { text: after } : edit);
    text = after;
    if (round % 30 === 1) expect((await server.settled()).documents.indexed).toBe(1);

    const params = randomSearch(random);
    const { results } = await server.search({ ...params, uri, limit: 20 });
    const expected = scanned(text, parseQuery(params.query, params), 20);
    expect(results.map(essence)).toEqual(expected.map(essence));

    const [a, b] = [randomLiteral(random), randomLiteral(random)];
    const hover = await server.ask("nearpair/distance", { ...params, uri, a, b });
    const smallest = smallestGap(text, pairQuery(normalize(a), normalize(b), params));
    expect(hover === null).toBe(smallest === undefined);
    if (!hover || smallest === undefined) continue;
    expect(hover.distance.characters).toBeGreaterThanOrEqual(smallest);
    expect(hover.distance.characters).toBeLessThanOrEqual(smallest * (hover.exact ? 1 : 1.25));
  }
});

test("only a queried document is indexed, and closing it frees the index", async () => {
  const server = await serverOn([]);
  await server.open(uri, "lock the door ".repeat(1000));
  expect((await server.settled()).documents).toEqual({ indexed: 0, indexBytes: 0 });
  await server.ask("nearpair/distance", { uri, a: "lock", b: "door" });
  expect((await server.settled()).documents.indexBytes).toBeGreaterThan(14_000);
  await server.close(uri);
  expect((await server.settled()).documents).toEqual({ indexed: 0, indexBytes: 0 });
});

test("the memory budget bounds the indexes, and never the answers", async () => {
  const random = seeded(2);
  const server = await serverOn([], { settings: { nearpair: { memoryBudget: 5 } } });
  const gapIn = async (name: string) =>
    (await server.ask("nearpair/distance", { uri: name, a: "first", b: "last" }))?.distance.words;
  const names = ["untitled:1", "untitled:2", "untitled:3", "untitled:4"];
  for (const name of names) {
    const words = Array.from({ length: 40_000 }, () => 1000 + random.below(9000));
    await server.open(name, `first ${words.join(" ")} last`);
    expect(await gapIn(name)).toBe(40_000);
    const { documents } = await server.settled();
    expect(documents.indexed).toBeGreaterThan(0);
    expect(documents.indexBytes).toBeLessThanOrEqual(5 << 20);
  }
  expect((await server.settled()).documents.indexed).toBeLessThan(names.length);
  await server.configure({ nearpair: { memoryBudget: 0 } });
  for (const name of names) expect(await gapIn(name)).toBe(40_000);
  expect((await server.settled()).documents.indexed).toBe(0);
});

test("unsaved text wins over the disk until the document closes", async () => {
  const folder = folderWith({ a: "lock door", b: "lock . door" });
  const server = await serverOn([folder]);
  const search = async () => summary(await server.search({ query: "lock door" }), folder);
  const onDisk = await search();
  await server.settled();
  await server.open(uriOf(join(folder, "a")), "nothing");
  await server.open(uriOf(join(folder, "new")), "lock  door");
  expect(await search()).toEqual(["new 0:4-0:6 2,0,0", "b 0:4-0:7 3,0,0"]);
  await server.close(uriOf(join(folder, "a")));
  await server.close(uriOf(join(folder, "new")));
  expect(await search()).toEqual(onDisk);
});

test("a workspace search covers untitled and virtual documents, and none from elsewhere", async () => {
  const server = await serverOn(["memory://drive/project"]);
  const uris = ["memory://drive/project/a", "untitled:1", "memory://drive/other/a", "git:/a"];
  for (const name of uris) await server.open(name, "lock door");
  const { results } = await server.search({ query: "lock door" });
  expect(results.map((result) => result.uri)).toEqual(uris.slice(0, 2));
});

test("two spellings of one URI are one document, and answers keep the client's", async () => {
  const server = await serverOn([]);
  await server.open("file:///C:/My%20Files/a.txt", "lock door");
  const asked = "file:///c%3A/My%20Files/a.txt";
  const { results } = await server.search({ query: "lock door", uri: asked });
  expect(results.map((result) => result.uri)).toEqual([asked]);
});
