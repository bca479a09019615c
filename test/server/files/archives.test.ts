import { execFileSync } from "node:child_process";
import { readdirSync, readFileSync } from "node:fs";
import { gzipSync } from "node:zlib";
import { describe, expect, test } from "vitest";
import { randomText } from "../../support/generate";
import { cli } from "../../support/lsp";
import { essence } from "../../support/naive";
import { seeded } from "../../support/random";
import { folderWith, nearpair } from "../../support/scratch";

const byProgram = (program: string) => (input: string | Buffer) =>
  execFileSync(program, ["-c", "-1"], { input, maxBuffer: Infinity });
const packers = {
  gzip: (input: string | Buffer) => gzipSync(input),
  zstd: byProgram("zstd"),
  xz: byProgram("xz"),
};
const log = Array.from({ length: 300 }, (_, seed) => randomText(seeded(seed), 6000)).join("\n");

describe.each(Object.entries(packers))("%s", (_, pack) => {
  const search = (query: string, content: Buffer | string) =>
    nearpair(["--json", query, "log.1"], { cwd: folderWith({ "log.1": content }) });

  test("gives the results of its text, through several members", async () => {
    const text = `first ${log}`;
    const members = Buffer.concat([pack(text), pack(""), pack(" last")]);
    for (const query of ["first last", "unlock bab c1"]) {
      const [plain, packed] = await Promise.all([
        search(query, `${text} last`),
        search(query, members),
      ]);
      expect(packed.json().map(essence)).toEqual(plain.json().map(essence));
      expect([packed.status, packed.stderr]).toEqual([0, ""]);
    }
  });

  test("cut short, gives the results before the cut, with a warning", async () => {
    const whole = pack(`first pair ${log} last pair`);
    const run = await search("first OR last BEFORE/0 pair", whole.subarray(0, whole.length >> 1));
    expect(run.json().map(({ matches }) => matches[0].text)).toEqual(["first"]);
    expect(run.stderr).toMatch(/log\.1: it is cut short; only the text before that was searched/);
  });

  test("holds a PDF", async () => {
    const run = await search(
      "deposit days",
      pack(readFileSync("media/sample/documents/lease.pdf")),
    );
    expect(run.json()[0].part).toEqual({ kind: "page", index: 1 });
  });

  test("garbage after its signature costs only that file, and nothing is unpacked beside it", async () => {
    const broken = pack("heron otter").fill(0xee, 6);
    const cwd = folderWith({ bad: broken, good: pack("heron otter") });
    const run = await nearpair(["-zl", "heron otter"], { cwd });
    expect([run.status, run.lines]).toEqual([0, ["good"]]);
    expect(run.stderr).toMatch(/bad: skipped: it is (damaged|cut short)/);
    expect(readdirSync(cwd)).toEqual(["bad", "good"]);
  });
});

test("a bomb is given up in a small heap, and the search goes on", async () => {
  const bomb = Buffer.concat(Array(200).fill(packers.zstd("a line\n".repeat(2 ** 22))));
  const cwd = folderWith({ "bomb.zst": bomb, "good.txt": "heron otter" });
  const command = [process.execPath, "--max-old-space-size=96", cli];
  const run = await nearpair(["--no-cache", "-zl", "heron otter"], { cwd, command });
  expect(run.lines).toEqual(["good.txt"]);
  expect(run.stderr).toMatch(/bomb\.zst: skipped: it unpacks to more than 1,000 times/);
});

test("an archive's bytes are decoded as a file's are", async () => {
  const cwd = folderWith({
    "a.gz": gzipSync(Buffer.from("\ufeffcafé crème", "utf16le")),
    "b.gz": gzipSync(Buffer.from([0, 1, 2])),
  });
  expect((await nearpair(["-zl", "café crème"], { cwd })).lines).toEqual(["a.gz"]);
});

test.each([
  ["text after it", (sound) => Buffer.concat([sound, Buffer.from("\ntrailer\n")])],
  ["a wrong checksum", (sound) => sound.fill(0, sound.length - 8, sound.length - 4)],
  ["a broken member", (sound) => Buffer.concat([sound, gzipSync("x").fill(0xee, 10)])],
  ["a member after padding", (sound) => Buffer.concat([sound, Buffer.alloc(9), gzipSync("x")])],
])("a gzip member with %s is searched to its end, with a warning", async (_, harm) => {
  const lines = Array.from({ length: 100_000 }, (_, at) => `line ${at * 7919}\n`).join("");
  const cwd = folderWith({ "a.gz": harm(gzipSync(`${lines}heron otter\n`)) });
  const run = await nearpair(["--no-cache", "--vimgrep", "heron otter", "a.gz"], { cwd });
  expect(run.lines).toEqual(["a.gz:100001:1:heron otter"]);
  expect(run.stderr).toContain("it is damaged; only the text before that was searched");
});

test("zeros after a gzip member are no damage", async () => {
  const cwd = folderWith({ a: Buffer.concat([gzipSync("heron otter"), Buffer.alloc(200_000)]) });
  const run = await nearpair(["--no-cache", "-l", "heron otter", "a"], { cwd });
  expect([run.lines, run.stderr]).toEqual([["a"], ""]);
});

test("an archive on standard input is refused with its cure", async () => {
  const run = await nearpair(["heron otter", "-"], { input: gzipSync("heron otter") });
  expect([run.status, run.stderr]).toEqual([2, expect.stringContaining("name the file")]);
  expect(run.stderr).not.toContain("-a");
});
