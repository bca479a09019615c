import { expect, test } from "vitest";
import { runToEnd } from "../../../src/base/interruptible";
import { parseQuery } from "../../../src/query/parse";
import { search } from "../../../src/search/search";
import { StreamSource } from "../../../src/search/source";
import { randomSearch, randomText } from "../../support/generate";
import { seeded } from "../../support/random";

function findings(text: string, query, context: number) {
  const chunks = text.match(/[^]{1,65536}/g) ?? [];
  return runToEnd(search(new StreamSource(chunks), query, { limit: 5, context }));
}

/** As grep prints them. */
function shown(text: string, query: string, context: number) {
  const [first] = findings(text, parseQuery(query), context);
  return first.context?.map(({ line, text, isOwn }) => `${line}${isOwn ? ":" : "-"}${text}`);
}

test("context is the result's lines and some round them", () => {
  const text = "a\r\nb\r\n\tlock\r\nc\r\ndoor\r\n\r\nd\r\n";
  expect(shown(text, "lock door", 0)).toEqual(["2:\tlock", "3-c", "4:door"]);
  expect(shown(text, "lock door", 1)).toEqual(["1-b", "2:\tlock", "3-c", "4:door", "5-"]);
  expect(shown(text, "lock door", 9)).toHaveLength(7);
});

test("context is a slice of the text's lines", () => {
  const random = seeded(7);
  let checked = 0;
  for (let round = 0; round < 500; round++) {
    const text = randomText(random, 40).replace(/[^\n -~]/g, "");
    const lines = text.replace(/\n$/, "").split("\n");
    const params = randomSearch(random);
    const count = random.below(3);
    for (const { matches, context } of findings(text, parseQuery(params.query, params), count)) {
      const { end } = matches[matches.length - 1].range;
      const from = Math.max(matches[0].range.start.line - count, 0);
      const to = end.line + Math.sign(end.character) + count;
      expect(context?.map(({ text }) => text)).toEqual(lines.slice(from, to));
      expect(context?.[0].line).toBe(from);
      checked++;
    }
  }
  expect(checked).toBeGreaterThan(300);
});

test("a stream keeps the context of a match that is megabytes back, and leaves out the lines between", () => {
  const long = "x".repeat(30_000);
  const text = `${long}\nlock\n${long}\n${"some filler\n".repeat(500_000)}door`;
  expect(shown(text, "lock door", 1)).toEqual([
    `0-${long}`,
    "1:lock",
    `2-${long}`,
    "500002-some filler",
    "500003:door",
  ]);
});

test("a line of megabytes is shown round its matches only", () => {
  const filler = "x".repeat(1 << 20);
  const lines = shown(`${filler} lock ${filler} door ${filler}`, "lock door", 2);
  expect(lines?.map((line) => line.replace(/x+/g, "x"))).toEqual(["0:…x lock x…x door x…"]);
});
