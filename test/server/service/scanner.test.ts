// Which thread reads a file, and which files a quick look rules out, must change no result.
import { expect, test } from "vitest";
import { mostStepsOf } from "../../../src/query/regex-bounds";
import { headSize } from "../../../src/text/byte-stream";
import { randomSearch, randomText } from "../../support/generate";
import { seeded } from "../../support/random";
import { folderWith, pathsOf, serverOn, summary } from "../../support/scratch";
import { expectedIn } from "../../support/twin";

async function scanningServer(files) {
  const folder = folderWith(files);
  const server = await serverOn([folder]);
  await server.ask("nearpair/cancelIndexing");
  return { folder, server };
}

test("with no index, short typeset files give what a scan of each gives", async () => {
  const random = seeded(4);
  const texts = Array.from({ length: 150 }, (_, at) => [`f${at}`, randomText(random, 8)]);
  const { folder, server } = await scanningServer(Object.fromEntries(texts));
  let found = 0;
  for (let round = 0; round < 200; round++) {
    const switches = { raw: round % 5 === 0, ignoreAccents: round % 3 === 0, limit: 0 };
    const params = { ...randomSearch(random, 2), ...switches };
    const expected = expectedIn(texts, params);
    expect(summary(await server.search(params), folder), JSON.stringify(params)).toEqual(expected);
    found += expected.length;
  }
  expect(found).toBeGreaterThan(500);
});

test("a term is found wherever a long file's chunks meet, and however long it is", async () => {
  const long = "otter".repeat(20);
  const line = "nothing to see\n";
  const filler = (length) => line.repeat(Math.ceil(length / line.length)).slice(0, length);
  const offsets = [-200, -100, -66, -64, -63, -30, -1, 0, 1];
  const { folder, server } = await scanningServer({
    ...Object.fromEntries(
      offsets.map((offset) => [offset, `heron${filler(headSize + offset - 5)}${long}\n${line}`]),
    ),
    coloured: `heron${filler(headSize - 8)}ott${"\x1b[0m".repeat(40)}${long.slice(3)}`,
    lacking: `heron${filler(2 * headSize)}`,
  });
  const answer = await server.search({ query: `heron ${long}` });
  expect(pathsOf(answer, folder).sort()).toEqual([...offsets.map(String), "coloured"].sort());
});

test("large files among many small ones are all searched, by whichever thread", async () => {
  const large = `${"nothing to see\n".repeat(400_000)}heron otter`;
  const { server } = await scanningServer(
    Object.fromEntries(
      Array.from({ length: 3000 }, (_, at) => [`d/${at}`, at % 500 ? "heron  otter" : large]),
    ),
  );
  for (const query of ["heron otter", String.raw`heron /ot+er\w*/`, "heron /(?:ot+)+er/"]) {
    const { results } = await server.search({ query, limit: 0 });
    const distances = results.map(({ distance }) => distance.characters);
    expect(distances, query).toEqual([...Array(6).fill(1), ...Array(2994).fill(2)]);
  }
});

test("a word boundary in a repeat does not backtrack between Han characters", async () => {
  const { server } = await scanningServer({ a: `${"猫".repeat(80)}. 猫猫7` });
  const { results } = await server.search({ query: String.raw`/(\b\w)+\d/` });
  expect(results.map(({ matches }) => matches[0].text)).toEqual(["猫猫7"]);
});

test.each([
  ["time(d )?out", 1],
  [String.raw`lock\w*|\d+`, 1],
  ["(?:ab){100}c", 2],
  [String.raw`lock\w*$`, 2],
  [String.raw`\w+ \d+`, 2],
  [String.raw`(?:lock\w*)\(`, 2],
  [String.raw`(?=a*)\s+x|y`, 3],
  [String.raw`(a+)\1`, 3],
])("the steps of /%s/ grow with the length to the power of %i", (source, power) => {
  const steps = mostStepsOf(source);
  expect(Math.log2(steps(1999) / steps(999))).toBeCloseTo(power);
});

test.each(["(a+)+", "(a|aa)*", "(?:a?){30}", "(?=(a*)*)"])("/%s/ has no bound", (source) => {
  expect(mostStepsOf(source)(1)).toBe(Infinity);
});
