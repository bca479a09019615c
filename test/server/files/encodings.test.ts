// Files as people save them: each gives a clean file's results, however it is reached.
import { join } from "node:path";
import iconv from "iconv-lite";
import { expect, test } from "vitest";
import { uriOf } from "../../support/lsp";
import { selected } from "../../support/naive";
import { folderWith, nearpair, serverOn } from "../../support/scratch";

const french = "café au lait,\nthé à la menthe";
const marked = (text: string, encoding: string) => iconv.encode(text, encoding, { addBOM: true });
const same = (text: string) => [text, text];

/** The bytes, the text that an editor shows for them, the query, its gap, and `files.encoding`. */
// prettier-ignore
const forms = {
  "UTF-8 with a mark": [marked(french, "utf8"), french, "café thé", 10],
  "UTF-16 LE with a mark": [marked(french, "utf16le"), french, "café thé", 10],
  "UTF-16 BE with a mark": [marked(french, "utf16be"), french, "café thé", 10],
  "UTF-16 LE": [iconv.encode(french, "utf16le"), french, "café thé", 10],
  "UTF-16 BE": [iconv.encode(french, "utf16be"), french, "café thé", 10],
  "Windows-1252": [iconv.encode(`€ ${french}`, "cp1252"), `€ ${french}`, "café thé", 10],
  "a mark against the setting": [marked(french, "utf8"), french, "café thé", 10, "gbk"],
  "Windows-1251": [iconv.encode("Война и мир", "cp1251"), "Война и мир", "война МИР", 3, "windows1251"],
  GBK: [iconv.encode("我们在北京吃烤鸭", "gbk"), "我们在北京吃烤鸭", "北京 烤鸭", 1, "gbk"],
  "Shift-JIS": [iconv.encode("東京で表を見る", "sjis"), "東京で表を見る", "東京 見る", 3, "shiftjis"],
  "a stray byte": [Buffer.concat([Buffer.of(0xff), Buffer.from(french)]), `\ufffd${french}`, "café thé", 10],
  CRLF: [...same(french.replace("\n", "\r\n")), "café thé", 10],
  CR: [...same(french.replace("\n", "\r")), "café thé", 10],
  "CR CR LF": [...same("lock\r\r\ndoor"), "lock door", 2],
  "mixed line ends": [...same("x\rlock\r\n\n\rdoor\n"), "lock door", 3],
  "decomposed accents": [...same(french.normalize("NFD")), "café thé", 10],
  "decomposed Hangul": [...same("서울 에서 부산".normalize("NFD")), "서울 부산", 4],
  emoji: [...same("👩‍🔬😀 lock 😀 door"), "lock door", 3],
  "dotted I and final sigma": [...same("İİ İzmir, δρόμος"), "izmir ΔΡΌΜΟΣ", 2],
  "no-break spaces": [...same("out\u00a0of\u00a0memory\u00a0here"), '"out of memory" here', 1],
};

test.each(Object.entries(forms))("%s", async (_, [bytes, shown, query, gap, encoding]) => {
  const folder = folderWith({ file: bytes });
  const uri = uriOf(join(folder, "file"));
  const server = await serverOn([folder], { settings: { files: { encoding } } });
  const found = async (scope = {}) => (await server.search({ query, ...scope })).results;

  const named = await found({ uri });
  expect(named.map(({ distance }) => distance?.characters)).toEqual([gap]);
  for (const { range, text } of named[0].matches) expect(selected(shown, range)).toBe(text);
  expect(await found(), "scanned").toEqual(named);
  expect((await server.settled()).files.indexed).toBe(1);
  expect(await found(), "indexed").toEqual(named);
  await server.open(uri, shown);
  expect(await found({ uri }), "open").toEqual(named);
  expect((await server.settled()).documents.indexed).toBe(1);
  expect(await found({ uri }), "open and indexed").toEqual(named);

  const flags = encoding ? ["-E", encoding] : [];
  const piped = await nearpair(["--json", ...flags, query, "-"], { input: bytes });
  expect(piped.json()).toEqual([{ ...named[0], uri: undefined, path: "<stdin>" }]);
});

test("a guessed encoding is warned of, with the file and the setting, scanned or indexed", async () => {
  const folder = folderWith({ old: forms["Windows-1252"][0], new: french });
  const server = await serverOn([folder]);
  for (let round = 0; round < 2; round++) {
    const { details } = await server.search({ query: "absent words", details: true });
    expect(details?.warnings).toEqual([
      { uri: uriOf(join(folder, "old")), reason: expect.stringContaining("files.encoding") },
    ]);
    await server.settled();
  }
});

test("a closed notebook is searched by its cells, and no pair spans two", async () => {
  const cells = [
    { cell_type: "markdown", source: "lock" },
    { cell_type: "code", source: ["door\n", 'x = "é"; lock'], outputs: [{ text: "lock door" }] },
  ];
  const json = JSON.stringify({ cells }).replace("é", "\\u00e9");
  const server = await serverOn([folderWith({ "a.ipynb": json })]);
  for (let round = 0; round < 2; round++) {
    expect((await server.search({ query: "lock door" })).results).toMatchObject([
      { cell: 1, distance: { characters: 10, lines: 1 }, snippet: 'door x = "é"; lock' },
    ]);
    expect((await server.search({ query: "cell_type source" })).results).toEqual([]);
    await server.settled();
  }
});
