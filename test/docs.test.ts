// The editor's commands and settings are checked in client/manifest.test.ts.
import { existsSync, readdirSync, readFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { expect, test } from "vitest";
import { scripts } from "../package.json";
import { folderWith, nearpair } from "./support/scratch";

const read = (path: string) => readFileSync(path, "utf8");
const pages = ["README.md", ...readdirSync("docs").map((name) => `docs/${name}`)];
const all = (text: string, pattern: RegExp) => new Set(text.match(pattern));

test("the command line's page has exactly the flags that --help has", async () => {
  const help = (await nearpair(["--help"])).stdout + (await nearpair(["map", "--help"])).stdout;
  const flag = String.raw`(?:-\w, )?--[\w-]+`;
  const documented = all(read("docs/command-line.md"), new RegExp(`(?<=^\\| \`)${flag}`, "gm"));
  expect(documented).toEqual(all(help, new RegExp(`(?<=^  )${flag}`, "gm")));
  expect(documented).toContain("-w, --word");
});

test("the command line's examples are what it prints", async () => {
  const page = read("docs/command-line.md");
  const cwd = folderWith({
    "a.txt": "lock the door",
    "notes/a.txt": "\n  lock the door",
    "notes/b.txt": "Door lock",
  });
  expect(page).toContain(`notes\n${(await nearpair(["lock door", "notes"], { cwd })).stdout}`);
  const json = JSON.parse(/```json\n(.*?)```/s.exec(page)[1]);
  expect((await nearpair(["--json", "lock door", "a.txt"], { cwd })).json()).toEqual([json]);
});

test("the protocol's page has exactly the declared requests and notifications", () => {
  const documented = all(read("docs/protocol.md"), /(?<=^\| `)nearpair\/\w+/gm);
  expect(documented).toEqual(all(read("src/protocol/messages.ts"), /(?<=")nearpair\/\w+/g));
  expect(documented).toContain("nearpair/search");
});

test("the README lists every page", () => {
  for (const page of pages.slice(1)) expect(read("README.md")).toContain(`(${page})`);
});

test.each(pages)("%s links to files and runs scripts that exist", (page) => {
  const links = all(read(page), /(?<=\]\()(?!https:)[^)#]+/g);
  expect([...links].filter((link) => !existsSync(join(dirname(page), link)))).toEqual([]);
  expect([...all(read(page), /(?<=npm run )\w+/g)].filter((name) => !scripts[name])).toEqual([]);
  expect(read(page)).not.toMatch(/npm (install|i) (-g |--global )?nearpair\b(?!-)/);
});
