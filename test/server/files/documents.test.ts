// The files were written by pandoc, TeX and LibreOffice: see test/support/documents/make.sh.
import { execFileSync } from "node:child_process";
import { readdirSync, readFileSync, statSync, writeFileSync } from "node:fs";
import { basename, join } from "node:path";
import { strFromU8, strToU8, unzipSync, zipSync } from "fflate";
import { expect, test, vi } from "vitest";
import { HelperThread } from "../../../server/files/extract/helper-thread";
import { readPdf } from "../../../src/extract/pdf/pdf";
import { uriOf } from "../../support/lsp";
import { selected } from "../../support/naive";
import { folderWith, nearpair, pathsOf, serverOn, writeFiles } from "../../support/scratch";

const paths = [
  ...["pdf", "docx", "odt", "epub"].map((ending) => `media/sample/documents/lease.${ending}`),
  ...["writer", "locked", "scan"].map((name) => `test/support/documents/${name}.pdf`),
];
const files = Object.fromEntries(paths.map((path) => [basename(path), readFileSync(path)]));
const readable = ["lease.docx", "lease.epub", "lease.odt", "lease.pdf", "writer.pdf"];

test("each format gives what a reader sees, with an index and without", async () => {
  const folder = folderWith(files);
  const server = await serverOn([folder]);
  const find = async (query: string) =>
    pathsOf(
      await server.search({ query, documents: true, wholeWord: true, perFile: 1 }),
      folder,
    ).sort();
  for (let round = 0; round < 2; round++) {
    // Hyphenated by TeX, split into runs, in a footnote, in a table, and inserted.
    for (const query of [
      "notwithstanding NEAR/sentence whatsoever",
      "tenant's BEFORE/0 responsibilities",
      "(A BEFORE/0 cheque) BEFORE/sentence cleared",
      "heating BEFORE/0 ninety",
      "cellar",
    ]) {
      expect(await find(query), query).toEqual(readable);
    }
    for (const query of [
      "garden",
      "interest NEAR/sentence pets",
      "office NEAR/sentence responsibilities",
      "documented NEAR/paragraph interest",
    ]) {
      expect(await find(query), query).toEqual([]);
    }
    expect((await server.settled()).files.indexed).toBe(5);
  }
});

test.each(["lease.pdf", "writer.pdf"])("%s has the words that pdftotext finds", async (name) => {
  const path = join(folderWith(files), name);
  const server = await serverOn([]);
  const { text, parts } = await server.ask("nearpair/documentText", { uri: uriOf(path) });
  const theirs = execFileSync("pdftotext", [path, "-"], { encoding: "utf8" });
  const words = (all: string) =>
    all
      .normalize("NFKC")
      .match(/\p{L}+/gu)
      .sort();
  expect(words(text)).toEqual(words(theirs));
  expect(parts).toHaveLength(theirs.split("\f").length - 1);
  const [{ matches }] = (await server.search({ uri: uriOf(path), query: "forty thirty" })).results;
  expect(matches.map(({ range }) => selected(text, range))).toEqual(["forty", "thirty"]);
});

test("without the switch they are counted, and with it the bad ones are named", async () => {
  const cut = (name: string) => files[name].subarray(0, files[name].length >> 1);
  const folder = folderWith({
    ...files,
    "cut.pdf": cut("lease.pdf"),
    "cut.docx": cut("lease.docx"),
  });
  const server = await serverOn([folder]);
  for (let round = 0; round < 3; round++) {
    expect(await server.search({ query: "rent late" })).toMatchObject({
      results: [],
      skipped: [],
      searched: { files: 0, documents: 9 },
      hints: expect.arrayContaining([expect.objectContaining({ switches: { documents: true } })]),
    });
    if (round === 0) await server.settled();
    const { skipped, searched } = await server.search({ query: "rent late", documents: true });
    expect(Object.fromEntries(skipped.map(({ uri, reason }) => [basename(uri), reason]))).toEqual({
      "cut.docx": "it is cut short",
      "cut.pdf": "it is cut short",
      "locked.pdf": "it is encrypted",
      "scan.pdf": "it holds only scanned images",
    });
    expect(searched).toEqual({ files: 5, unreadable: 4 });
    await server.settled();
  }
});

test("the cached text is private, follows its file, and may be damaged", async () => {
  const [cwd, cacheDir] = [folderWith({ doc: files["lease.pdf"] }), folderWith()];
  const find = async (query: string) =>
    (await nearpair(["--cache-dir", cacheDir, query, "doc"], { cwd })).stdout;
  const first = await find("deposit days");
  const [cached] = readdirSync(join(cacheDir, "texts")).map((name) =>
    join(cacheDir, "texts", name),
  );
  expect(statSync(cached).mode & 0o777).toBe(0o600);
  const { ino } = statSync(cached);
  expect([await find("deposit days"), statSync(cached).ino]).toEqual([first, ino]);
  writeFileSync(cached, readFileSync(cached, "latin1").replace("thirty", "eighty"), "latin1");
  expect(await find("deposit days")).toBe(first);
  writeFiles(cwd, { doc: files["lease.epub"] });
  expect(await find("deposit days")).toContain(":chapter 3:");
});

test("no entity in a document is followed or expanded", async () => {
  const cwd = folderWith({ secret: "hidden treasure" });
  const parts = unzipSync(files["lease.docx"]);
  const entities = `<!DOCTYPE d [<!ENTITY far SYSTEM "${uriOf(join(cwd, "secret"))}"><!ENTITY near "hidden">]>`;
  const xml = strFromU8(parts["word/document.xml"])
    .replace("?>", `?>${entities}`)
    .replace("No pets", "&far; &near; No pets");
  writeFiles(cwd, { "a.docx": zipSync({ ...parts, "word/document.xml": strToU8(xml) }) });
  expect((await nearpair(["pets", "a.docx"], { cwd })).status).toBe(0);
  expect((await nearpair(["hidden NEAR/9 pets", "a.docx"], { cwd })).status).toBe(1);
});

test("a notebook's outputs are searched under the switch, and NOT looks at every cell", async () => {
  const cells = [
    { cell_type: "code", source: "run(heron)", outputs: [{ text: ["otter\n"] }] },
    { cell_type: "code", source: "stoat" },
  ];
  const cwd = folderWith({ "a.ipynb": JSON.stringify({ cells }) });
  expect((await nearpair(["heron otter"], { cwd })).status).toBe(1);
  expect((await nearpair(["-z", "--json", "heron otter"], { cwd })).json()).toMatchObject([
    { cell: 0, extracted: true },
  ]);
  expect((await nearpair(["-z", "heron otter NOT stoat"], { cwd })).status).toBe(1);
});

test("a library that spins is given up, and the next file gets a new thread", () => {
  const script = join(folderWith({ "spin.cjs": "for (;;);" }), "spin.cjs");
  const helper = new HelperThread(script, 300);
  for (let round = 0; round < 2; round++) {
    expect(() => [...helper.ask({}, () => undefined)]).toThrow("0.3 s without progress");
  }
});

function bookOf(chapters: Record<string, string | undefined>) {
  const names = Object.keys(chapters);
  const items = names.map(
    (name, id) => `<item id="${id}" href="${name}"/><itemref idref="${id}"/>`,
  );
  const entries = {
    "META-INF/container.xml": '<rootfile full-path="book.opf"/>',
    "book.opf": `<package>${items.join("")}</package>`,
    ...chapters,
  };
  const present = Object.entries(entries).filter(([, text]) => text !== undefined);
  return Buffer.from(
    zipSync(Object.fromEntries(present.map(([name, text]) => [name, strToU8(text)]))),
  );
}

function edited(name: string, entry: string, text: string, replacement: string) {
  const parts = unzipSync(files[name]);
  expect(strFromU8(parts[entry])).toContain(text);
  return zipSync({
    ...parts,
    [entry]: strToU8(strFromU8(parts[entry]).replace(text, replacement)),
  });
}

test("a book is searched though it lacks a chapter, or the flag for its names' encoding", async () => {
  const book = bookOf({ "cover.xhtml": undefined, "capítulo.xhtml": "<p>heron<br></br>otter</p>" });
  for (let at = 0; (at = book.indexOf("PK\x01\x02", at + 1)) > 0;) book[at + 9] = 0;
  const cwd = folderWith({ "a.epub": book });
  const run = await nearpair(["heron NEAR/sentence otter", "a.epub"], { cwd });
  expect(run.stdout).toContain(":chapter 2:");
  expect(run.stderr).toContain("it lacks chapter 1");
});

test("a drawn line cuts no sentence, an emoji parts words, and a blank document is named", async () => {
  const cwd = folderWith({
    "a.odt": edited(
      "lease.odt",
      "content.xml",
      "No pets",
      "heron <draw:line><text:p/></draw:line>otter",
    ),
    "b.docx": edited(
      "lease.docx",
      "word/document.xml",
      "No pets",
      'heron</w:t><w16se:symEx w16se:char="1F60A"/><w:t>otter',
    ),
    "c.epub": bookOf({ "scan.xhtml": '<img src="page.png"/>' }),
  });
  const run = await nearpair(["--no-cache", "-zwl", "heron NEAR/sentence otter"], { cwd });
  expect(run.lines).toEqual(["a.odt", "b.docx"]);
  expect(run.stderr).toContain("c.epub: it holds no text");
});

test("a notebook's output is no code, and an empty answer says that outputs were left out", async () => {
  const outputs = [{ text: "def f():\n  heron(otter)\n" }];
  const cwd = folderWith({ "a.ipynb": JSON.stringify({ cells: [{ source: "x = 1", outputs }] }) });
  expect((await nearpair(["-z", "heron NEAR/function otter"], { cwd })).status).toBe(1);
  expect((await nearpair(["heron otter"], { cwd })).stderr).toMatch(/outputs were not.* -z/);
});

test("a map with no pair says what it passed over", async () => {
  const run = await nearpair(["map", "cellar rent"], { cwd: folderWith(files) });
  expect([run.status, run.stderr]).toEqual([1, expect.stringMatching(/7 archives or doc.* -z/)]);
});

test("a PDF that is long enough for several threads has each page once, in its place", async () => {
  const folder = folderWith({ "one.pdf": files["lease.pdf"] });
  execFileSync("pdfunite", [...Array(200).fill("one.pdf"), "long.pdf"], { cwd: folder });
  const server = await serverOn([]);
  const pagesOf = async (name: string) => {
    const { results } = await server.search({
      uri: uriOf(join(folder, name)),
      query: "cellar",
      limit: 0,
    });
    const { parts } = await server.ask("nearpair/documentText", { uri: uriOf(join(folder, name)) });
    return { count: parts.length, found: results.map(({ part }) => part.index) };
  };
  const { count, found } = await pagesOf("one.pdf");
  expect(count).toBeGreaterThan(1);
  expect(await pagesOf("long.pdf")).toEqual({
    count: 200 * count,
    found: Array.from({ length: 200 }, (_, copy) =>
      found.map((page) => copy * count + page),
    ).flat(),
  });
});

test("the pages of a thread that dies are read again", async () => {
  const folder = folderWith({ "one.pdf": files["lease.pdf"] });
  execFileSync("pdfunite", [...Array(70).fill("one.pdf"), "long.pdf"], { cwd: folder });
  const read = (readPagesElsewhere) =>
    readPdf(readFileSync(join(folder, "long.pdf")), {
      progress: () => undefined,
      loadWasm: (name) => new Uint8Array(readFileSync(join("dist/wasm", name))).buffer,
      readPagesElsewhere,
    });
  const takeThreeAndDie = vi.fn(({ taken }) => {
    Atomics.add(taken, 0, 3);
    return [Promise.resolve([])];
  });
  expect(await read(takeThreeAndDie)).toEqual(await read(() => []));
  expect(takeThreeAndDie).toHaveBeenCalledOnce();
});
