import { join } from "node:path";
import { expect, onTestFinished, test, vi } from "vitest";
import { CancellationTokenSource, ErrorCodes, LSPErrorCodes } from "vscode-languageserver/node";
import { examples } from "../../support/examples";
import { Server, uriOf } from "../../support/lsp";
import { essence } from "../../support/naive";
import { folderWith, pathsOf, serverOn } from "../../support/scratch";

const range = (from: number, to: number) => ({
  start: { line: 0, character: from },
  end: { line: 0, character: to },
});
const lockTheDoor = {
  distance: { characters: 5, words: 1, lines: 0 },
  matches: [
    { term: 0, text: "lock", range: range(0, 4) },
    { term: 1, text: "door", range: range(9, 13) },
  ],
};

test("a client that offers nothing gets exactly the documented answers", async () => {
  const folder = folderWith({ "a.txt": "lock the door" });
  const uri = uriOf(join(folder, "a.txt"));
  const server = await serverOn([folder]);
  expect(await server.search({ query: "lock door" })).toEqual({
    results: [{ uri, ...lockTheDoor, snippet: "lock the door" }],
    truncated: false,
    skipped: [],
    searched: { files: 1 },
    hints: [],
  });
  const distance = (b: string) => server.ask("nearpair/distance", { uri, a: "lock", b });
  expect(await distance("door")).toEqual({ ...lockTheDoor, exact: true });
  expect(await distance("key")).toBeNull();
  await server.settled();
  const requests = ["workspace/configuration", "client/registerCapability", "$/progress"];
  expect(server.heard.filter(({ method }) => requests.includes(method))).toEqual([]);
});

test("every example holds closed, in the workspace, indexed, open, and open and indexed", async () => {
  const folder = folderWith(Object.fromEntries(examples.map(([, text], at) => [`${at}`, text])));
  const server = await serverOn([folder]);
  const check = async (scopeOf: (name: string) => object) => {
    for (const [at, [title, , query, results, options]] of examples.entries()) {
      const answer = await server.search({ query, ...options, ...scopeOf(`${at}`) });
      expect(answer.results.map(essence), title).toEqual(results);
    }
    await server.settled();
  };
  await check((name) => ({ uri: uriOf(join(folder, name)) }));
  await check((name) => ({ include: [name] }));
  await check((name) => ({ include: [name] }));
  for (const [at, [, text]] of examples.entries()) await server.open(`untitled:${at}`, text);
  await check((name) => ({ uri: `untitled:${name}` }));
  await check((name) => ({ uri: `untitled:${name}` }));
  expect(await server.settled()).toMatchObject({
    files: { indexed: examples.length },
    documents: { indexed: examples.length },
  });
});

test("limit and perFile cut the results, and truncated says when limit did", async () => {
  const folder = folderWith({ a: "x y  x   y", b: "x    y" });
  const server = await serverOn([folder]);
  const ask = async (limits: object) => {
    const answer = await server.search({ query: "x y", ...limits });
    return [pathsOf(answer, folder).join(""), answer.truncated];
  };
  expect(await ask({})).toEqual(["aaab", false]);
  expect(await ask({ limit: 4 })).toEqual(["aaab", false]);
  expect(await ask({ limit: 3 })).toEqual(["aaa", true]);
  expect(await ask({ limit: 0, perFile: 1 })).toEqual(["ab", false]);
  expect(await ask({ limit: null, exclude: "a" })).toEqual(["b", false]);
});

test("details name the term that occurs nowhere, with or without an index", async () => {
  const server = await serverOn([folderWith({ a: "lock", b: "door" })]);
  for (let round = 0; round < 2; round++) {
    const missing = async (query: string) =>
      (await server.search({ query, details: true })).details?.missing;
    expect(await missing("lock key door")).toEqual([1]);
    expect(await missing("lock door")).toEqual([]);
    await server.settled();
  }
});

test("bad queries and parameters are InvalidParams errors that name the cause", async () => {
  const server = await serverOn([]);
  const error = (method, params) => server.ask(method, params).catch((caught) => caught);
  expect(await error("nearpair/search", { query: 'lock "door' })).toMatchObject({
    code: ErrorCodes.InvalidParams,
    data: { offset: 5, incomplete: true },
  });
  for (const [method, params, message] of [
    ["nearpair/search", {}, /"query".*missing/],
    ["nearpair/search", { query: "a b", limit: -1 }, /"limit".*-1/],
    ["nearpair/search", { query: "a b", unit: "miles" }, /"unit".*miles/],
    ["nearpair/search", { query: "a b", uri: "a.txt" }, /"uri".*a\.txt/],
    ["nearpair/search", { query: "a b", include: [1] }, /"include"/],
    ["nearpair/search", { query: "a b c d e f g h i" }, /8 terms/],
    ["nearpair/search", { query: `a ${"b".repeat(2000)}` }, /2,000 characters/],
    ["nearpair/distance", { uri: "untitled:1", a: "", b: "x" }, /"a"/],
    ["nearpair/map", { terms: "a b", epsilon: 2 }, /"epsilon".*2/],
  ] as const) {
    const { code, message: said } = await error(method, params);
    expect([code, said]).toEqual([ErrorCodes.InvalidParams, expect.stringMatching(message)]);
  }
});

test("a named file that cannot be searched fails with the reason", async () => {
  const folder = folderWith({ binary: "a b\0\x01\x02" });
  const server = await serverOn([folder]);
  for (const [uri, message] of [
    [uriOf(join(folder, "binary")), /binary/],
    [uriOf(join(folder, "absent")), /no such file/],
    ["untitled:closed", /neither a file nor an open document/],
  ] as const) {
    await expect(server.search({ query: "a b", uri })).rejects.toMatchObject({
      code: LSPErrorCodes.RequestFailed,
      message: expect.stringMatching(message),
    });
  }
});

test("the life cycle follows the LSP specification", async () => {
  const server = new Server();
  onTestFinished(() => server.kill());
  const codeOf = (method: string) =>
    server.connection.sendRequest(method).catch(({ code }) => code);
  expect(await codeOf("nearpair/status")).toBe(ErrorCodes.ServerNotInitialized);
  await server.initialize({ cacheDir: folderWith() });
  expect(await codeOf("nearpair/unknown")).toBe(ErrorCodes.MethodNotFound);
  await server.connection.sendRequest("shutdown");
  expect(await codeOf("nearpair/status")).toBe(ErrorCodes.InvalidRequest);
  expect(await server.exit()).toBe(0);
  expect(await (await serverOn([])).exit()).toBe(1);
});

test("the server ends when its client goes away", async () => {
  const server = await serverOn([folderWith({ a: "x y" })]);
  await server.search({ query: "x y" });
  server.process.stdin.end();
  await vi.waitFor(() => expect(server.process.exitCode).toBe(1), 30_000);
});

test("a long search reports progress, and can be cancelled", async () => {
  const folder = folderWith({ long: "a b c d e f g h x ".repeat(4_000_000), short: "x y" });
  const server = await serverOn([folder]);
  const source = new CancellationTokenSource();
  const params = { query: "a b c d e f g x", uri: uriOf(join(folder, "long")), workDoneToken: 7 };
  const searching = server.search(params, source.token);
  const progress = () =>
    server.heard.filter(({ method }) => method === "$/progress").map(({ params }) => params);
  await vi.waitFor(() => expect(progress().length).toBeGreaterThan(0), 60_000);
  source.cancel();
  await expect(searching).rejects.toMatchObject({ code: LSPErrorCodes.RequestCancelled });
  expect(progress()[0]).toMatchObject({ token: 7, value: { kind: "begin" } });
  expect(progress().at(-1)).toEqual({ token: 7, value: { kind: "end" } });
  expect(pathsOf(await server.search({ query: "x y", exclude: ["long"] }), folder)).toEqual([
    "short",
  ]);
});

test("a map has the closest pair of every two terms that share a file, and strips for one text", async () => {
  const folder = folderWith({ a: "cat . dog ... owl", b: "owl cat", c: "fox" });
  const server = await serverOn([folder]);
  const cellsOf = ({ pairs }) =>
    pairs.map(({ matches, distance }) => [...matches.map(({ text }) => text), distance.characters]);
  const terms = "cat dog owl fox";
  const whole = await server.ask("nearpair/map", { terms, epsilon: 0 });
  expect(cellsOf(whole)).toEqual([
    ["cat", "dog", 3],
    ["owl", "cat", 1],
    ["dog", "owl", 5],
  ]);
  expect(whole.strips).toBeUndefined();
  const one = await server.ask("nearpair/map", { terms, uri: uriOf(join(folder, "b")) });
  expect(cellsOf(one)).toEqual([["owl", "cat", 1]]);
  expect(one.strips?.map((strip) => strip.length)).toEqual([1, 0, 1, 0]);
});

test("suggested terms are a text's frequent, distinctive words", async () => {
  const server = await serverOn([]);
  await server.open("untitled:1", "the whale and the harpoon, the whale and the sea. ".repeat(9));
  const words = await server.ask("nearpair/suggestTerms", { uri: "untitled:1", count: 2 });
  expect(words).toEqual(["whale", "harpoon"]);
});
