import fc from "fast-check";
import { expect, test } from "vitest";
import { afterEdit, nearestTo } from "../../../client/editor/tracking";

function positionAt(text, offset) {
  const lines = text.slice(0, offset).split("\n");
  return { line: lines.length - 1, character: lines.at(-1).length };
}

const rangeIn = (text, from, to) => ({ start: positionAt(text, from), end: positionAt(text, to) });
const pairAt = (start, rest) => ({
  uri: "a",
  matches: [{ range: { start, end: start } }],
  ...rest,
});

test("a match moves with the edits before it, and not with those after it", () => {
  const filler = fc.string({ unit: fc.constantFrom("a", "\n"), maxLength: 6 });
  const property = fc.property(
    filler,
    filler,
    filler,
    filler,
    fc.boolean(),
    (a, old, typed, b, isBefore) => {
      const head = isBefore ? a : `${a}X `;
      const text = (middle) => head + middle + b + (isBefore ? "X" : "");
      const start = (text) => positionAt(text, text.indexOf("X"));
      const range = rangeIn(text(old), head.length, head.length + old.length);
      const moved = afterEdit(pairAt(start(text(old))), { range, text: typed });
      expect(moved).toEqual(pairAt(start(text(typed))));
    },
  );
  fc.assert(property, { seed: 1 });
});

test("a deleted match stays where the deletion was", () => {
  const edit = { range: rangeIn("ab\ncd\nef", 1, 7), text: "" };
  expect(afterEdit(pairAt({ line: 1, character: 1 }), edit)).toEqual(
    pairAt({ line: 0, character: 1 }),
  );
});

test("a lost pair is found again only in its own file and cell", () => {
  const at = (line, rest) => pairAt({ line, character: 0 }, rest);
  const elsewhere = [at(5, { uri: "b" }), at(5, { cell: 1 })];
  expect(nearestTo(at(5), [...elsewhere, at(1), at(7)])).toEqual(at(7));
  expect(nearestTo(at(5), elsewhere)).toBeUndefined();
});
