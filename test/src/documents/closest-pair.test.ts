import { expect, test } from "vitest";
import { closestPair } from "../../../src/documents/closest-pair";
import { parseQuery } from "../../../src/query/parse";
import { pairQuery } from "../../../src/query/query";
import { search } from "../../../src/search/search";
import { normalize } from "../../../src/text/fold";
import { runToEnd } from "../../../src/base/interruptible";
import { randomEdit, randomLiteral, randomSearch, randomText } from "../../support/generate";
import { selected } from "../../support/naive";
import { type Random, seeded } from "../../support/random";
import { documentOf, scanned, withIndexes } from "../../support/sources";

/** Checks one answer against a scan. */
function check(document, text: string, pair: string[], matching, epsilon: number) {
  const [a, b] = pair.map((literal) => normalize(literal, matching.raw));
  const answer = runToEnd(closestPair(document, [a, b], matching, epsilon));
  const [best] = scanned(text, pairQuery(a, b, matching), 1);
  const context = JSON.stringify({ pair, matching, epsilon });
  expect(answer === null, context).toBe(best === undefined);
  if (!answer || !best.distance) return;

  const smallest = best.distance.characters;
  expect(answer.distance.characters, context).toBeGreaterThanOrEqual(smallest);
  expect(answer.distance.characters, context).toBeLessThanOrEqual(
    answer.exact ? smallest : (1 + epsilon) * smallest,
  );
  // The pair is real: within the text that it spans, it is a result of the same query.
  const [first, last] = answer.matches;
  const span = selected(text, { start: first.range.start, end: last.range.end });
  const between = selected(text, { start: first.range.end, end: last.range.start });
  // A match that ends inside a ligature shows all of it.
  if (!span.includes("ﬁ")) {
    expect(span).toBe(first.text + between + last.text);
    expect([...normalize(between, matching.raw)]).toHaveLength(answer.distance.characters);
  }
  for (const { term, text: matched } of answer.matches) {
    expect(scanned(`${matched} §`, pairQuery([a, b][term], "§", matching)), context).toHaveLength(
      1,
    );
  }
}

const randomMatching = (random: Random) => ({
  wholeWord: random.below(2) === 0,
  caseSensitive: random.below(4) === 0,
});

test("the oracle keeps the bound on the gap, across seams, edits and pieces with no index", () => {
  const random = seeded(9);
  for (let round = 0; round < 40; round++) {
    const filler = () =>
      random.pick([". ", "😀", "\r\n"]).repeat(random.below(random.pick([3, 300])));
    let text = Array.from({ length: 15 }, () => randomText(random, 3) + filler()).join("");
    let document = documentOf(text, random.pick([30, 400, 5000]));
    const epsilon = random.pick([0, 0.1, 1]);
    for (let step = 0; step < 8; step++) {
      withIndexes(document, epsilon / 2, () => random.below(5) > 0);
      for (let ask = 0; ask < 12; ask++) {
        check(
          document,
          text,
          [randomLiteral(random), randomLiteral(random)],
          randomMatching(random),
          epsilon,
        );
      }
      const params = randomSearch(random);
      const query = parseQuery(params.query, params);
      expect(runToEnd(search(document, query, { limit: 20 }))).toEqual(scanned(text, query, 20));
      const { edit, after } = randomEdit(random, text);
      [document, text] = [document.replace(edit.range, edit.text), after];
    }
  }
});

test("marks, typography and invisible characters give what a scan gives, under every switch", () => {
  const random = seeded(11);
  const words = [
    "it's",
    "It’s",
    "ｉｔ",
    "resume",
    "résumé",
    "re\u0301sume",
    "ﬁn",
    "fin",
    "f\u00adin",
  ];
  words.push("क", "कि", "q", "q\u0323", "a-b", "a‑b", "\x1b[31mred\x1b[0m", "red", "\u200b", "’");
  const filler = () => random.pick([" ", "", "\0 ", ". ".repeat(random.below(90))]);
  for (let round = 0; round < 40; round++) {
    const text = Array.from({ length: 40 }, () => random.pick(words) + filler()).join("");
    const document = withIndexes(documentOf(text, 400), 0.05, () => random.below(5) > 0);
    for (let ask = 0; ask < 25; ask++) {
      const switches = { raw: random.below(5) === 0, ignoreAccents: random.below(5) === 0 };
      const pair = [random.pick(words), random.pick(words)];
      check(document, text, pair, { ...randomMatching(random), ...switches }, 0.1);
    }
  }
});

test("frequent terms that keep apart, and a rare term beside a frequent one, keep the bound too", () => {
  const random = seeded(10);
  const families = [
    ["red", "green", "blueish"],
    ["up", "sideways", "down"],
  ];
  const stripe = (family: string[]) =>
    Array.from({ length: 150 }, () => random.pick(family)).join(" ");
  const parts = Array.from({ length: 120 }, (_, index) => {
    const rare = index % 37 === 5 ? " rare " : "";
    return stripe(families[index % 2]) + " .".repeat(100 + random.below(300)) + rare + " ";
  });
  const text = parts.join("");
  const terms = [...families.flat(), "rare", "e"];
  for (const epsilon of [0, 0.1, 1]) {
    const document = withIndexes(documentOf(text, 90_000), epsilon / 2);
    for (const a of terms)
      for (const b of terms) check(document, text, [a, b], randomMatching(random), epsilon);
  }
});

test.each([1, 2, 300])(
  "in a run of one letter, `a` and %i of them touch without overlapping",
  (length) => {
    const text = "a".repeat(5000);
    const matching = { wholeWord: false, caseSensitive: false };
    check(withIndexes(documentOf(text, 2000)), text, ["a", "a".repeat(length)], matching, 0.1);
  },
);

test("an indexed document is answered without reading its text", () => {
  const document = withIndexes(documentOf(`lock${" x".repeat(5000)} door`, 2000));
  document.text.slice = () => expect.unreachable("the text was scanned");
  const answer = runToEnd(
    closestPair(document, ["lock", "door"], { wholeWord: true, caseSensitive: false }, 0),
  );
  expect(answer).toMatchObject({ distance: { characters: 10_001, words: 5000 }, exact: true });
});

test("an edit drops the index of its own piece only, and slivers do not pile up", () => {
  let document = withIndexes(documentOf("word ".repeat(4000), 2000));
  const at = (character: number) => ({ line: 0, character });
  document = document.replace({ start: at(5000), end: at(5000) }, "x");
  expect(document.pieces.map(({ index }) => Number(!index)).join("")).toBe("0010000000");
  for (let cut = 0; cut < 150; cut++) {
    const from = (cut * 7919) % 4000;
    document = document.replace({ start: at(from), end: at(from + 100) }, "");
  }
  expect(Math.min(...document.pieces.map(({ length }) => length))).toBeGreaterThan(900);
});
