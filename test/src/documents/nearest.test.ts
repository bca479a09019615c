import { expect, test } from "vitest";
import { runToEnd } from "../../../src/base/interruptible";
import { nearestInDocument, nearestInStream, wordAt } from "../../../src/documents/nearest";
import { sideInWords } from "../../../src/model/nearest";
import { parseTerms } from "../../../src/query/parse";
import { PagedText } from "../../../src/text/paged-text";
import { randomTerm, randomText } from "../../support/generate";
import { NaiveText } from "../../support/naive-text";
import { seeded } from "../../support/random";
import { documentOf, streamSource, withIndexes } from "../../support/sources";

test("documents, indexed or not, and streams all give what a naive search gives", () => {
  const random = seeded(21);
  let found = 0;
  for (let round = 0; round < 40; round++) {
    const filler = () => ". ".repeat(random.below(random.pick([2, 500])));
    const text = Array.from({ length: 6 }, () => randomText(random, 8) + filler()).join(" ");
    const naive = new NaiveText(text);
    const document = withIndexes(documentOf(text, 300), 0, () => random.below(3) > 0);
    for (let ask = 0; ask < 12; ask++) {
      const word = random.pick(naive.words);
      const [term] = parseTerms(`${randomTerm(random)} x`);
      const switches = {
        wholeWord: random.below(2) === 0,
        caseSensitive: random.below(4) === 0,
        ignoreAccents: random.below(4) === 0,
      };
      const matches = term.alternatives.flatMap((one) => naive.matches(one, switches));
      const [before] = matches
        .filter(({ to }) => to <= word.from)
        .sort((a, b) => b.to - a.to || a.from - b.from);
      const [after] = matches
        .filter(({ from }) => from >= word.to)
        .sort((a, b) => a.from - b.from || b.to - a.to);
      const neighbor = ({ from, to }, distance) => ({
        distance,
        match: { range: { start: naive.position(from, "start"), end: naive.position(to, "end") } },
      });
      const expected = {
        before: before ? neighbor(before, naive.distance(before.to, word.from)) : null,
        after: after ? neighbor(after, naive.distance(word.to, after.from)) : null,
      };
      const query = { ...switches, term, position: naive.position(word.from, "start") };
      const context = JSON.stringify({ text, query });
      expect(runToEnd(nearestInDocument(document, query)), context).toMatchObject(expected);
      expect(runToEnd(nearestInStream(streamSource(text, 90), query)), context).toMatchObject(
        expected,
      );
      if (before && after) found++;
    }
  }
  expect(found).toBeGreaterThan(50);
});

test("the raw switch sees invisible characters and curly quotes in an open document", () => {
  const document = withIndexes(documentOf("it's\u200b \u200bhere it’s"));
  const [term] = parseTerms("it's x");
  const gaps = (raw) => {
    const query = { term, raw, position: { line: 0, character: 8 } };
    const { before, after } = runToEnd(nearestInDocument(document, query));
    return [before?.distance.characters, after?.distance.characters];
  };
  expect(gaps(false)).toEqual([1, 1]);
  expect(gaps(true)).toEqual([3, undefined]);
});

test.each([
  [0, 0, "lock"],
  [0, 4, "lock"],
  [0, 5, ""],
  [0, 99, "door"],
  [1, 1, "字"],
  [9, 0, "end"],
])("the word at line %i, column %i is %j", (line, character, word) => {
  const text = PagedText.of("lock  door\r\n漢字 end");
  const { from, to } = wordAt(text, { line, character });
  expect(text.original(from, to)).toBe(word);
});

test.each([
  [{ lines: 4, words: 30 }, "after", "4 lines below"],
  [{ lines: 1, words: 0 }, "before", "1 line above"],
  [{ lines: 0, words: 1200 }, "before", "1,200 words before"],
  [{ lines: 0, words: 0 }, "after", "just after"],
])("%j %s reads as %j", (distance, side, words) => {
  expect(sideInWords({ distance }, side)).toBe(words);
});
