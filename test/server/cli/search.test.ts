import { chmodSync, cpSync, readdirSync, symlinkSync, truncateSync } from "node:fs";
import { join } from "node:path";
import { rgPath } from "@vscode/ripgrep";
import { expect, test, vi } from "vitest";
import { cli } from "../../support/lsp";
import { folderWith, nearpair } from "../../support/scratch";

const query = "lock door";
const pathsIn = ({ lines }) => lines.map((line) => line.split(":")[0]);
/** Runs the command inside a shell script, where it is `"$@"`. */
const inShell = (script: string) => ["bash", "-c", script, "bash", process.execPath, cli];

test("prints the closest pairs first, as text, for Vim, or as JSON", async () => {
  const cwd = folderWith({ "a.txt": "x\n  lock the door", "b/c.txt": "Door lock" });
  expect(await nearpair([query], { cwd })).toMatchObject({
    status: 0,
    stderr: "",
    lines: ["b/c.txt:1:1: [1 character] Door lock", "a.txt:2:3: [5 characters] lock the door"],
  });
  expect((await nearpair(["--vimgrep", query, "./b/"], { cwd })).lines).toEqual([
    "./b/c.txt:1:1:Door lock",
  ]);
  const range = (from, to) =>
    `"range":{"start":{"line":1,"character":${from}},"end":{"line":1,"character":${to}}}`;
  expect((await nearpair(["--json", query, "a.txt"], { cwd })).lines).toEqual([
    `{"path":"a.txt","distance":{"characters":5,"words":1,"lines":0},"matches":[` +
      `{"term":0,"text":"lock",${range(2, 6)}},{"term":1,"text":"door",${range(11, 15)}}],` +
      `"snippet":"lock the door"}`,
  ]);
  const [coloured] = (await nearpair(["--color", "always", query, "b"], { cwd })).lines;
  expect(coloured).toContain("\x1b[1;36mDoor\x1b[0m \x1b[1;31mlock\x1b[0m");
});

test.each([
  [[], "bcca"],
  [["-s"], "bcc"],
  [["-w"], "cca"],
  [["--unit", "words"], "bcac"],
  [["--limit", "2"], "bc"],
  [["--per-file", "1"], "bca"],
  [["-g", "[ab]"], "ba"],
  [["-g", "!b", "--glob", "!a"], "cc"],
  [["--no-ignore"], "dbcca"],
  [["-L"], "becca"],
])("with %j", async (flags, order) => {
  const cwd = folderWith({
    a: "Lock ...... door",
    b: "unlock door",
    c: "lock  door x lock",
    d: "lockdoor",
    ".gitignore": "d",
  });
  symlinkSync("b", join(cwd, "e"));
  expect(pathsIn(await nearpair([...flags, query], { cwd })).join("")).toBe(order);
});

test("reads standard input, pipes, odd names and overlapping paths once each", async () => {
  const cwd = folderWith({ "-rf": "lock  door", "sub/a": "lock   door" });
  const args = ["--", query, "-", "-rf", ".", "sub", "sub/a"];
  const run = await nearpair(args, { cwd, input: "lock door" });
  expect(pathsIn(run)).toEqual(["<stdin>", "-rf", "sub/a"]);
  const piped = await nearpair([query], { command: inShell('"$@" <(echo lock door)') });
  expect(piped.lines).toEqual([expect.stringMatching(/^\/dev\/fd\/\d+:1:1: /)]);
});

test.each([
  [["lock key"], 1, /^nearpair: 1 binary file was passed over.*-a\n$/],
  [["lock NEAR"], 2, /must follow/],
  [["lock NEAR/x door"], 2, /A limit looks like .*column 6/],
  [[], 2, /missing required argument/],
  [["--limit", "-1", query], 2, /whole number/],
  [["--bogus", query], 2, /unknown option/],
  [["-E", "klingon", query], 2, /klingon/],
  [["-g", "{", query], 2, /glob/],
  [[query, "absent"], 2, /absent: no such file/],
  [[query, "binary"], 2, /binary: it is binary/],
  [[query, "huge"], 2, /huge: .*16 GiB/],
  [["/(a+)+$/ lock", "runaway"], 2, /2 s without progress/],
])("%j exits with %i", async (args, status, message) => {
  const cwd = folderWith({ a: query, binary: "\0\x01", runaway: `${"a".repeat(60)}!` });
  if (args.includes("huge")) {
    cpSync(join(cwd, "a"), join(cwd, "huge"));
    truncateSync(join(cwd, "huge"), 2 ** 34 + 1);
  }
  expect(await nearpair(args, { cwd })).toMatchObject({
    status,
    stdout: "",
    stderr: expect.stringMatching(message),
  });
});

test("as in ripgrep, a bad path is an error that does not hide the other paths' results", async () => {
  const run = await nearpair([query, "absent", "a"], { cwd: folderWith({ a: query }) });
  expect([run.status, pathsIn(run)]).toEqual([2, ["a"]]);
});

test("unreadable files and folders are reported, from the cache too", async () => {
  // Root can read anything, so there the command runs as nobody, from a copy that nobody can reach.
  const user = process.getuid?.() === 0 ? { uid: 65534, gid: 65534 } : {};
  const [copy, cacheDir] = [folderWith(), folderWith()];
  for (const file of ["cli.js", "command.js", "worker.js"])
    cpSync(join(cli, "..", file), join(copy, file));
  cpSync(rgPath, join(copy, "bin/rg"));
  const cwd = folderWith({ a: query, secret: query, "vault/b": query });
  for (const folder of [copy, cacheDir, cwd]) chmodSync(folder, 0o777);
  for (const path of ["secret", "vault"]) chmodSync(join(cwd, path), 0);
  const options = { cwd, ...user, command: [process.execPath, join(copy, "cli.js")] };
  const runs = [];
  while (runs.length < 2) runs.push(await nearpair(["--cache-dir", cacheDir, query], options));
  chmodSync(join(cwd, "vault"), 0o700);
  for (const run of runs) {
    expect([run.status, pathsIn(run)]).toEqual([0, ["a"]]);
    expect(run.stderr).toMatch(/secret: skipped: permission denied\n.*vault: skipped: permission/);
  }
});

test("keeps its index where it is told, or nowhere", async () => {
  const [cwd, cacheDir] = [folderWith({ a: query }), folderWith()];
  await nearpair(["--cache-dir", cacheDir, "--no-cache", query], { cwd });
  expect(readdirSync(cacheDir)).toEqual([]);
  const cold = await nearpair(["--cache-dir", cacheDir, query], { cwd });
  expect(readdirSync(cacheDir, { recursive: true })).toHaveLength(2);
  expect((await nearpair(["--cache-dir", cacheDir, query], { cwd })).lines).toEqual(cold.lines);
  expect(readdirSync(cwd)).toEqual(["a"]);
});

test("a pipe or file on standard input gets a warning, unless a path is given", async () => {
  const cwd = folderWith({ a: query });
  const warningOf = async (script: string) =>
    (await nearpair([query], { cwd, command: inShell(script) })).stderr;
  expect(await warningOf('echo | "$@"')).toMatch(/standard input, add -/);
  expect(await warningOf('"$@" < a')).toMatch(/standard input, add -/);
  expect(await warningOf('echo | "$@" .')).toBe("");
  expect(await warningOf('"$@" < /dev/null')).toBe("");
});

test("a larger folder is indexed after the command has ended", async () => {
  const [cwd, cacheDir] = [
    folderWith({ a: query, b: "other words\n".repeat(200_000) }),
    folderWith(),
  ];
  const cold = await nearpair(["--cache-dir", cacheDir, query], { cwd });
  await vi.waitFor(
    () => {
      expect(readdirSync(cacheDir, { recursive: true }).join()).toMatch(/\.segment/);
      expect(readdirSync(cacheDir)).not.toContain("indexer.lock");
    },
    { timeout: 100_000, interval: 100 },
  );
  expect((await nearpair(["--cache-dir", cacheDir, query], { cwd })).lines).toEqual(cold.lines);
});

test("a closed pipe ends it quietly", async () => {
  const cwd = folderWith({ a: "lock door\n".repeat(20_000) });
  const command = inShell('set -o pipefail; "$@" | head -1');
  const run = await nearpair(["--limit", "0", query], { cwd, command });
  expect([run.status, run.stderr, run.lines.length]).toEqual([0, "", 1]);
});

test.each([[[]], [["--vimgrep"]], [["--json"]], [["map"]]])(
  "with %j, no file, name or term sends the terminal a control code",
  async (flags) => {
    const hostile = "\x1b]0;x\x07\x9b2J\u202e";
    const cwd = folderWith({ [`a${hostile}`]: `lock ${hostile} door` });
    const run = await nearpair([...flags, `lock ${hostile}`, ".", `b${hostile}`], { cwd });
    expect(run.stdout).toContain("\\u001b]0;x\\u0007\\u009b2J\\u202e");
    expect((run.stdout + run.stderr).replaceAll("\n", "")).not.toMatch(/[\p{Cc}\u202e]/u);
  },
);
