import { expect, test } from "vitest";
import { ByteText, fileBuffer } from "../../../src/text/byte-text";
import { NaiveText } from "../../support/naive";
import { seeded } from "../../support/random";

const bytesOf = (text: string) => ByteText.inFileBuffer(fileBuffer().write(text));

test("NUL, CR and all beyond ASCII are not plain, wherever they stand", () => {
  for (let at = 0; at < 40; at++) {
    for (const odd of "\0\ré") expect(bytesOf(`${"x".repeat(at)}${odd}`).isPlain).toBe(false);
    expect(ByteText.plainCopyOf(`${"x".repeat(at)}é`)).toBeUndefined();
    // What an earlier file left behind does not count.
    expect(bytesOf("x".repeat(at)).isPlain).toBe(true);
  }
});

test("finds what a plain search finds, and counts the same lines and words", () => {
  const random = seeded(1);
  // These differ from a letter, a digit or each other only by the case bit, or by one.
  const characters = "aaaAAzZ@`[{_\x7f09/: \n*";
  let found = 0;
  for (let round = 0; round < 3000; round++) {
    const unit = Array.from({ length: 1 + random.below(30) }, () => random.pick(characters));
    const text = unit.join("").repeat(1 + random.below(4));
    const [from, to, start] = [0, 1, 2].map(() => random.below(text.length)).sort((a, b) => a - b);
    const folded = `${text} `.toLowerCase().slice(start, start + 1 + random.below(40));
    const edges = { start: random.below(2) === 0, end: random.below(2) === 0 };
    const naive = new NaiveText(text);
    const expected = [...Array(to - from).keys()].filter(
      (at) =>
        text.toLowerCase().startsWith(folded, from + at) &&
        !(edges.start && naive.isInsideWord(from + at)) &&
        !(edges.end && naive.isInsideWord(from + at + folded.length)),
    );
    const bytes = bytesOf(text);
    expect([...bytes.find(folded, edges, from, to)], text).toEqual(expected);
    expect(bytes.find(folded, { start: false, end: false }, 0, text.length).at(-1)).toBe(
      text.toLowerCase().includes(folded) ? text.toLowerCase().lastIndexOf(folded) : undefined,
    );
    expect(bytes.positionAt(start)).toEqual(naive.position(start));
    const words = text.slice(from, to).match(/\w+/g)?.length ?? 0;
    expect(bytes.slice(from, to).count("words")).toBe(words);
    expect(ByteText.plainCopyOf(text.slice(from, to)).count("words")).toBe(words);
    found += expected.length;
  }
  expect(found).toBeGreaterThan(300);
});
