import { expect, test } from "vitest";
import { folderWith, nearpair } from "../../support/scratch";

const files = { a: "cat . dog ... owl", b: "owl cat", c: "fox" };

test("prints a table, in which pairs never cross files", async () => {
  const run = await nearpair(["map", "cat dog owl fox"], { cwd: folderWith(files) });
  const [head, ...rows] = run.lines.map((line) => line.trim().split(/ +/));
  const cell = (a: string, b: string) => {
    const [, ...gaps] = rows.find(([name]) => name === a);
    return gaps[head.filter((name) => name !== a).indexOf(b)];
  };
  expect(run.status).toBe(0);
  expect([cell("cat", "dog"), cell("owl", "cat"), cell("dog", "owl")]).toEqual(["3", "1", "5"]);
  expect(cell("fox", "cat")).toBe("-");
});

test("with --json, prints a line for every two terms that share a file", async () => {
  const args = ["map", "--json", "--epsilon", "0", "cat dog owl fox"];
  expect((await nearpair(args, { cwd: folderWith(files) })).json()).toMatchObject([
    { path: "a", distance: { characters: 3 }, matches: [{ term: 0 }, { term: 1 }], exact: true },
    { path: "b", distance: { characters: 1 }, matches: [{ term: 2 }, { term: 0 }], exact: true },
    { path: "a", distance: { characters: 5 }, matches: [{ term: 1 }, { term: 2 }], exact: true },
  ]);
});

test.each([
  [["cat fox"], 1, /^$/],
  [["cat"], 2, /Two terms/],
  [[Array.from({ length: 65 }, (_, at) => at).join(" ")], 2, /64 terms/],
  [["--unit", "words", "cat dog"], 2, /--unit is for a search/],
  [["--limit", "1", "cat dog"], 2, /--limit is for a search/],
  [["--epsilon", "2", "cat dog"], 2, /from 0 to 1/],
])("%j exits with %i", async (args, status, message) => {
  const run = await nearpair(["map", ...args], { cwd: folderWith(files) });
  expect(run).toMatchObject({ status, stdout: "", stderr: expect.stringMatching(message) });
});
