// The MCP server, driven by the SDK's own client.
import { symlinkSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { setTimeout as delay } from "node:timers/promises";
import { Client } from "@modelcontextprotocol/client";
import { StdioClientTransport } from "@modelcontextprotocol/client/stdio";
import { describe, expect, onTestFinished, test } from "vitest";
import { parseQuery } from "../../../src/query/parse";
import { cli } from "../../support/lsp";
import { folderWith, nearpair } from "../../support/scratch";

const versions = {
  "2026-07-28": { versionNegotiation: { mode: { pin: "2026-07-28" } } },
  "2024-11-05": { supportedProtocolVersions: ["2024-11-05"] },
};

async function agentOn(folders: string[], options = {}, cwd?: string) {
  const client = new Client({ name: "test", version: "1" }, options);
  const args = [cli, "mcp", "--cache-dir", folderWith(), ...folders];
  await client.connect(new StdioClientTransport({ command: process.execPath, args, cwd }));
  onTestFinished(() => client.close());
  async function search(input: object, signal?: AbortSignal) {
    const answer = await client.callTool({ name: "search", arguments: input }, { signal });
    expect(answer.content).toHaveLength(1);
    return (answer.isError ? "error: " : "") + answer.content[0].text;
  }
  return { client, search };
}

const code = {
  "src/a.c": "void grow(void)\n{\n\tlock(x);\n\talloc(y);\n}\nvoid other(void)\n{\n\tlock(z);\n}\n",
  "notes.txt": "first\nlock, and then much later, alloc\nlast\n",
};

describe.each(Object.entries(versions))("on protocol %s", (version, options) => {
  test("offers one read-only tool, which answers in compact text", async () => {
    const { client, search } = await agentOn([folderWith(code)], options);
    expect(client.getNegotiatedProtocolVersion()).toBe(version);
    const { tools } = await client.listTools();
    expect(tools).toMatchObject([
      { name: "search", annotations: { readOnlyHint: true }, inputSchema: { required: ["query"] } },
    ]);
    const examples = tools[0].description.match(/(?<=^- `)[^`]+/gm);
    expect(examples.length).toBeGreaterThan(4);
    for (const example of examples) expect(() => parseQuery(example), example).not.toThrow();

    expect(await search({ query: "lock NEAR/function alloc", include: ["*.c"] })).toBe(
      "src/a.c:3 [6 characters] in grow: lock(x); alloc(y);\nSearched 1 file. Passed over: 1 excluded.",
    );
    expect(await search({ query: 'lock "alloc' })).toMatch(/^error: .*quote is not closed/);
    expect(await search({ query: "lock", glob: "*.c" })).toMatch(/^error: .*"glob".*include/);
  });

  test("stops a call that is cancelled, and answers the next", async () => {
    const folder = folderWith({ ...code, "slow.txt": `${"a".repeat(60)}!` });
    const { search } = await agentOn([folder], options);
    const controller = new AbortController();
    const slow = search({ query: "/(a+)+$/ a", path: "slow.txt" }, controller.signal);
    await delay(300);
    controller.abort(new Error("enough"));
    await expect(slow).rejects.toThrow(/enough/);
    expect(await search({ query: "lock alloc", path: "notes.txt" })).toContain("notes.txt:2 ");
  });
});

test("searches the working folder by default, with limits, context, switches and hints", async () => {
  const folder = folderWith({ ...code, "many.txt": "cat dog\n\n\n".repeat(30), "b.bin": "\x01\0" });
  const { search } = await agentOn([], {}, folder);

  const cut = (await search({ query: "cat BEFORE dog" })).split("\n");
  expect(cut.filter((line) => line.startsWith("many.txt:"))).toHaveLength(20);
  expect(cut[20]).toMatch(/^Cut after the first 20; there are more\. Narrow .* raise limit\.$/);
  expect(await search({ query: "cat BEFORE dog", limit: 0 })).not.toContain("Cut");

  expect(await search({ query: "lock alloc", path: "notes.txt", context: 1, unit: "words" })).toBe(
    "notes.txt:2 [4 words]\n 1- first\n 2: lock, and then much later, alloc\n 3- last\nSearched 1 file.",
  );
  expect(await search({ query: "lock alloc", exclude: ["src"] })).not.toContain("a.c");
  expect(await search({ query: "LOCK alloc", caseSensitive: true })).toMatch(
    /^No results\.\nSearched 3 files\. Passed over: 1 binary\.\n.*"caseSensitive":false/s,
  );
  expect(await search({ query: "cat w/5 dog" })).toMatch(/Hint: .* Try: cat NEAR\/5 dog/);
  expect(await search({ query: "a b", limit: "few" })).toMatch(/^error: .*limit/);
  expect(await search({ query: "a b", path: "b.bin" })).toMatch(/^error: .*binary/);

  writeFileSync(join(folder, "new.txt"), "heron otter");
  expect(await search({ query: "heron otter" })).toContain("new.txt:1 [1 character]: heron otter");
});

test("reads nothing outside its folders", async () => {
  const top = folderWith({
    "project/a.txt": "heron and otter",
    "project-other/secret.txt": "heron SECRET otter",
  });
  const [folder, outside] = [join(top, "project"), join(top, "project-other")];
  symlinkSync(outside, join(folder, "way-out"), "junction");
  symlinkSync(join(outside, "secret.txt"), join(folder, "link.txt"));
  symlinkSync(join(folder, "a.txt"), join(folder, "inner-link.txt"));
  const { search } = await agentOn([folder]);
  const query = "heron otter";

  const paths = ["..", "../project-other", outside, join(outside, "secret.txt"), `${folder}/..`];
  for (const path of [...paths, "link.txt", "way-out", "way-out/secret.txt", "way-out/none"]) {
    expect(await search({ query, path }), path).toMatch(/^error: There is no .* nothing outside/);
  }
  for (const glob of ["../**", `${outside}/**`, "way-out/**", "link.txt", "**"]) {
    expect(await search({ query, include: [glob] }), glob).not.toContain("SECRET");
  }
  const unlisted = { filesToInclude: [outside], uri: outside, scope: { within: outside } };
  expect(await search({ query, ...unlisted })).toMatch(/^error: There is no argument/);
  for (const path of [".", "inner-link.txt", join(folder, "a.txt"), "../project/a.txt"]) {
    expect(await search({ query, path }), path).toMatch(/^a\.txt:1 /);
  }
});

test("with several folders, paths are absolute, and one that could be in either is refused", async () => {
  const one = folderWith({ "a.txt": "cat dog" });
  const two = folderWith({ "a.txt": "cat, dog", "b.txt": "cat - dog" });
  const { search } = await agentOn([one, two]);
  expect((await search({ query: "cat dog" })).match(/^\S+(?=:1 )/gm)).toEqual([
    join(one, "a.txt"),
    join(two, "a.txt"),
    join(two, "b.txt"),
  ]);
  expect(await search({ query: "cat dog", path: "b.txt" })).toContain(`${join(two, "b.txt")}:1 `);
  expect(await search({ query: "cat dog", path: "a.txt" })).toMatch(/^error: a\.txt could be/);
});

test("refuses to start on what is no folder, and ends with its input", async () => {
  const cwd = folderWith({ "a.txt": "" });
  const refused = await nearpair(["mcp", "a.txt"], { cwd });
  expect(refused).toMatchObject({
    status: 2,
    stderr: expect.stringMatching(/a\.txt is not a folder/),
  });
  expect(await nearpair(["mcp"], { cwd })).toMatchObject({ status: 0, stdout: "", stderr: "" });
});

test("a hint's cure is one that an agent has, and even the first result is cut to fit", async () => {
  const long = `${"x".repeat(290)}\n`.repeat(100);
  const files = { ".gitignore": "build", "build/a": "heron otter", b: `${long}stoat\n${long}` };
  const { search } = await agentOn([folderWith(files)]);
  expect(await search({ query: "heron otter" })).toContain("Name it as the path");
  expect(await search({ query: "heron otter", path: "build" })).toContain("build/a:1");
  expect(await search({ query: "stoat", context: 100 })).toMatch(/^b:101: stoat\n.*lower context/);
});
