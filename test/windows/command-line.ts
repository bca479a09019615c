import assert from "node:assert/strict";
import { readdirSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { gzipSync } from "node:zlib";
import { filesNamed, folderWith, nearpair, query, writeFiles } from "./support";

const found = (cwd: string, ...args: string[]) => nearpair(cwd, ["-l", query, ...args]).lines;

test("a path is printed as it was typed, with a drive letter or with either slash", () => {
  const cwd = folderWith(filesNamed("src/deep/a.txt", "other.txt"));
  assert.deepEqual(found(cwd), ["other.txt", "src\\deep\\a.txt"]);
  assert.deepEqual(found(cwd, ".\\src\\"), [".\\src\\deep\\a.txt"]);
  assert.deepEqual(found(cwd, "src/deep/a.txt"), ["src/deep/a.txt"]);
  const absolute = join(cwd, "src").toLowerCase();
  assert.deepEqual(found(folderWith(), absolute), [`${absolute}\\deep\\a.txt`]);
});

test("a file or folder that is named twice, in two cases, is searched once", () => {
  const cwd = folderWith(filesNamed("src/a.txt", "b.txt"));
  assert.equal(found(cwd, "src", "SRC", "Src\\A.TXT", "b.txt", "B.txt").length, 2);
});

test("ignore files with CRLF, and globs, ignore case", () => {
  const cwd = folderWith({
    ".gitignore": "BUILD/\r\n*.LOG\r\n!Keep.log\r\n/src/Gen\r\n",
    ...filesNamed("build/a.c", "b.log", "keep.LOG", "Src/gen/c.c", "Src/D.C", ".GIT/config"),
  });
  assert.deepEqual(found(cwd), ["Src\\D.C", "keep.LOG"]);
  assert.deepEqual(found(cwd, "-g", "src/*.c"), ["Src\\D.C"]);
  assert.deepEqual(found(cwd, "-g", "src/*.c", ".\\Src"), [".\\Src\\D.C"]);
  assert.deepEqual(found(cwd, "-g", "!SRC"), ["keep.LOG"]);
});

test("an empty answer names the ignore file", () => {
  const run = nearpair(folderWith({ "sub/.gitignore": "*\r\n", "sub/a": query }), [query]);
  assert.equal(run.status, 1);
  assert.match(run.stderr, /No file was searched\. The rule \* in sub\\\.gitignore.*--no-ignore/);
});

test("CRLF, UTF-16 and standard input give what LF gives", () => {
  const text = "the lock\r\nand the door\r\n";
  const cwd = folderWith({
    crlf: text,
    lf: text.replaceAll("\r", ""),
    utf16: Buffer.from(`\ufeff${text}`, "utf16le"),
  });
  const results = nearpair(cwd, ["--json", query, ".", "-"], text).json();
  assert.equal(results.length, 4);
  for (const { distance, matches } of results) {
    assert.deepEqual(distance, { characters: 9, words: 2, lines: 1 });
    assert.deepEqual(matches[1].range.start, { line: 1, character: 8 });
  }
});

test("the threads start: for a regular expression, a function and an archive", () => {
  const cwd = folderWith({
    "a.c": "void shut(void) {\r\n  lock(door);\r\n}\r\n",
    "b.log.gz": gzipSync(query),
  });
  assert.deepEqual(nearpair(cwd, ["-l", "-z", "/lo.k/ door"]).lines, ["a.c", "b.log.gz"]);
  const [inFunction] = nearpair(cwd, ["--json", "lock NEAR/function door"]).json();
  assert.equal(inFunction.region.name, "shut");
});

test("a cached index serves the next run, and misses no change", () => {
  const filler = "some other words\r\n".repeat(30_000);
  const files = Array.from({ length: 40 }, (_, at) => [`Dir${at % 4}/File${at}`, filler]);
  const cwd = folderWith({ ...Object.fromEntries(files), "Dir0/File0": query });
  const cache = folderWith();
  assert.deepEqual(found(cwd, "--cache-dir", cache), ["Dir0\\File0"]);
  writeFiles(cwd, { "Dir0/File0": "lock room", "Dir1/File1": query, "Dir2/New": query });
  assert.deepEqual(found(cwd, "--cache-dir", cache), ["Dir1\\File1", "Dir2\\New"]);
  assert.notDeepEqual(readdirSync(cache), []);
});
