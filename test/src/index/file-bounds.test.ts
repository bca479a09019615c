import { expect, test } from "vitest";
import { parseQuery } from "../../../src/query/parse";
import { compareRanks, rankOf } from "../../../src/search/ranking";
import { FileBounds } from "../../../src/index/file-bounds";
import { WordPattern } from "../../../src/index/vocabulary";
import { randomSearch, randomText } from "../../support/generate";
import { seeded } from "../../support/random";
import { boundsOf, scanned, segmentOf } from "../../support/sources";

/** Each file's best rank by scanning. */
function trueRanks(texts: string[], query) {
  return texts.flatMap((text, file) =>
    scanned(text, query, 1).map(({ distance }) => ({ file, ...rankOf(distance, query.unit) })),
  );
}

test("no file with a result is missed, and no bound is above its file's best rank", () => {
  const random = seeded(11);
  // Long words and long steps are where the index saturates.
  const oddities = ["", "", "", "x".repeat(130), "-".repeat(80), "\n".repeat(6), "q ".repeat(150)];
  for (let round = 0; round < 60; round++) {
    const texts = Array.from({ length: 12 }, () =>
      [0, 1, 2].map(() => randomText(random, 8) + random.pick(oddities)).join(""),
    );
    // A segment with no ideographs is searched more narrowly.
    if (round % 2) texts.forEach((text, file) => (texts[file] = text.replace(/[北京]/g, "")));
    const segment = segmentOf(texts);
    for (let ask = 0; ask < 40; ask++) {
      const params = randomSearch(random);
      const query = parseQuery(params.query, params);
      const bounds = boundsOf(segment, query);
      expect(new Set(bounds.map(({ file }) => file)).size).toBe(bounds.length);
      for (const rank of trueRanks(texts, query)) {
        const bound = bounds.find(({ file }) => file === rank.file);
        const context = JSON.stringify({ params, text: texts[rank.file] });
        expect(bound && compareRanks(bound, rank), context).toBeLessThanOrEqual(0);
        const toBeat = { ...rank, characters: rank.characters + 1 };
        const better = boundsOf(segment, query, toBeat).map(({ file }) => file);
        expect(better, context).toContain(rank.file);
      }
    }
  }
});

test.each(["abcdé北_", "abcdé_"])(
  "for words of %s and their parts, bounds are true ranks",
  (letters) => {
    const random = seeded(12);
    const word = () =>
      Array.from({ length: 1 + random.below(4) }, () => random.pick(letters)).join("");
    const texts = Array.from({ length: 40 }, () =>
      Array.from(
        { length: random.below(400) },
        () => word() + random.pick([" ", " 😀 ", "\r\n", ", "]),
      ).join(""),
    );
    const segment = segmentOf(texts);
    let compared = 0;
    for (let ask = 0; ask < 300; ask++) {
      const term = () =>
        word().replaceAll("北", "a") + random.pick(["", "", "*", ` OR ${word()[0]}`]);
      const text = Array.from({ length: 2 + random.below(2) }, term).join(
        random.pick([" ", " BEFORE ", " NEAR/30 "]),
      );
      const query = parseQuery(text, {
        wholeWord: random.below(2) === 0,
        unit: random.pick(["characters", "words", "lines"] as const),
      });
      const expected = trueRanks(texts, query);
      expect(boundsOf(segment, query), text).toEqual(expected);
      const toBeat = random.pick(expected) ?? { primary: 0, characters: 0 };
      expect(boundsOf(segment, query, toBeat), text).toEqual(
        expected.filter((rank) => compareRanks(rank, toBeat) < 0),
      );
      compared += expected.length;
    }
    expect(compared).toBeGreaterThan(1000);
  },
);

test("a term that is in almost every word is left to the scan, and the other still narrows it", () => {
  const common = Array.from({ length: 30_000 }, (_, index) => `e${index}`).join(" ");
  const segment = segmentOf([common, `${common} . . rare`, ""]);
  expect(boundsOf(segment, parseQuery("e rare"))).toEqual([{ file: 1, primary: 0, characters: 0 }]);
  expect(
    boundsOf(segment, parseQuery("e29999 e17", { wholeWord: true, unit: "words" })),
  ).toMatchObject([
    { file: 0, primary: 29_981 },
    { file: 1, primary: 29_981 },
  ]);
});

test("a giant word is left to the scan, whether a pattern is all over it or nearly so", () => {
  const segment = segmentOf(["a".repeat(1e6)]);
  for (const term of ["aa", `b${"a".repeat(900)}`]) {
    const pattern = new WordPattern(term, { start: false, end: false });
    pattern.signatureBits.length = 0;
    expect(segment.vocabulary.find(pattern, 1e4)).toBeUndefined();
  }
  expect(boundsOf(segment, parseQuery("a aa"))).toEqual([{ file: 0, primary: 0, characters: 0 }]);
});

test("it tells which terms occur nowhere", () => {
  const seen = [false, false, false, false];
  new FileBounds(parseQuery("lock nowhere /x/ doo"), seen).boundsIn(segmentOf(["lock the door"]));
  expect(seen).toEqual([true, false, true, true]);
});
