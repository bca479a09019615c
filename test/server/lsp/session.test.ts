import { join } from "node:path";
import { expect, onTestFinished, test, vi } from "vitest";
import { Server } from "../../support/lsp";
import { folderWith, pathsOf, serverOn, writeFiles } from "../../support/scratch";

const query = "lock door";
const withoutB = { search: { exclude: { b: true } } };
const changesHeard = (server: Server) =>
  server.heard.filter(({ method }) => method === "nearpair/filesChanged").length;

test("settings that come late are applied, and the client is told to ask again", async () => {
  const folder = folderWith({ a: query, b: query });
  const server = new Server(withoutB);
  onTestFinished(() => server.kill());
  let sendSettings;
  server.beforeSettings = new Promise((resolve) => (sendSettings = resolve));
  await server.initialize({ cacheDir: folderWith(), folders: [folder] });
  expect(pathsOf(await server.search({ query }), folder)).toEqual(["a", "b"]);
  sendSettings();
  await vi.waitFor(() => expect(changesHeard(server)).toBeGreaterThan(0), 30_000);
  expect(pathsOf(await server.search({ query }), folder)).toEqual(["a"]);
});

test("cancelled indexing outlasts a change of excludes, and changes are still reported", async () => {
  const folder = folderWith({ a: query, b: query });
  const server = await serverOn([folder], { settings: {} });
  await server.ask("nearpair/cancelIndexing");
  await server.configure(withoutB);
  expect(pathsOf(await server.search({ query }), folder)).toEqual(["a"]);
  expect((await server.settled()).files).toMatchObject({ indexed: 0, total: 1 });

  await vi.waitFor(() => expect(changesHeard(server)).toBe(1), 30_000);
  writeFiles(folder, { c: query });
  await server.report("created", join(folder, "c"));
  await vi.waitFor(() => expect(changesHeard(server)).toBeGreaterThan(1), 10_000);

  await server.ask("nearpair/rebuildIndex");
  expect((await server.settled()).files).toMatchObject({ indexed: 2, total: 2 });
});
