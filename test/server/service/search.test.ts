// Functions, hints and partial results, as a client of the language server meets them.
import { join } from "node:path";
import { expect, test } from "vitest";
import { uriOf } from "../../support/lsp";
import { folderWith, pathsOf, serverOn, writeFiles } from "../../support/scratch";

const names = ({ results }) => results.map(({ region }) => region.name);

test("functions follow the disk and unsaved text, with an index and without", async () => {
  const folder = folderWith({
    "a.c": "void leak(void)\n{\n\tlock(x);\n}\nvoid fine(void)\n{\n\tlock(x);\n\tunlock(x);\n}\n",
    "notes.xyz": "lock(x)",
    "other.xyz": "nothing",
  });
  const server = await serverOn([folder]);
  const ask = () => server.search({ query: "lock( NOT BEFORE/function unlock(" });
  for (let round = 0; round < 3; round++) {
    expect(await ask()).toMatchObject({
      results: [
        {
          region: {
            kind: "function",
            name: "leak",
            range: { start: { line: 0 }, end: { line: 3 } },
          },
        },
      ],
      skipped: [
        { uri: uriOf(join(folder, "notes.xyz")), reason: expect.stringContaining("no grammar") },
      ],
      searched: { files: 2, noGrammar: 1 },
    });
    await server.settled();
  }
  writeFiles(folder, { "a.c": "void seep(void)\n{\n\tlock(x);\n}\n" });
  expect(names(await ask())).toEqual(["seep"]);
  await server.open(uriOf(join(folder, "a.c")), "int half(void)\n{\n\tlock(x);\n\tif (");
  const textDocument = {
    uri: "untitled:1",
    languageId: "python",
    version: 0,
    text: "def snake():\n  lock(x)\n",
  };
  await server.notify("textDocument/didOpen", { textDocument });
  expect(names(await ask())).toEqual(["half", "snake"]);
});

test.each([
  [{ query: "resume bird" }, { switches: { ignoreAccents: true } }],
  [
    { query: "BIRD dog", caseSensitive: true, wholeWord: true },
    { switches: { caseSensitive: false } },
  ],
  [
    { query: "BIR dog", caseSensitive: true, wholeWord: true },
    { switches: { caseSensitive: false, wholeWord: false } },
  ],
  [{ query: "dog's bird", raw: true }, { switches: { raw: false } }],
  [{ query: String.raw`/\x1b\[0m/ bird` }, { switches: { raw: true } }],
  [{ query: "bird -cat" }, { query: "bird NOT cat" }],
  [{ query: "dog|cat bird" }, { query: "dog OR cat bird" }],
])("%j gets the hint %j, with an index and without", async (params, hint) => {
  const server = await serverOn([folderWith({ a: "a dog’s bird, a résumé\x1b[0m", b: "dog cat" })]);
  for (let round = 0; round < 2; round++) {
    const { results, hints } = await server.search(params);
    expect([results, hints]).toEqual([[], [{ message: expect.any(String), ...hint }]]);
    const taken = { ...params, ...hint.switches, query: hint.query ?? params.query };
    expect((await server.search(taken)).results).not.toEqual([]);
    await server.settled();
  }
});

test("a long search sends the best so far, and ends with the exact answer", async () => {
  const filler = "a line of no interest\n".repeat(500);
  const text = (at: number) => `${filler}heron${" ".repeat(3000 - at)}otter\n`;
  const folder = folderWith(
    Object.fromEntries(Array.from({ length: 3000 }, (_, at) => [`d${at % 30}/${at}`, text(at)])),
  );
  const server = await serverOn([folder]);
  const answer = await server.search({
    query: "heron otter",
    limit: 2,
    partialResultToken: "best",
  });
  expect(pathsOf(answer, folder)).toEqual(["d29/2999", "d28/2998"]);
  const partials = server.heard.filter(({ params }) => params?.token === "best");
  expect(partials.length).toBeGreaterThan(0);
  for (const { params } of partials) expect([1, 2]).toContain(params.value.results.length);
});

test("a later query parses the functions that an earlier one had no need of", async () => {
  const code = "void first(void)\n{\n\tlock(x);\n}\nvoid second(void)\n{\n\tgrab(x);\n}\n";
  const server = await serverOn([folderWith({ "a.c": code, "b.c": code })]);
  const ask = async (term) => names(await server.search({ query: `${term} NEAR/function x` }));
  for (let round = 0; round < 2; round++) {
    expect(await ask("lock")).toEqual(["first", "first"]);
    await server.settled();
  }
  expect(await ask("grab")).toEqual(["second", "second"]);
});
