import { appendFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { cli, uriOf } from "../../support/lsp";
import { folderWith, nearpair, serverOn } from "../../support/scratch";

/** A heap far smaller than the inputs. */
const capped = { command: [process.execPath, "--max-old-space-size=96", cli] };

test("standard input is a stream, however long it is", async () => {
  const pipe = `{ echo first; yes "a line of a log" | head -n 150000000; echo last; } | "$@"`;
  const command = ["sh", "-c", pipe, "sh", ...capped.command];
  // It is longer than 2³¹ characters.
  const [{ distance }] = (await nearpair(["--json", "first last", "-"], { command })).json();
  expect(distance).toEqual({ characters: 2_400_000_001, words: 750e6, lines: 150_000_001 });
});

test("a log far larger than the heap is searched, and a pair may span all of it", async () => {
  const folder = folderWith({ log: "first\r\n" });
  const lines = `${"é request served in 12 ms".padEnd(61)}\r\n`.repeat(1 << 14);
  for (let mebibyte = 0; mebibyte < 300; mebibyte++) appendFileSync(join(folder, "log"), lines);
  appendFileSync(join(folder, "log"), "last");
  const [result] = (await nearpair(["--json", "first last", folder], capped)).json();
  const count = 300 << 14;
  expect(result.distance).toEqual({
    characters: 62 * count + 1,
    words: 6 * count,
    lines: count + 1,
  });
  expect(result.snippet).toBe("first … last");
});

test("one line of 100 MB gives clipped snippets and true columns", async () => {
  const half = "var a=1;".repeat(50e6 / 8);
  const folder = folderWith({ "min.js": `${half}lock(door);${half}` });
  const [result] = (await nearpair(["--json", "lock door", folder], capped)).json();
  expect(result.matches[0].range.start).toEqual({ line: 0, character: half.length });
  expect(result.snippet).toMatch(/^….*lock\(door\).*…$/);
  expect(result.snippet.length).toBeLessThanOrEqual(300);
});

test.each([5, 12])("pairs across every read boundary of a %i MiB file count", async (mebibytes) => {
  const bytes = Buffer.alloc(mebibytes << 20, ". ");
  for (let at = 1; at < mebibytes; at++) bytes.write("lock door", (at << 20) - (at % 9));
  const folder = folderWith({ file: bytes });
  const server = await serverOn([]);
  const uri = uriOf(join(folder, "file"));
  for (const query of ["lock NEAR/1c door", '/lo.k/ NEAR/1c "door"']) {
    expect((await server.search({ query, uri })).results).toHaveLength(mebibytes - 1);
  }
});

test("dense inputs stay within a small heap", async () => {
  const words = Array.from({ length: 1e6 }, (_, at) => `w${at.toString(36)}`);
  const folder = folderWith({ a: "a".repeat(10e6), words: words.join(" ") });
  const options = ["--json", "--cache-dir", folderWith()];
  const first = async (...args: string[]) =>
    (await nearpair([...options, ...args, folder], capped)).json()[0].distance.characters;
  // The first run scans, and leaves an index for the others.
  expect(await first("a aa")).toBe(0);
  expect(await first("a aa")).toBe(0);
  expect(await first("-w", "w0 wlflr")).toBe(words.slice(1, -1).join(" ").length + 2);
  expect(await first("-g", "words", "w 1 2 3 w a b c")).toBeLessThan(100);
});
