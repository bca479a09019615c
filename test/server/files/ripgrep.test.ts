// Our listing against `rg --files`, on generated trees.
import { spawnSync } from "node:child_process";
import { mkdirSync, symlinkSync } from "node:fs";
import { join, relative, resolve } from "node:path";
import { expect, onTestFinished, test, vi } from "vitest";
import { GlobList } from "../../../server/files/globs";
import { rulesFromFlags, rulesFromSettings } from "../../../server/files/rules";
import { FileTree } from "../../../server/files/tree";
import { seeded } from "../../support/random";
import { folderWith, nearpair, writeFiles } from "../../support/scratch";
import { randomDirectory, randomGlob, randomIgnoreFile, randomTree, several } from "./trees";

const binary = process.platform === "win32" ? "rg.exe" : "rg";
const rg = resolve(`node_modules/@vscode/ripgrep-${process.platform}-${process.arch}/bin`, binary);
const caseFlags = ["--glob-case-insensitive", "--ignore-file-case-insensitive"];
const rounds = Number(process.env.ROUNDS ?? 60);

function ripgrepFiles(cwd: string, args: string[], path = ".") {
  const always = ["--files", "--null", "--hidden", "--no-config", "--glob=!.git"];
  if (process.platform !== "linux") always.push(...caseFlags);
  const { stdout, error } = spawnSync(rg, [...args, ...always, path], { cwd, encoding: "utf8" });
  if (error) throw error;
  const paths = stdout.split("\0").slice(0, -1);
  return paths.map((one) => relative(cwd, resolve(cwd, one))).sort();
}

async function ourFiles(root: string, rules) {
  const tree = new FileTree({ root, rules, fenced: [] });
  await tree.update();
  return tree
    .values()
    .map(({ name }) => relative(root, name))
    .sort();
}

/** A folder under ignore files, with a repository and two links in it, for a user with rules. */
function randomFolder(random) {
  const top = folderWith({
    "home/.gitconfig": "[core]\n\texcludesFile = ~/global\n",
    "home/global": `${random.pick(["*.log", "ab", "b/", "[a-f]*"])}\n`,
    "outer/.gitignore": `${random.pick(["*.c", "src/", ".*", "!*.log"])}\n`,
    "outer/.ignore": `${random.pick(["x y", "a.d", "!f.c"])}\n`,
  });
  vi.stubEnv("HOME", join(top, "home"));
  vi.stubEnv("USERPROFILE", join(top, "home"));
  onTestFinished(() => void vi.unstubAllEnvs());
  const root = writeFiles(join(top, "outer/root"), {
    ...randomTree(random),
    "src/f.c": "",
    [`a/${randomDirectory(random)}.git/info/exclude`]: randomIgnoreFile(random),
  });
  symlinkSync(join(root, random.pick(["a", "src", "."])), join(root, "src/link"));
  symlinkSync(join(root, "src/f.c"), join(root, "a/link.c"));
  return root;
}

test("in a repository, the command line lists what ripgrep lists", async () => {
  let listed = 0;
  for (let seed = 0; seed < rounds; seed++) {
    const random = seeded(seed);
    const root = randomFolder(random);
    mkdirSync(join(root, random.pick([".git", "../.git", "../../.git"])));
    const flags = {
      ignore: random.below(8) > 0,
      follow: random.below(3) === 0,
      glob: several(random, 2, () => randomGlob(random)),
    };
    const expected = ripgrepFiles(root, [
      ...(flags.ignore ? [] : ["--no-ignore"]),
      ...(flags.follow ? ["--follow"] : []),
      ...flags.glob.map((glob) => `--glob=${glob}`),
    ]);
    expect(await ourFiles(root, rulesFromFlags(flags)), `seed ${seed}`).toEqual(expected);
    listed += expected.length;
  }
  expect(listed).toBeGreaterThan(8 * rounds);
});

test("under the editor's settings, it lists what ripgrep does with VS Code's flags", async () => {
  let listed = 0;
  for (let seed = 0; seed < rounds; seed++) {
    const random = seeded(seed);
    const root = randomFolder(random);
    const [useParentIgnoreFiles, useGlobalIgnoreFiles, followSymlinks] = [0, 1, 2].map(() =>
      Boolean(random.below(2)),
    );
    const expected = ripgrepFiles(root, [
      "--no-require-git",
      ...(useParentIgnoreFiles ? [] : ["--no-ignore-parent"]),
      ...(useGlobalIgnoreFiles ? [] : ["--no-ignore-global"]),
      ...(followSymlinks ? ["--follow"] : []),
    ]);
    const search = { useParentIgnoreFiles, useGlobalIgnoreFiles, followSymlinks };
    expect(await ourFiles(root, rulesFromSettings({}, search)), `seed ${seed}`).toEqual(expected);
    listed += expected.length;
  }
  expect(listed).toBeGreaterThan(8 * rounds);
});

test.each([
  ["sub/*.c", "sub", ["sub/a.c"]],
  ["/a.c", "sub", []],
  ["sub/src/**", "./sub/", ["sub/src/b.c"]],
  ["!sub/src", "ABSOLUTE", ["sub/a.c"]],
  ["src/*.c", "sub", []],
])("-g %s starts at the working directory, and not at %s", async (glob, typed, paths) => {
  const cwd = folderWith({
    "a.c": "lock door",
    "sub/a.c": "lock door",
    "sub/src/b.c": "lock door",
  });
  const path = typed === "ABSOLUTE" ? join(cwd, "sub") : typed;
  const run = await nearpair(["--json", "-g", glob, "lock door", path], { cwd });
  expect(run.json().map((result) => relative(cwd, resolve(cwd, result.path)))).toEqual(paths);
  expect(ripgrepFiles(cwd, [`--glob=${glob}`], path)).toEqual(paths);
});

test.each([
  ["{a", /braces/],
  ["a}", /braces/],
  ["[a", /\[ is not closed/],
  ["[z-a]", /z-a runs backwards/],
  ["a\\", /backslash/],
  ["{a,b}".repeat(30), /more than 4096/],
])("the glob %s is refused, and passed over in an ignore file", (glob, message) => {
  expect(() => new GlobList([glob])).toThrow(message);
  expect(new GlobList([glob, "b"], true).lastMatchOfFile("b")?.text).toBe("b");
});

test("globs that would backtrack for years do not", () => {
  const globs = new GlobList([`${"*a".repeat(40)}*[b]`, `${"**/a/".repeat(40)}[b]`]);
  expect(globs.lastMatchOfFile("a/".repeat(200) + "a".repeat(200))).toBeUndefined();
  expect(globs.lastMatchOfFile(`${"a/".repeat(200)}b`)).toBeDefined();
});
