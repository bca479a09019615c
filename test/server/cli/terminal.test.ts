// What only a person at a terminal is shown. `script` gives the command one.
import { execFileSync } from "node:child_process";
import { expect, test } from "vitest";
import { cli } from "../../support/lsp";
import { folderWith, nearpair } from "../../support/scratch";

/** `nearpair` in the line of shell is the built command. */
function onTerminal(line: string, cwd: string) {
  const definition = 'nearpair() { "$NODE" "$CLI" --no-cache --color never "$@"; }';
  const env = { ...process.env, SHELL: "/bin/sh", NODE: process.execPath, CLI: cli };
  const args = ["--quiet", "--command", `${definition}; ${line}`, "/dev/null"];
  return execFileSync("script", args, { cwd, env, encoding: "utf8" }).split("\r\n").slice(0, -1);
}

test("a warning that many files share does not bury the results", async () => {
  const latin1 = Buffer.from("un caf\xe9 cr\xe8me", "latin1");
  const old = Array.from({ length: 20 }, (_, at) => [`old${at + 10}`, latin1]);
  const cwd = folderWith({ ...Object.fromEntries(old), new: "lock the door" });
  expect(onTerminal("nearpair 'lock door'", cwd)).toEqual([
    ...["old10", "old11", "old12", "and 17 more files"].map((name) =>
      expect.stringContaining(`nearpair: ${name}: it is not UTF-8`),
    ),
    "new:1:1: [5 characters] lock the door",
  ]);
  const { stderr } = await nearpair(["lock door"], { cwd });
  expect(stderr.match(/old\d+/g)).toEqual(old.map(([name]) => name));
});

test("each named path that cannot be searched has its own error", () => {
  const lines = onTerminal("nearpair 'lock door' a b c d e; echo $?", folderWith());
  expect(lines.join("\n").match(/(?<=nearpair: )\w(?=:)|^2$/gm)).toEqual([..."abcde2"]);
});

test("it names a term that occurs nowhere, and says when the list is cut", () => {
  const cwd = folderWith({ a: "lock door lock" });
  expect(onTerminal("nearpair 'lock window'", cwd)).toEqual(["nearpair: no match for window"]);
  expect(onTerminal("nearpair --limit 1 'lock door'", cwd).at(-1)).toMatch(/--limit 0 shows all/);
});

test("a long search shows its progress, and clears it before the results", () => {
  const slowLog =
    "for second in 1 2 3 4 5; do yes | head -c 20000000; sleep 1; done; echo lock door";
  const [shown] = onTerminal(`(${slowLog}) | nearpair 'lock door' -`, folderWith());
  const rewrites = shown.split("\r\x1b[K");
  expect(rewrites.at(-2)).toMatch(/^Searching… \d+ MB$/);
  expect(rewrites.at(-1)).toMatch(/\[1 character\] lock door$/);
});
