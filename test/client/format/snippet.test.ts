import fc from "fast-check";
import { expect, test } from "vitest";
import { condense, textOf } from "../../../client/format/snippet";

/** A finding whose matches are the stretches in brackets. */
function finding(marked) {
  let snippet = "";
  const highlights = [];
  marked.split(/[[\]]/).forEach((text, i) => {
    const [from, to] = [snippet.length, snippet.length + text.length];
    if (i % 2 === 1) highlights.push({ term: highlights.length, from, to });
    snippet += text;
  });
  return { snippet, highlights, matches: [], distance: null };
}

test.each([
  ["\t[lock] the [door]  ", "lock the door"],
  [
    "a very long way before [lock] the [door] and a long way after",
    "…lock the door and a long way…",
  ],
  ["[lock] one two three four five six seven eight [door]", "lock one two … eight door"],
  ["[lock](a); … if (there_is_a(b)) [door]", "lock(a); … (b)) door"],
  ["a [lonely] match", "a lonely match"],
  ["no highlight came with this long snippet", "no highlight came with this…"],
])("condenses %j", (marked, row) => {
  expect(textOf(condense(finding(marked), 30, 6))).toBe(row);
});

test("every match stays whole, and no character is cut in two", () => {
  const text = (minLength) =>
    fc.string({ unit: fc.constantFrom("a", "é", "😀"), minLength, maxLength: 40 });
  const windows = fc.array(fc.tuple(text(1), text(0)), { minLength: 1, maxLength: 8 });
  const property = fc.property(text(0), windows, (before, window) => {
    const marked = before + window.map(([match, gap]) => `[${match}]${gap}`).join("");
    const pieces = condense(finding(marked), 40, 8);
    const matches = pieces.filter((piece) => piece.term !== undefined);
    expect(matches.map((piece) => piece.text)).toEqual(window.map(([match]) => match));
    expect(textOf(pieces).isWellFormed()).toBe(true);
  });
  fc.assert(property, { seed: 1 });
});
