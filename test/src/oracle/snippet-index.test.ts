import { describe, expect, test } from "vitest";
import { SnippetIndex } from "../../../src/index";
import { SymbolIndex } from "../../../src/oracle/snippets/symbol-index";
import { type Random, seeded } from "../../support/random";
import { checkPair, listOf, occurrences } from "./naive";
import { texts } from "./texts";

/** A piece of the text; one time in four from its very start or end. */
function patternFrom(random: Random, text: string) {
  const length = random.pick([1, 1, 2, 2, 3, 5, 40]);
  const last = text.length - length;
  const start = random.below(4) ? random.below(last + 1) : random.pick([0, last]);
  return text.slice(start, start + length);
}

const unitsOf = (text: string) => Uint16Array.from(text, (unit) => unit.charCodeAt(0));

describe.each(Object.keys(texts))("on %s", (kind) => {
  test.each([
    {},
    { tau: 8 },
    { tau: 40, epsilon: 0.1, method: "product" as const },
    { tau: 16, epsilon: 1, method: "product" as const },
    { tau: 5000 },
  ])("closest finds real occurrences within the bound, with %o", (options) => {
    const random = seeded(kind.length);
    const text = texts[kind](random);
    const index = new SnippetIndex(text, options);
    for (let round = 0; round < 120; round++) {
      const [a, b] = listOf(2, () => patternFrom(random, text));
      checkPair(index.closest(a, b), occurrences(text, a), occurrences(text, b), options.epsilon);
    }
  });

  test("a transferred index answers for any range of suffixes", () => {
    const random = seeded(7);
    const text = texts[kind](random);
    const { buffer } = SymbolIndex.build(unitsOf(text), { epsilon: 1, tau: 12, method: "product" });
    const index = new SymbolIndex(structuredClone(buffer, { transfer: [buffer] }));
    for (let round = 0; round < 100; round++) {
      const pattern = patternFrom(random, text);
      const starts = occurrences(text, pattern);
      const range = index.range(unitsOf(pattern));
      expect([...index.positions(range)]).toEqual(starts);

      const at = random.below(text.length + 20) - 10;
      expect(index.predecessor(range, at)).toBe(starts.findLast((start) => start <= at) ?? -1);
      expect(index.successor(range, at)).toBe(starts.find((start) => start >= at) ?? -1);

      const from = random.below(text.length);
      const other = { from, to: Math.min(from + 1 + random.below(400), text.length) };
      const pair = index.closest(range, other);
      const truth = checkPair(pair, starts, [...index.positions(other)], 1);
      expect(pair?.lowerBound).toBeLessThanOrEqual(truth);
    }
  });
});

test("the answer is a distance and two starts, and nothing else", () => {
  const index = new SnippetIndex("lock the door, then the other door");
  expect(index.closest("door", "lock")).toStrictEqual({ distance: 9, a: 9, b: 0 });
});

test("a pattern meets its own prefix at distance 0", () => {
  expect(new SnippetIndex("a lock").closest("lo", "lock")).toEqual({ distance: 0, a: 2, b: 2 });
});

test.each([
  ["", "a"],
  ["a", "aa"],
  ["abc", "B"],
  ["abc", "š"],
])("%j has no pair with %j", (text, absent) => {
  expect(new SnippetIndex(text).closest("a", absent)).toBeUndefined();
});

test.each(["words", "two letters", "aaaa…"])("%s take at most 10 bytes a character", (kind) => {
  const random = seeded(3);
  let text = "";
  while (text.length < 300_000) text += texts[kind](random);
  expect(new SnippetIndex(text).byteLength / text.length).toBeLessThanOrEqual(10);
});

test("a text large enough for the SIMD kernels has the answers of a scan", () => {
  const random = seeded(4);
  const text = listOf(40, () => texts.words(random)).join(" ");
  const index = new SnippetIndex(text);
  for (let round = 0; round < 60; round++) {
    const [a, b] = listOf(2, () => `${patternFrom(random, text)} `);
    checkPair(index.closest(a, b), occurrences(text, a), occurrences(text, b));
  }
});

test("far-apart patterns get an approximate answer, with a true lower bound", () => {
  const random = seeded(5);
  const letters = [..."abcdefghijklmnop"];
  const round = () => letters.map((letter) => letter.padEnd(60 + random.below(20), "-")).join("");
  const text = listOf(40, round).join("");
  const index = SymbolIndex.build(unitsOf(text), { epsilon: 0.5, tau: 40, method: "product" });
  const excesses = letters.flatMap((a) =>
    letters.map((b) => {
      const pair = index.closest(index.range(unitsOf(a)), index.range(unitsOf(b)));
      const truth = checkPair(pair, occurrences(text, a), occurrences(text, b), 0.5);
      expect(pair.lowerBound).toBeLessThanOrEqual(truth);
      return pair.distance - truth;
    }),
  );
  expect(Math.max(...excesses)).toBeGreaterThan(0);
});
