import { expect, test } from "vitest";
import { arrangeByCount, arrangeByGap } from "../../../src/map/arrange";
import { DistanceMap } from "../../../src/map/distance-map";
import { units } from "../../../src/model/results";
import { parseQuery, parseTerms } from "../../../src/query/parse";
import { StreamSource } from "../../../src/search/source";
import { runToEnd } from "../../../src/base/interruptible";
import { randomTerm, randomText } from "../../support/generate";
import { selected } from "../../support/naive";
import { seeded } from "../../support/random";
import { scanned, streamSource } from "../../support/sources";

test("every cell is a real pair within the bound of a scan's, with a search's count", () => {
  const random = seeded(13);
  for (let round = 0; round < 120; round++) {
    const run = () =>
      `${random.pick(["ab ", "lock ", "b,", "😀 "]).repeat(random.below(50))}${". ".repeat(random.below(40))}`;
    const texts = [0, 1, 2].map(() =>
      [0, 1, 2, 3].map(() => randomText(random, 4) + run()).join(""),
    );
    const sources = Array.from({ length: 6 }, () => randomTerm(random));
    const matching = { wholeWord: random.below(2) === 0, caseSensitive: random.below(4) === 0 };
    const epsilon = random.pick([0, 0.1, 1]);
    const within = { amount: random.pick([0, 1, 4, 30]), unit: random.pick([...units]) };
    const map = new DistanceMap<number>({
      terms: parseTerms(sources.join(" ")),
      epsilon,
      within,
      ...matching,
    });
    for (const [origin, text] of texts.entries()) {
      runToEnd(
        map.add(origin === 0 ? streamSource(text, 60) : new StreamSource([text]), origin, false),
      );
    }
    for (let a = 0; a < sources.length; a++) {
      for (let b = a + 1; b < sources.length; b++) {
        const query = parseQuery(`${sources[a]} ${sources[b]}`, matching);
        const gaps = texts.flatMap((text) =>
          scanned(text, query, 1).map(({ distance }) => distance?.characters ?? 0),
        );
        const cell = map.cells.find(({ terms }) => terms[0] === a && terms[1] === b);
        expect(cell === undefined).toBe(gaps.length === 0);
        if (!cell) continue;
        const limited = `${sources[a]} NEAR/${within.amount}${within.unit[0]} ${sources[b]}`;
        const results = texts.flatMap((text) => scanned(text, parseQuery(limited, matching)));
        expect(cell.count, limited).toBe(results.length);
        const smallest = Math.min(...gaps);
        expect(cell.bound).toBeLessThanOrEqual(smallest);
        expect(cell.gap).toBeGreaterThanOrEqual(smallest);
        expect(cell.gap).toBeLessThanOrEqual((1 + epsilon) * smallest);
        if (epsilon === 0) expect(cell.bound).toBe(cell.gap);
        expect(cell.finding.distance?.characters).toBe(cell.gap);
        expect(cell.finding.matches.map(({ term }) => term).sort()).toEqual([a, b]);
        for (const { text, range } of cell.finding.matches)
          expect(selected(texts[cell.origin], range)).toBe(text);
      }
    }
  }
});

test("strips count each term's matches by slice", () => {
  const map = new DistanceMap({
    terms: parseTerms("a b z"),
    epsilon: 0,
    wholeWord: false,
    caseSensitive: false,
  });
  const text = `aa${".".repeat(1277)}\nb${".".repeat(1278)}a`;
  expect(runToEnd(map.add(new StreamSource([text]), "text", true))).toEqual([
    [
      { slice: 0, count: 2, first: { line: 0, character: 0 } },
      { slice: 255, count: 1, first: { line: 1, character: 1279 } },
    ],
    [{ slice: 128, count: 1, first: { line: 1, character: 0 } }],
    [],
  ]);
  expect(map.cells[0].places).toEqual([0, 128]);
});

test("terms that belong together are arranged together", () => {
  const cells = [];
  for (let a = 0; a < 9; a++) {
    for (let b = a + 1; b < 9; b++)
      cells.push({ terms: [a, b], gap: a % 3 === b % 3 ? a + b : 900 + a });
  }
  const order = arrangeByGap(10, cells);
  expect(order.toSorted()).toEqual([...Array(10).keys()]);
  expect(order.map((term) => (term < 9 ? term % 3 : "-")).join("")).toMatch(/^(000|111|222|-){4}$/);
});

test("a term that is everywhere does not part those that meet each other", () => {
  const cells = [1, 2, 3, 4].map((term) => ({ terms: [0, term], count: 12 }));
  cells.push({ terms: [1, 3], count: 10 }, { terms: [2, 4], count: 10 });
  const order = arrangeByCount(5, cells).join("");
  expect(order).toMatch(/13|31/);
  expect(order).toMatch(/24|42/);
});

test("maps of different texts add their counts, and keep the closer pair", () => {
  const query = { terms: parseTerms("a b"), epsilon: 0, within: { amount: 1, unit: "words" } };
  const whole = new DistanceMap(query);
  for (const text of ["a x b", "a b x x x a", "b x a x b"]) {
    const part = new DistanceMap(query);
    runToEnd(part.add(new StreamSource([text]), text, false));
    whole.merge(part.cells, (a, b) => a < b);
  }
  expect(whole.cells).toMatchObject([{ count: 4, gap: 1, origin: "a b x x x a" }]);
});
