import { expect, test } from "vitest";
import { NotebookPlaces } from "../../../server/cli/notebook-place";
import { seeded } from "../../support/random";
import { folderWith, nearpair } from "../../support/scratch";

const query = "lock door";

test.each([
  [["-l"], ["b", "a"]],
  [["-l", "--limit", "1"], ["b"]],
  [["-c"], ["b:1", "a:3"]],
  [["-c", "--limit", "1"], ["b:1"]],
  [
    ["-c", "--per-file", "2"],
    ["b:1", "a:2"],
  ],
  [
    ["-c", "--json"],
    ['{"path":"b","count":1}', '{"path":"a","count":3}'],
  ],
  [["-l", "-s"], ["a"]],
  [
    ["-l", "-s", "-i"],
    ["b", "a"],
  ],
  [["-l", "-i", "-s"], ["a"]],
])("with %j, files are listed best first", async (flags, lines) => {
  const cwd = folderWith({ a: "lock  door  lock  door", b: "Lock door", c: "lock" });
  expect((await nearpair([...flags, query], { cwd })).lines).toEqual(lines);
});

test("-l and -c have no limit of their own, and the count of one file stands alone", async () => {
  const files = Object.fromEntries(Array.from({ length: 120 }, (_, at) => [`${at}`, query]));
  const cwd = folderWith({ ...files, long: `${query} `.repeat(100) });
  expect((await nearpair(["-l", query], { cwd })).lines).toHaveLength(121);
  expect((await nearpair(["-c", query, "long"], { cwd })).lines).toEqual(["199"]);
});

test("-C prints each result's lines and those round them, as ripgrep marks them", async () => {
  const cwd = folderWith({ a: "1\n2\n\tlock\n4\ndoor\n6\n7\n", b: "x lock door\n2\n3" });
  expect((await nearpair(["-C", "1", query], { cwd })).lines).toEqual([
    "b:1:3: [1 character]",
    "b:1:x lock door",
    "b-2-2",
    "--",
    "a:3:2: [3 characters]",
    "a-2-2",
    "a:3:\tlock",
    "a-4-4",
    "a:5:door",
    "a-6-6",
  ]);
  const { lines } = await nearpair(["-C0", "--color", "always", query, "b"], { cwd });
  expect(lines[1]).toContain("x \x1b[1;31mlock\x1b[0m \x1b[1;36mdoor\x1b[0m");
});

test("--vimgrep gives the line and byte column in a notebook's JSON", async () => {
  const cells = [{ source: ["x"] }, { source: ["first\n", 'é "lock" door'] }];
  const json = JSON.stringify({ cells }, undefined, 1);
  const cwd = folderWith({ "a.ipynb": json });
  const [, line, column] = (await nearpair(["--vimgrep", query], { cwd })).stdout.split(":");
  const rest = Buffer.from(json.split("\n")[line - 1]).subarray(column - 1);
  expect(String(rest)).toBe(String.raw`lock\" door"`);
});

test("a place in a cell is found in any way of writing the notebook", () => {
  const random = seeded(1);
  const pieces = ["a", " ", "é", "😀", "\n", "\r\n", '"', "\\", "\t", "{", "],", '"source"'];
  const text = () => Array.from({ length: random.below(9) }, () => random.pick(pieces)).join("");
  for (let round = 0; round < 300; round++) {
    const before = text();
    const whole = `${before}@${text()}`;
    const source = round % 2 ? whole : whole.split(/(?<=\n)/);
    const cells = [{ source: text() }, { metadata: { source: [text()] }, outputs: [], source }];
    let json = JSON.stringify({ metadata: { cells: [] }, cells }, undefined, round % 3);
    if (round % 5 === 0) json = json.replaceAll("é", "\\u00e9");
    const lines = before.split(/\r?\n/);
    const position = { line: lines.length - 1, character: lines.at(-1).length };
    const { line, byteColumn } = new NotebookPlaces(json).placeOf(1, position);
    expect(Buffer.from(json.split("\n")[line]).toString("utf8", byteColumn)[0], json).toBe("@");
  }
});

test.each([
  [["heron", "otter"], "nearpair 'heron otter'"],
  [["heron", "NEAR/5", "sea otter", "src"], `nearpair 'heron NEAR/5 "sea otter"' src`],
  [["map", "heron otter", "stoat"], "nearpair map 'heron otter stoat'"],
  [["-> next"], "nearpair -- '-> next'"],
  [["-wall error"], "nearpair -- '-wall error'"],
  [["--force push"], "nearpair -- '--force push'"],
  [["-g debug", "src"], "nearpair -- '-g debug'"],
])("%j is an error that shows the cure", async (args, cure) => {
  const run = await nearpair(args, { cwd: folderWith({ "src/a": "x" }) });
  expect(run).toMatchObject({ status: 2, stderr: expect.stringContaining(`${cure}\n`) });
});

test("a missing path that could be no term gets no such cure", async () => {
  const run = await nearpair([query, "src/gone.c"], { cwd: folderWith() });
  expect(run.stderr).toBe("nearpair: src/gone.c: no such file or directory\n");
});
