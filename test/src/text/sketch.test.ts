import { expect, test } from "vitest";
import { ChunkStream } from "../../../src/text/byte-stream";
import { PagedText } from "../../../src/text/paged-text";
import { Sketcher, textsAt } from "../../../src/text/sketch";
import { SketchedStream } from "../../../src/text/sketched-pages";
import { randomText } from "../../support/generate";
import { NaiveText } from "../../support/naive";
import { trickySpaces, trickyWords } from "../../support/naive-text";
import { seeded } from "../../support/random";

const sketcher = Sketcher.ofThread;

function sketched(bytes: Buffer, sizes: { page: number; chunk: number }, raw = false) {
  const stream = new SketchedStream(sketcher, new ChunkStream([bytes]), raw, sizes);
  const text = new PagedText(raw);
  for (const page of stream.pages()) text.append(page);
  return { stream, text };
}

test("NUL, CR, ESC and all beyond ASCII are not plain, wherever they stand", () => {
  const isPlain = (text: string) =>
    sketcher.isPlain(textsAt, textsAt + sketcher.memory.write(text, textsAt));
  for (let at = 0; at < 150; at++) {
    for (const odd of "\0\r\x1bé")
      expect(isPlain(`${"x".repeat(at)}${odd}${"x".repeat(at % 7)}`)).toBe(false);
    expect(sketcher.tallyOfPlain(`${"x".repeat(at)}é`)).toBeUndefined();
    // What an earlier text left behind does not count.
    expect(isPlain("x".repeat(at))).toBe(true);
  }
});

test("finds what a plain search finds, across the seams of chunks too", () => {
  const random = seeded(1);
  // These differ from a letter, a digit or each other only by the case bit, or by one.
  const characters = "aaaAAzZ@`[{_\x7f09/: \n*";
  let found = 0;
  for (let round = 0; round < 3000; round++) {
    const unit = Array.from({ length: 1 + random.below(30) }, () => random.pick(characters));
    const text = unit.join("").repeat(1 + random.below(4));
    const [from, start, to] = [0, 1, 2]
      .map(() => random.below(text.length + 1))
      .sort((a, b) => a - b);
    const folded = `${text} `.toLowerCase().slice(start, start + 1 + random.below(40));
    const edges = { start: random.below(2) === 0, end: random.below(2) === 0 };
    const naive = new NaiveText(text);
    const expected = [...Array(to - from).keys()].filter(
      (at) =>
        text.toLowerCase().startsWith(folded, from + at) &&
        !(edges.start && naive.isInsideWord(from + at)) &&
        !(edges.end && naive.isInsideWord(from + at + folded.length)),
    );
    const { stream } = sketched(Buffer.from(text), { page: 8, chunk: 3 + random.below(80) });
    expect([...stream.find(folded, edges, { from, to })], text).toEqual(expected);
    found += expected.length;
  }
  expect(found).toBeGreaterThan(300);
});

test("any bytes measure as their decoded text does, stray ones too", () => {
  const random = seeded(2);
  const strays = [
    [0xff],
    [0xc3],
    [0x80],
    [0xe2, 0x82],
    [0xed, 0xa0, 0x80],
    [0xc0, 0xaf],
    [0xf4, 0x90, 0x80, 0x80],
    [0xf8, 0x90, 0x80, 0x80],
  ];
  for (let round = 0; round < 3000; round++) {
    const piece = () =>
      [
        randomText(random, 6),
        random.pick(trickyWords),
        random.pick(trickySpaces),
        random.pick(strays),
        "\u{1d160}",
      ][random.pick([0, 0, 0, 1, 2, 2, 3, 4])];
    const bytes = Buffer.concat(
      Array.from({ length: random.below(12) }, () => Buffer.from(piece())),
    );
    const raw = round % 5 === 0;
    // With many small chunks the slots run out, and the oldest pages must outlive theirs.
    const { text } = sketched(
      bytes,
      { page: 4 + random.below(40), chunk: round % 9 ? 60 : 2 },
      raw,
    );
    const whole = PagedText.of(bytes.toString(), 1 << 20, raw);
    const label = JSON.stringify([bytes.toString("hex"), raw]);
    const folded = whole.slice("folded", 0, whole.length);
    expect(text.length, label).toBe(whole.length);
    const boundary = (at: number) => at - Number(/[\udc00-\udfff]/.test(folded[at] ?? ""));
    for (let ask = 0; ask < 6; ask++) {
      const [from, to] = [0, 1]
        .map(() => boundary(random.below(text.length + 1)))
        .sort((a, b) => a - b);
      expect(text.distance(from, to), label).toEqual(whole.distance(from, to));
      if (from < to) expect(text.rangeOf(from, to), label).toEqual(whole.rangeOf(from, to));
    }
    expect(text.slice("folded", 0, text.length), label).toBe(folded);
  }
});

test("counts long pages, whose lanes would overflow", () => {
  const { text } = sketched(Buffer.from("\na".repeat(10_000)), { page: 8192, chunk: 1 << 18 });
  expect(text.distance(0, text.length)).toEqual({
    characters: 20_000,
    words: 10_000,
    lines: 10_000,
  });
});
