// What release 0.1.0 offered. Programs rely on it, so add to these lists and never change them.
import { createRequire } from "node:module";
import { join, resolve } from "node:path";
import ts from "typescript";
import { describe, expect, test } from "vitest";
import { Store } from "../../client/state/store";
import { bin, contributes, types } from "../../package.json";
import { uriOf } from "../support/lsp";
import { folderWith, nearpair, serverOn, writeFiles } from "../support/scratch";
import released from "./0.1.0/extension.json";

const files = { "a.txt": "lock the door", "b.md": "Door\nlock" };
const at = (character: number) => ({ line: 0, character });
const distance = { characters: 5, words: 1, lines: 0 };
const matches = [
  { term: 0, text: "lock", range: { start: at(0), end: at(4) } },
  { term: 1, text: "door", range: { start: at(9), end: at(13) } },
];
const result = { distance, matches, snippet: "lock the door" };
const highlights = [
  { term: 0, from: 0, to: 4 },
  { term: 1, from: 9, to: 13 },
];
const terms = ["lock", "door"].map((text) => ({ text, literal: text }));

describe("the library", () => {
  test("keeps its exports", () => {
    const library = createRequire(import.meta.url)(resolve("dist/index.js"));
    const oracles = ["ColorDistanceOracle", "ColorHierarchyOracle", "MultiColorOracle"];
    for (const name of [...oracles, "SnippetIndex", "minPlusProduct", "randomizedMinPlusProduct"]) {
      expect(library[name], name).toBeTypeOf("function");
    }
  });

  test("keeps its declarations", () => {
    const program = ts.createProgram(["test/release/0.1.0/program.ts"], {
      strict: true,
      types: [],
      lib: ["lib.es2022.d.ts"],
      paths: { nearpair: [resolve(types)] },
    });
    const faults = ts.getPreEmitDiagnostics(program);
    expect(ts.formatDiagnostics(faults, ts.createCompilerHost({}))).toBe("");
  });
});

describe("the command line", () => {
  const [a, b] = ["a.txt:1:1: [5 characters] lock the door", "b.md:1:1: [1 character] Door lock"];
  test.each([
    ["", [b, a]],
    ["-s", [a]],
    ["--case-sensitive", [a]],
    ["-w", [b, a]],
    ["--word", [b, a]],
    ["--unit lines --limit 1", ["a.txt:1:1: [0 lines] lock the door"]],
    ["--per-file 1 --no-cache --no-ignore --color never", [b, a]],
    ["-g *.txt -L -E latin1", [a]],
    ["--glob !*.txt --follow --encoding auto", [b]],
    ["-s --vimgrep", ["a.txt:1:1:lock the door"]],
    ["-s --json", [JSON.stringify({ path: "a.txt", ...result })]],
    ["map -s --epsilon 0 --json", [JSON.stringify({ path: "a.txt", ...result, exact: true })]],
    ["map -s", ["      lock  door", "lock           5", "door     5"]],
  ])("nearpair %s", async (flags, lines) => {
    const args = [...flags.split(" ").filter(Boolean), "lock door", "."];
    const run = await nearpair(args, { cwd: folderWith(files) });
    expect(run.lines.map((line) => line.replace(/(?<=^|")\.[\\/]+/, ""))).toEqual(lines);
    expect(run.status).toBe(0);
  });

  test("keeps its name, its exit statuses and its help", async () => {
    expect(bin).toMatchObject({ nearpair: "dist/cli.js" });
    const statusOf = async (...args: string[]) =>
      (await nearpair(args, { input: "lock door" })).status;
    expect(await statusOf("lock door", "-")).toBe(0);
    expect(await statusOf("lock gate", "-")).toBe(1);
    expect(await statusOf("lock NEAR", "-")).toBe(2);
    for (const flag of ["-V", "--version", "-h", "--help"]) expect(await statusOf(flag)).toBe(0);
  });
});

describe("the language server", () => {
  const switches = { caseSensitive: true, wholeWord: true };
  const scope = { include: ["*.txt"], exclude: ["c*"], workDoneToken: 1 };

  test("keeps its requests and their fields", async () => {
    const folder = folderWith(files);
    const uri = uriOf(join(folder, "a.txt"));
    const server = await serverOn([folder], { epsilon: 0 });
    const search = { query: "lock door", unit: "words", limit: 5, perFile: 1 } as const;

    const plain = await server.search({ ...search, ...switches, ...scope });
    expect(plain).toMatchObject({ truncated: false, skipped: [] });
    expect(plain.results).toEqual([{ uri, ...result }]);
    expect(await server.search({ ...search, uri, details: true })).toMatchObject({
      results: [{ highlights }],
      details: { terms, unit: "words", missing: [], warnings: [] },
    });
    const pair = { uri, a: "lock", b: "door", ...switches };
    expect(await server.ask("nearpair/distance", pair)).toEqual({ distance, matches, exact: true });
    const map = { terms: "lock door", epsilon: 0, ...switches };
    expect(await server.ask("nearpair/map", { ...map, ...scope, uri })).toMatchObject({
      terms,
      order: [0, 1],
      pairs: [{ uri, ...result, highlights, exact: true, slices: [0, 177] }],
      strips: [[{ slice: 0, count: 1, first: at(0) }], [{ slice: 177, count: 1, first: at(9) }]],
      skipped: [],
    });
    expect(await server.ask("nearpair/suggestTerms", { uri, count: 1 })).toEqual(["lock"]);

    expect(await server.ask("nearpair/cancelIndexing")).toBeNull();
    expect(await server.ask("nearpair/rebuildIndex")).toBeNull();
    expect(await server.settled()).toMatchObject({
      indexing: false,
      files: { indexed: 2, total: 2, indexBytes: expect.any(Number) },
      documents: { indexed: 0, indexBytes: 0 },
      memoryBytes: expect.any(Number),
    });
    writeFiles(folder, { "a.txt": "changed" });
    await server.report("changed", join(folder, "a.txt"));
    const notifications = ["nearpair/statusChanged", "nearpair/filesChanged"];
    await expect
      .poll(() => server.heard.map(({ method }) => method), { timeout: 30_000 })
      .toEqual(expect.arrayContaining(notifications));
  });

  test("keeps its errors", async () => {
    const folder = folderWith();
    const server = await serverOn([folder]);
    await expect(server.search({ query: 'lock "door' })).rejects.toMatchObject({
      code: -32602,
      data: { offset: 5, length: 5, incomplete: true },
    });
    const gone = uriOf(join(folder, "gone.txt"));
    await expect(server.search({ query: "a b", uri: gone })).rejects.toMatchObject({
      code: -32803,
    });
  });
});

describe("the extension", () => {
  const idsOf = (list: object[], key: string) => list.map((entry) => entry[key]);

  test("keeps its commands, views, colours and settings", () => {
    const { commands, views, colors, configuration } = contributes;
    expect(idsOf(commands, "command")).toEqual(expect.arrayContaining(released.commands));
    expect(idsOf(views.nearpair, "id")).toEqual(expect.arrayContaining(released.views));
    expect(idsOf(colors, "id")).toEqual(expect.arrayContaining(released.colors));
    expect(configuration.properties).toMatchObject(released.settings);
  });

  test("opens stored data of format 1 whole", () => {
    const { pins, history, options } = released.stored;
    const stored = { "nearpair.data": released.stored };
    const store = new Store({ get: (key) => stored[key], update: async () => undefined });
    expect([store.pins, store.history, store.options]).toMatchObject([pins, history, options]);
  });
});
