import { expect, test } from "vitest";
import { parseQuery } from "../../../src/query/parse";
import { compareRanks, rankOf } from "../../../src/search/ranking";
import { DamagedSegmentError } from "../../../src/index/engine";
import { mergeSegments } from "../../../src/index/segment-writer";
import { randomSearch, randomText } from "../../support/generate";
import { trickySpaces, trickyWords } from "../../support/naive-text";
import { seeded } from "../../support/random";
import { boundsOf, scanned, segmentFrom, segmentIn, segmentOf } from "../../support/sources";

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

test.each(["abcdж北_", "abcdж_"])(
  "for words of %s and their parts, the bounds of a pair are nearly always true ranks",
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
    let [compared, exact] = [0, 0];
    for (let ask = 0; ask < 300; ask++) {
      const term = () =>
        word().replaceAll("北", "a") + random.pick(["", "", "*", ` OR ${word()[0]}`]);
      const text = Array.from({ length: 2 }, term).join(
        random.pick([" ", " BEFORE ", " NEAR/30 "]),
      );
      const query = parseQuery(text, {
        wholeWord: random.below(2) === 0,
        unit: random.pick(["characters", "words", "lines"] as const),
      });
      const expected = trueRanks(texts, query);
      const bounds = boundsOf(segment, query);
      for (const rank of expected) {
        const excess = compareRanks(
          bounds.find(({ file }) => file === rank.file),
          rank,
        );
        expect(excess, text).toBeLessThanOrEqual(0);
        exact += Number(excess === 0);
      }
      const toBeat = random.pick(expected) ?? { primary: 0, characters: 0 };
      const better = boundsOf(segment, query, toBeat);
      expect(
        better.filter((rank) => compareRanks(rank, toBeat) >= 0),
        text,
      ).toEqual([]);
      compared += expected.length;
    }
    expect(compared).toBeGreaterThan(1000);
    expect(exact / compared).toBeGreaterThan(0.95);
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
  expect(boundsOf(segment, parseQuery(`b${"a".repeat(900)} a`)).length).toBeLessThanOrEqual(1);
  expect(boundsOf(segment, parseQuery("a aa"))).toEqual([{ file: 0, primary: 0, characters: 0 }]);
});

test("it tells which terms occur nowhere", () => {
  const seen = [false, false, false, false];
  boundsOf(segmentOf(["lock the door"]), parseQuery("lock nowhere /./ doo"), undefined, seen);
  expect(seen).toEqual([true, false, true, true]);
});

test("bounds hold under every switch, for typeset text and for regular expressions", () => {
  const random = seeded(13);
  const regexes = [
    "lo(ck|g)\\w*",
    "\\bab?a\\b",
    "a.b",
    "un.*ck",
    "[ab]ab\\s+a",
    "(?<=b )lock",
    "ﬁ",
    "a’b",
    "\\w+ck",
  ];
  let compared = 0;
  for (let round = 0; round < 60; round++) {
    const piece = () =>
      randomText(random, 3) + random.pick(trickyWords) + random.pick([" ", " ", ...trickySpaces]);
    const texts = Array.from({ length: 12 }, () => Array.from({ length: 5 }, piece).join(""));
    const segment = segmentOf(texts);
    for (let ask = 0; ask < 60; ask++) {
      const term = () =>
        random.below(3)
          ? random.pick([...trickyWords, "a", "b", "lock"])
          : `/${random.pick(regexes)}/`;
      const [wholeWord, ignoreAccents, raw, caseSensitive] = [0, 1, 2, 3].map(
        () => random.below(3) === 0,
      );
      const params = {
        wholeWord,
        ignoreAccents,
        raw,
        caseSensitive,
        unit: random.pick(["characters", "words", "lines"]),
      };
      const query = parseQuery(`${term()} ${term()}`, params);
      for (const rank of trueRanks(texts, query)) {
        const toBeat = { ...rank, characters: rank.characters + 1 };
        const bound = boundsOf(segment, query, toBeat).find(({ file }) => file === rank.file);
        const context = JSON.stringify({
          terms: query.terms.map(({ source }) => source),
          params,
          text: texts[rank.file],
        });
        expect(bound ? compareRanks(bound, rank) : 1, context).toBeLessThanOrEqual(0);
        compared++;
      }
    }
  }
  expect(compared).toBeGreaterThan(2000);
});

test("a merged segment gives the bounds of one built from the kept files", () => {
  const random = seeded(14);
  for (let round = 0; round < 20; round++) {
    const text = () => `${randomText(random, random.pick([5, 3000]))} w${random.below(50)}`;
    const groups = [0, 1, 2].map(() => Array.from({ length: 1 + random.below(8) }, text));
    const inputs = groups.map((texts) => ({
      segment: segmentOf(texts),
      isKept: Uint8Array.from(texts, () => Number(random.below(4) > 0)),
    }));
    const merged = segmentFrom((write) => mergeSegments(inputs, write, () => undefined));
    const fresh = segmentOf(
      groups.flatMap((texts, at) => texts.filter((_, file) => inputs[at].isKept[file])),
    );
    for (let ask = 0; ask < 30; ask++) {
      const params = ask % 3 ? randomSearch(random) : { query: `w${random.below(50)} lock` };
      const query = parseQuery(params.query, params);
      expect(boundsOf(merged, query), params.query).toEqual(boundsOf(fresh, query));
    }
  }
});

test("whatever happens to a segment's bytes, it gives the right bounds or says that it is damaged", () => {
  const random = seeded(15);
  const intact = segmentOf([0, 1, 2].map(() => randomText(random, 2000)));
  const { whole } = intact;
  const query = parseQuery("nlock bab c1");
  const expected = boundsOf(intact, query);
  const damages = [
    (at: number) => Buffer.from(whole).fill(random.below(256), at, Math.min(at + 1, whole.length)),
    (at: number) => whole.subarray(0, at),
    (at: number) => whole.subarray(at),
    (at: number) => Buffer.concat([whole, whole.subarray(at)]),
  ];
  const outcomes = new Set();
  for (let round = 0; round < 1500; round++) {
    let bounds;
    try {
      bounds = boundsOf(segmentIn(random.pick(damages)(random.below(whole.length + 1))), query);
    } catch (error) {
      expect(error).toBeInstanceOf(DamagedSegmentError);
    }
    if (bounds) expect(bounds).toEqual(expected);
    outcomes.add(Boolean(bounds));
  }
  expect(outcomes.size).toBe(2);
});
