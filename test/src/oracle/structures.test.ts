import { describe, expect, test } from "vitest";
import { closestBySieve } from "../../../src/oracle/sieve";
import { RangeMinimum } from "../../../src/oracle/structures/range-minimum";
import { packSections, unpackSections } from "../../../src/base/sections";
import { sorted, sortedEntries } from "../../../src/oracle/structures/sorting";
import { suffixArray } from "../../../src/oracle/snippets/suffix-tree";
import { buildWaveletMatrix, WaveletMatrix } from "../../../src/oracle/structures/wavelet-matrix";
import { type Random, seeded } from "../../support/random";
import { checkPair, listOf, sortedSuffixes } from "./naive";
import { texts } from "./texts";

const largestInt32 = 2 ** 31 - 1;

/** One value in ten is at an end of the range. */
const integers = (random: Random, length: number, largest: number) =>
  new Int32Array(length).map(() =>
    random.below(10) ? random.below(largest + 1) : random.pick([0, largest]),
  );

function rangeIn(random: Random, length: number) {
  const ends = listOf(2, () =>
    random.below(5) ? random.below(length) : random.pick([0, length - 1]),
  );
  return [Math.min(...ends), Math.max(...ends) + 1];
}

describe("the suffix array is the sorted list of suffixes", () => {
  function check(text: string, Symbols = Uint16Array, scale = 1) {
    const symbols = Symbols.from(text, (unit) => scale * unit.charCodeAt(0));
    expect(suffixArray(symbols).join(), text.slice(0, 50)).toBe(sortedSuffixes(text).join());
  }

  test("of a long zigzag, which takes the most memory", () => {
    const random = seeded(1);
    const zigzag = listOf(60_000, (i) => String.fromCharCode(300 * (i & 1) + random.below(300)));
    check(zigzag.join(""));
  });

  test("of symbols wider than 16 bits", () =>
    check(texts["skewed letters"](seeded(2)), Uint32Array, 3));

  test("of every text of up to 11 bits", () => {
    for (let bits = 1; bits < 2 ** 12; bits++) check(bits.toString(2).slice(1), Uint8Array);
  });

  test("of texts that repeat a few phrases, at several depths", () => {
    const random = seeded(3);
    for (let round = 0; round < 200; round++) {
      let phrases = [..."\0abc\xff"];
      for (let depth = random.below(5); depth >= 0; depth--) {
        phrases = listOf(3, () => listOf(2 + random.below(4), () => random.pick(phrases)).join(""));
      }
      check(phrases.join(""), Uint8Array);
    }
  });
});

test.each([
  [1, 0],
  [256, 255],
  [513, 256],
  [1000, 40],
  [3000, 70_000],
  [20_001, largestInt32],
])("a wavelet matrix of %i values up to %i finds what a scan finds", (length, largest) => {
  const random = seeded(length);
  const values = integers(random, length, largest);
  const matrix = new WaveletMatrix(...buildWaveletMatrix(values, largest));
  for (let round = 0; round < 300; round++) {
    const [from, to] = rangeIn(random, length);
    const limit = random.pick([random.pick(values), random.below(largest)]) + random.below(3) - 1;
    const part = values.subarray(from, to);
    const below = part.reduce((best, value) => (value <= limit && value > best ? value : best), -1);
    const above = part.reduce(
      (best, value) => (value >= limit && (best < 0 || value < best) ? value : best),
      -1,
    );
    expect([matrix.predecessor(from, to, limit), matrix.successor(from, to, limit)]).toEqual([
      below,
      above,
    ]);
  }
});

test.each([1, 16, 17, 100, 800])("the range minimum of a side of %i is a scan's", (size) => {
  const random = seeded(size);
  const cells = new Int32Array(size * size).map(() => random.below(2 ** 31));
  const minimum = new RangeMinimum(cells, size, RangeMinimum.summarize(cells, size));
  for (let round = 0; round < 150; round++) {
    const [[top, bottom], [left, right]] = listOf(2, () => rangeIn(random, size));
    let least = Infinity;
    for (let row = top; row < bottom; row++) {
      for (let column = left; column < right; column++)
        least = Math.min(least, cells[row * size + column]);
    }
    const { row, column } = minimum.find(top, bottom, left, right);
    expect(top <= row && row < bottom && left <= column && column < right).toBe(true);
    expect(cells[row * size + column]).toBe(least);
  }
});

describe.each([0, 1, 95, 96, 5000, 40_000])("sorting %i keys", (length) => {
  test.each([0, 7, 5000, largestInt32])("up to %i agrees with the built-in sort", (largest) => {
    const keys = integers(seeded(length), length, largest);
    const values = keys.map((_, index) => index);
    const order = [...values].sort((a, b) => keys[a] - keys[b]);
    const ascending = order.map((index) => keys[index]).join();
    expect(sorted(keys, largest).join()).toBe(ascending);
    const entries = sortedEntries({ keys, values }, largest);
    expect([entries.keys.join(), entries.values.join()]).toEqual([ascending, order.join()]);
  });
});

test.each([0, 40, 100_000, largestInt32])(
  "the sieve finds the closest of points up to %i",
  (largest) => {
    const random = seeded(largest);
    for (let round = 0; round < 300; round++) {
      // Each list keeps to a part of the line, so that many are far apart.
      const [few, many] = [12, 200].map((most) => {
        const [from, to] = rangeIn(random, largest + 1);
        return listOf(1 + random.below(most), () => from + random.below(to - from));
      });
      checkPair(closestBySieve(Int32Array.from(few), Int32Array.from(many), largest), few, many);
    }
  },
);

test("sections come back from their buffer with their types", () => {
  const sections = [
    Uint8Array.of(1, 2, 3),
    Float64Array.of(0.5, Infinity),
    new Uint16Array(0),
    Int32Array.of(9, -1, 9).subarray(1),
    Uint32Array.of(2 ** 32 - 1),
  ];
  expect(unpackSections(packSections(sections))).toEqual(sections);
});
