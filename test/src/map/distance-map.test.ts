import { expect, test } from "vitest";
import { arrange } from "../../../src/map/arrange";
import { DistanceMap } from "../../../src/map/distance-map";
import { distinctiveWords } from "../../../src/map/suggest";
import { parseQuery, parseTerms } from "../../../src/query/parse";
import { StreamSource } from "../../../src/search/source";
import { runToEnd } from "../../../src/base/interruptible";
import { randomTerm, randomText } from "../../support/generate";
import { selected } from "../../support/naive";
import { seeded } from "../../support/random";
import { scanned, streamSource } from "../../support/sources";

test("every cell is a real pair within the bound of a scan's, and pairs never cross texts", () => {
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
    const map = new DistanceMap<number>({
      terms: parseTerms(sources.join(" ")),
      epsilon,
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
  const order = arrange(10, cells);
  expect(order.toSorted()).toEqual([...Array(10).keys()]);
  expect(order.map((term) => (term < 9 ? term % 3 : "-")).join("")).toMatch(/^(000|111|222|-){4}$/);
});

test("suggested terms are the words that come in bursts, not the ones that are everywhere", () => {
  const chapter = (name: string) => `und dann ging ${name} 1234 the way. `.repeat(40);
  const text = ["Ahab", "Queequeg", "Starbuck", "Pip"].map(chapter).join("\n");
  expect(distinctiveWords(text, 4).sort()).toEqual(["Ahab", "Pip", "Queequeg", "Starbuck"]);
});
