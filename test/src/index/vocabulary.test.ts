import { expect, test } from "vitest";
import { WordPattern } from "../../../src/index/vocabulary";
import { seeded } from "../../support/random";
import { segmentOf } from "../../support/sources";

test("finds a pattern at each place in each word where a plain search does", () => {
  const random = seeded(1);
  const letters = (most: number) =>
    Array.from({ length: 1 + random.below(most) }, () => random.pick("aaabbé1")).join("");
  const words = new Set([""]);
  for (let word = ""; words.size <= 700; words.add(word)) {
    // Each word keeps a start of the last, as the stored form does. Some need two-byte headers.
    word = word.slice(0, random.below(word.length + 1)) + letters(random.below(20) ? 5 : 100);
    word = word.slice(0, 120);
  }
  words.delete("");
  const segment = segmentOf([[...words].join(" ")]);
  let found = 0;
  for (let round = 0; round < 400; round++) {
    const pattern = letters(6);
    const edges = { start: random.below(3) === 0, end: random.below(3) === 0 };
    const regex = new RegExp(`${edges.start ? "^" : ""}(?=${pattern}${edges.end ? "$" : ""})`, "g");
    const expected = [...words].flatMap((word, number) =>
      [...word.matchAll(regex)].map(({ index }) => `${number} ${index} ${word.length}`),
    );
    const hits = segment.vocabulary.find(new WordPattern(pattern, edges), Infinity).map((hit) => {
      const places = new Int32Array(1);
      segment.readPlaces(hit.postingsFrom, hit.postingsTo, 0, places, 0);
      return `${places[0] >> 7} ${hit.offset} ${hit.wordLength}`;
    });
    expect(hits.sort(), JSON.stringify({ pattern, edges })).toEqual(expected.sort());
    found += hits.length;
  }
  expect(found).toBeGreaterThan(10_000);
});
