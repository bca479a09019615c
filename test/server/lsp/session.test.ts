import { expect, onTestFinished, test, vi } from "vitest";
import { Server } from "../../support/lsp";
import { folderWith, pathsOf, serverOn } from "../../support/scratch";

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

test("cancelled indexing outlasts a change of excludes", async () => {
  const folder = folderWith({ a: query, b: query });
  const server = await serverOn([folder], { settings: {} });
  await server.ask("nearpair/cancelIndexing");
  await server.configure(withoutB);
  expect(pathsOf(await server.search({ query }), folder)).toEqual(["a"]);
  expect((await server.settled()).files).toMatchObject({ indexed: 0, total: 1 });

  await server.ask("nearpair/rebuildIndex");
  expect((await server.settled()).files).toMatchObject({ indexed: 1, total: 1 });
});
