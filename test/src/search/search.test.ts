import { describe, expect, test } from "vitest";
import { parseQuery } from "../../../src/query/parse";
import { compareRanks, floorOf, rankOf } from "../../../src/search/ranking";
import { search } from "../../../src/search/search";
import { searchText } from "../../../src/search/search-text";
import { runToEnd } from "../../../src/base/interruptible";
import { examples } from "../../support/examples";
import { randomSearch, randomText } from "../../support/generate";
import { essence, NaiveText, selected } from "../../support/naive";
import { seeded } from "../../support/random";
import { byteSource, scanned, strategies, streamSource } from "../../support/sources";

describe.each(Object.entries(strategies))("by %s", (_, find) => {
  test.each(examples)("%s", (_, text, query, results, options = {}) => {
    expect(find(text, parseQuery(query, options)).map(essence)).toEqual(results);
  });

  test("gives the naive twin's results, and its first few under a limit", () => {
    const random = seeded(1);
    let found = 0;
    for (let round = 0; round < 1500; round++) {
      const text = randomText(random, 24);
      const params = randomSearch(random);
      const query = parseQuery(params.query, params);
      const expected = new NaiveText(text).results(query);
      const limit = 1 + random.below(3);
      const context = JSON.stringify({ text, params, limit });
      expect(find(text, query).map(essence), context).toEqual(expected);
      expect(find(text, query, limit).map(essence), context).toEqual(expected.slice(0, limit));
      found += expected.length;
    }
    expect(found).toBeGreaterThan(1000);
  });
});

test("a result's matches are a real choice, select their text, and are no better than the floor", () => {
  const random = seeded(2);
  for (let round = 0; round < 1500; round++) {
    const text = randomText(random, 40);
    const params = randomSearch(random, 6);
    const query = parseQuery(params.query, params);
    const naive = new NaiveText(text);
    const ranges = naive.termMatches(query).map((spots) =>
      spots.map(({ from, to }) => ({
        start: naive.position(from),
        end: naive.position(to, "end"),
      })),
    );
    const findings = scanned(text, query);
    for (const { matches, distance } of findings) {
      const terms = matches.map(({ term }) => term);
      expect(query.root.ordered ? terms : terms.toSorted()).toEqual(
        query.root.kind === "notNear" ? [0] : [...query.terms.keys()],
      );
      for (const [index, { term, range, text: matched }] of matches.entries()) {
        expect(ranges[term]).toContainEqual(range);
        expect(selected(text, range)).toBe(matched);
        const { line, character } = matches[index - 1]?.range.end ?? range.start;
        expect(range.start.line - line || range.start.character - character).toBeGreaterThanOrEqual(
          0,
        );
      }
      expect(compareRanks(rankOf(distance, query.unit), floorOf(query))).toBeGreaterThanOrEqual(0);
    }
    expect(strategies.stream(text, query)).toEqual(findings);
    expect(strategies["snippet index"](text, query)).toEqual(findings);
  }
});

test("bytes give a decoded text's results, however they mix plain and other pages", () => {
  const random = seeded(4);
  let found = 0;
  for (let round = 0; round < 3000; round++) {
    const plain = () => randomText(random, 30).replace(/[^\n -~]/g, "");
    // The last of these is longer in NFC than in UTF-8.
    const other = () =>
      round % 4 ? randomText(random, 4) + random.pick(["", "ſ", "\u{1d160}"]) : "";
    const text = other() + plain() + other() + plain() + other();
    const params = randomSearch(random);
    const query = parseQuery(params.query, params);
    const expected = scanned(text, query);
    const source = byteSource(round % 8 === 1 ? `\ufeff${text}` : text);
    const context = JSON.stringify({ text, params });
    expect(runToEnd(search(source, query, { limit: Infinity })), context).toEqual(expected);
    if (round % 4) found += expected.length;
  }
  expect(found).toBeGreaterThan(1000);
});

test("a stream that has forgotten its past still measures and shows pairs that reach into it", () => {
  const random = seeded(3);
  for (let round = 0; round < 60; round++) {
    const filler = () => "x y\r\n😀 ".repeat(random.below(400));
    const text = Array.from({ length: 5 }, () => randomText(random, 6) + filler()).join("");
    const params = randomSearch(random);
    const query = parseQuery(params.query.replace(/\/\d\b/g, "/900"), params);
    const source = streamSource(text, 200);
    expect(runToEnd(search(source, query, { limit: 5 }))).toEqual(scanned(text, query, 5));
  }
  const source = streamSource(`first${" x".repeat(5000)} last`, 200);
  runToEnd(search(source, parseQuery("first last"), { limit: 1 }));
  expect(() => source.text.slice("normal", 2000, 8000)).toThrow("given up");
});

test("eight terms that all overlap are packed as tightly as they can be", () => {
  const query = parseQuery("a aa aaa aaaa a aa aaa aaaa");
  expect(scanned("a".repeat(19), query)).toEqual([]);
  expect(scanned("a".repeat(20), query, 1).map(essence)).toEqual(["0:4-0:16 12,0,0"]);
});

test("a search stops reading once no better result can follow", () => {
  const source = streamSource("a".repeat(100_000), 100);
  const findings = runToEnd(search(source, parseQuery("a aa"), { limit: 10 }));
  expect(findings.map(({ distance }) => distance?.characters)).toEqual(Array(10).fill(0));
  expect(source.text.length).toBeLessThan(1000);
});

test("searchText gives the documented results, and refuses functions", () => {
  const [result] = searchText("lock the door", "door lock");
  expect(Object.keys(result)).toEqual(["distance", "matches", "snippet"]);
  expect(searchText("a ".repeat(300), "a")).toHaveLength(100);
  expect(searchText("a ".repeat(300), "a", { limit: 0 })).toHaveLength(300);
  expect(() => searchText("a b", "(a NEAR/function b) c")).toThrow("knows no functions");
  expect(() => searchText(undefined, "a")).toThrow("text must be a string");
});
