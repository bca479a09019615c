// The editor's commands and settings are checked in client/manifest.test.ts.
import { existsSync, readdirSync, readFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { expect, test } from "vitest";
import { scripts } from "../package.json";
import { cli } from "./support/lsp";
import { folderWith, nearpair } from "./support/scratch";

const read = (path: string) => readFileSync(path, "utf8");
const pages = [
  "README.md",
  "CONTRIBUTING.md",
  "CHANGELOG.md",
  ...readdirSync("docs").map((name) => `docs/${name}`),
];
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

const sessions = ["docs/guide.md", "README.md"].flatMap((page) =>
  Array.from(read(page).matchAll(/```console\n\$ nearpair (.*)\n([^`]*)```/g), (match) =>
    match.slice(1),
  ),
);

test.each(sessions)("nearpair %s prints what the docs show", async (args, shown) => {
  const command = ["sh", "-c", `"$@" ${args} 2>&1 </dev/null`, "sh", process.execPath, cli];
  expect((await nearpair([], { command, cwd: "media/sample" })).stdout).toBe(shown);
});

test.each(["CONTRIBUTING.md", "docs/architecture.md"])("the files that %s names exist", (page) => {
  const paths = [
    ...all(read(page), /(?<=`)(?:src|server|client|test|scripts|docs)\/[\w/.-]+(?=`)/g),
  ];
  expect(paths.length).toBeGreaterThan(10);
  expect(paths.filter((path) => !existsSync(path))).toEqual([]);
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
