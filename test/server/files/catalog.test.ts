// A catalog that mends itself from events, against one that lists the folder anew.
import { mkdirSync, renameSync, rmSync, statSync, symlinkSync } from "node:fs";
import { dirname, join } from "node:path";
import { expect, onTestFinished, test } from "vitest";
import { Catalog } from "../../../server/files/catalog";
import { defaultRules } from "../../../server/files/rules";
import { stampOf } from "../../../server/files/stamp";
import { stampAll } from "../../../server/files/sweep";
import { seeded } from "../../support/random";
import { folderWith, writeFiles } from "../../support/scratch";
import {
  ignoreFileNames,
  randomDirectory,
  randomIgnoreFile,
  randomPath,
  randomTree,
} from "./trees";

async function catalogOf(root: string, rules = defaultRules, isWatching = true) {
  const heard = { changes: 0, batches: 0 };
  const catalog = new Catalog(
    { root, rules, fenced: [] },
    {
      stamper: async (request) => (heard.batches++, stampAll(request)),
      concurrency: 2,
      isWatching,
      onChange: () => heard.changes++,
      onError: expect.unreachable,
    },
  );
  onTestFinished(() => catalog.dispose());
  await catalog.refresh();
  return { catalog, heard };
}

const stateOf = (catalog: Catalog) => ({
  files: catalog.files
    .values()
    .map(({ path, stamp }) => `${path} ${stamp}`)
    .sort(),
  counts: [catalog.files.size, catalog.unindexed.size],
  omitted: [...catalog.omitted()].map((one) => JSON.stringify(one)).sort(),
});

test.each([1, 2, 3, 4])(
  "after each random change, it is as if listed anew (seed %i)",
  async (seed) => {
    const random = seeded(seed);
    const top = folderWith();
    const root = writeFiles(join(top, "root"), randomTree(random));
    const rules = {
      ...defaultRules,
      followSymlinks: seed % 2 === 0,
      siblings: [{ glob: "**/f.c", when: "ab" }],
    };
    const { catalog } = await catalogOf(root, rules);
    const file = () => join(root, randomPath(random));
    const directory = () => join(root, randomDirectory(random), ".");
    const listed = () => random.pick(catalog.files.values())?.name ?? file();
    const ruleFile = () => join(random.below(4) ? directory() : top, random.pick(ignoreFileNames));
    const write = (name: string, text: string) => writeFiles("", { [name]: text });
    const remove = (name: string) => rmSync(name, { recursive: true, force: true });
    const changes = [
      () => write(file(), "new"),
      () => write(listed(), "x".repeat(random.below(1e4))),
      () => writeFiles(directory(), randomTree(random)),
      () => remove(listed()),
      () => remove(directory()),
      () => renameSync(listed(), file()),
      () => renameSync(dirname(listed()), directory()),
      () => renameSync(dirname(listed()), join(top, `away${random.below(1e9)}`)),
      () => write(ruleFile(), randomIgnoreFile(random)),
      () => remove(ruleFile()),
      () => mkdirSync(join(random.pick([top, directory()]), ".git")),
      () => remove(join(random.pick([top, root]), ".git")),
      () => symlinkSync(writeFiles(folderWith(), { "f.c": "" }), file()),
    ];
    let files = 0;
    for (let round = 0; round < 120; round++) {
      for (let count = 1 + random.below(3); count > 0; count--) {
        try {
          random.pick(changes)();
        } catch (error) {
          // Many random changes are impossible, such as moving a directory into itself.
          if (!error.syscall) throw error;
        }
      }
      await catalog.refresh();
      const { catalog: twin } = await catalogOf(root, rules, false);
      expect(stateOf(catalog), `round ${round}`).toEqual(stateOf(twin));
      files += catalog.files.size;
    }
    expect(files).toBeGreaterThan(500);
  },
);

test("a new file costs one directory, and a build in an ignored one costs nothing", async () => {
  const root = folderWith({ ".gitignore": "target/", "src/a": "", "lib/b": "", "target/c": "" });
  const { catalog, heard } = await catalogOf(root);
  // A directory that was read in the tick in which it changed is read once more.
  await expect
    .poll(
      async () => {
        catalog.distrust();
        await catalog.refresh();
        return catalog.files.root.withDescendants().every(({ stamp }) => stamp !== 0);
      },
      { timeout: 30_000 },
    )
    .toBe(true);
  const { readings } = catalog.files;
  for (let step = 0; step < 50; step++) {
    writeFiles(root, { [`target/debug/${step}/out.o`]: "" });
    catalog.suspect(join(root, `target/debug/${step}/out.o`));
    catalog.suspect(join(root, ".git/index"));
    await catalog.refresh();
  }
  expect([catalog.files.readings - readings, heard.changes]).toEqual([0, 0]);

  const kept = catalog.files.get(join(root, "src/a"));
  writeFiles(root, { "src/new": "" });
  await catalog.refresh();
  expect([catalog.files.readings - readings, heard.changes]).toEqual([1, 1]);
  expect(catalog.files.get(join(root, "src/a"))).toBe(kept);
});

test("a large folder is listed without stamps, and gets them from the threads when asked", async () => {
  const paths = Array.from({ length: 2500 }, (_, at) => `d${at % 9}/f${at}`);
  const root = folderWith(Object.fromEntries(paths.map((path) => [path, path])));
  const { catalog, heard } = await catalogOf(root, defaultRules, false);
  expect([catalog.files.size, heard.batches]).toEqual([2500, 0]);
  await catalog.stampAll();
  expect(heard).toEqual({ changes: 0, batches: 2 });
  for (const { name, size, stamp } of catalog.files.values()) {
    expect([size, stamp]).toEqual([statSync(name).size, stampOf(statSync(name))]);
  }
});

test("a stamp changes with each of its parts, and no two of a million are alike", () => {
  const stamps = new Set();
  for (let at = 0; at < 32 ** 4; at++) {
    const [a, b, c, d] = [0, 5, 10, 15].map((shift) => (at >> shift) & 31);
    const [mtimeMs, ctimeMs] = [1.8e12 + b / 1000, 1.8e12 + c * 2 ** 20];
    stamps.add(stampOf({ size: a, mtimeMs, ctimeMs, ino: d * 2 ** 32 }));
  }
  expect(stamps.size).toBe(32 ** 4);
});
