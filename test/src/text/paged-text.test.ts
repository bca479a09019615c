import { expect, test } from "vitest";
import { PagedText } from "../../../src/text/paged-text";
import { randomEdit, randomText } from "../../support/generate";
import { NaiveText } from "../../support/naive";
import { seeded } from "../../support/random";

test("random edits leave the same text, counts and positions as in a plain string", () => {
  const random = seeded(8);
  for (let round = 0; round < 60; round++) {
    let plain = randomText(random, 30);
    let text = PagedText.of(plain, 2 + random.below(12));
    for (let step = 0; step < 30; step++) {
      const { edit, after } = randomEdit(random, plain);
      const before = text;
      const { text: edited, rewritten } = text.replace(edit.range, edit.text);
      expect(before.original()).toBe(plain);
      [text, plain] = [edited, after];
      expect(text.original()).toBe(plain);

      const naive = new NaiveText(plain);
      const normal = naive.characters.join("");
      expect(text.slice("normal", 0, Infinity)).toBe(normal);
      expect(normal.startsWith(before.slice("normal", 0, rewritten.from))).toBe(true);
      expect(normal.endsWith(before.slice("normal", rewritten.to, Infinity))).toBe(true);

      const [from, to] = [0, 0]
        .map(() => random.below(naive.characters.length + 1))
        .sort((a, b) => a - b);
      const offset = (at: number) => naive.characters.slice(0, at).join("").length;
      expect(text.distance(offset(from), offset(to))).toEqual(naive.distance(from, to));
      if (!/\p{M}/u.test(normal)) expect(text.positionAt(offset(to))).toEqual(naive.position(to));
    }
  }
});

test.each([
  ["past a line's end", { line: 0, character: 99 }, "one!\r\ntwo"],
  ["past the last line", { line: 7, character: 0 }, "one\r\ntwo!"],
])("an edit %s is moved back to it", (_, position, expected) => {
  for (const pageSize of [2, 100]) {
    const { text } = PagedText.of("one\r\ntwo", pageSize).replace(
      { start: position, end: position },
      "!",
    );
    expect(text.original()).toBe(expected);
  }
});

test("an endless run of marks still makes pages of bounded size", () => {
  const text = PagedText.of(`a${"\u0301".repeat(20_000)}`, 100);
  expect(text.nextCut(0)).toBeLessThan(2000);
});
