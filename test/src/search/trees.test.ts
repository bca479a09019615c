// Random query trees, with groups, regions and NOT, against brute force and through every source.
import { expect, test } from "vitest";
import { runToEnd } from "../../../src/base/interruptible";
import { parseQuery } from "../../../src/query/parse";
import { termsUnder } from "../../../src/query/query";
import { stretchesOf } from "../../../src/regions/region";
import { compareRanks, floorOf, rankOf } from "../../../src/search/ranking";
import { search } from "../../../src/search/search";
import { StreamSource } from "../../../src/search/source";
import { randomPassage, randomTree } from "../../support/generate";
import { bracedRegions, essence, NaiveText } from "../../support/naive";
import { seeded } from "../../support/random";
import {
  boundsOf,
  byteSource,
  documentOf,
  segmentOf,
  streamSource,
  withIndexes,
} from "../../support/sources";

/** Braces stand for functions. Only the outermost that may hold a result are given, as a parser would. */
function run(source, query, options = {}) {
  const functions = (mayHoldResult) => {
    const all = bracedRegions([...source.text.slice("normal", 0, source.text.length)]);
    const outermost = (one) => all.find(({ from, to }) => from <= one.from && one.to <= to);
    return stretchesOf(all.filter((one) => mayHoldResult(outermost(one))));
  };
  return runToEnd(search(source, query, { limit: Infinity, functions, ...options }));
}

/** `essence`, with the gap of the outermost operator. */
function outerEssence({ distance, matches }, { root }) {
  if (!distance) return essence({ distance, matches });
  const ofOperand = ({ term }) => {
    const terms = root.operands.map(termsUnder).find((some) => some.includes(term));
    return matches.filter((match) => terms.includes(match.term));
  };
  return essence({
    distance,
    matches: [ofOperand(matches[0]).at(-1), ofOperand(matches.at(-1))[0]],
  });
}

test("every source gives the naive twin's results, and the index a valid bound", () => {
  const random = seeded(21);
  const found = new Map<string, number>();
  for (let round = 0; round < 12_000; round++) {
    const text = randomPassage(random, 22);
    const params = randomTree(random);
    const query = parseQuery(params.query, params);
    const label = JSON.stringify({ text, params });
    const findings = run(new StreamSource([text]), query);
    expect(
      findings.map((one) => outerEssence(one, query)),
      label,
    ).toEqual(new NaiveText(text).results(query));
    expect(run(streamSource(text, 1 + random.below(20)), query), label).toEqual(findings);
    expect(run(byteSource(text), query), label).toEqual(findings);
    const limit = 1 + random.below(2);
    expect(run(streamSource(text), query, { limit }), label).toEqual(findings.slice(0, limit));
    const tally = { count: 0 };
    run(streamSource(text), query, { limit: 1, tally });
    if (findings.length === 0) continue;
    expect(tally.count, label).toBe(findings.length);

    const rank = rankOf(findings[0].distance, query.unit);
    expect(compareRanks(floorOf(query), rank), label).toBeLessThanOrEqual(0);
    if (round % 4 === 0) {
      expect(run(withIndexes(documentOf(text)), query), label).toEqual(findings);
      const [bound] = boundsOf(segmentOf([text]), query);
      expect(bound && compareRanks(bound, rank), label).toBeLessThanOrEqual(0);
    }
    for (const feature of params.query.match(
      /function|sentence|paragraph|ACROSS|NOT NEAR|\(\(|\) OR/g,
    ) ?? []) {
      found.set(feature, (found.get(feature) ?? 0) + 1);
    }
  }
  expect(found.size).toBe(7);
  expect(Math.min(...found.values())).toBeGreaterThan(30);
});

test("a stream that forgets its past gives the same results and regions", () => {
  const random = seeded(22);
  let found = 0;
  for (let round = 0; round < 700; round++) {
    const filler = () =>
      random.pick(["x y ", "x\n", "x c ", "X y. "]).repeat(random.below(2) * random.below(700));
    const text = Array.from({ length: 6 }, () => randomPassage(random, 6) + filler()).join("");
    const params = randomTree(random);
    const query = parseQuery(params.query.replace(/\/[1-4]\b/g, "/700"), params);
    const expected = run(new StreamSource([text]), query, { limit: 8 });
    const label = JSON.stringify({ round, params });
    expect(run(streamSource(text, 100), query, { limit: 8 }), label).toEqual(expected);
    expect(run(byteSource(text), query, { limit: 8 }), label).toEqual(expected);
    found += expected.length;
  }
  expect(found).toBeGreaterThan(500);
});

test.each([
  "(first NEAR last) x",
  "x NEAR/paragraph never",
  "x NOT BEFORE/paragraph last",
  "(first NEAR last) NOT NEAR/3 x",
  "first BEFORE last NOT ACROSS (x NEAR/0 y)",
  "x y NOT (first BEFORE never)",
])("%s holds few matches, however long the stream is", (text) => {
  const source = streamSource(`x first ${"x y ".repeat(20_000)}last x`, 500);
  const blocks = source.blocks.bind(source);
  let most = 0;
  source.blocks = (size, inUse) =>
    blocks(size, () => {
      most = Math.max(most, inUse().length);
      return inUse();
    });
  run(source, parseQuery(text), { limit: 3 });
  expect(most).toBeGreaterThan(0);
  expect(most).toBeLessThan(30);
});

test("a result lists the innermost matches, and has the distance of the outermost operator", () => {
  const query = parseQuery("(tenant OR lessee) NEAR/sentence (fail* BEFORE/3 pay)");
  const text = "The tenant pays. If the Lessee then fails to pay, we act.  Not the tenant.";
  expect(run(new StreamSource([text]), query)).toMatchObject([
    {
      distance: { words: 1 },
      matches: [
        { term: 0, text: "Lessee" },
        { term: 1, text: "fails" },
        { term: 2, text: "pay" },
      ],
      region: { kind: "sentence", range: { start: { character: 17 }, end: { character: 57 } } },
    },
  ]);
});
