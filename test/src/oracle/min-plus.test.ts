import { describe, expect, test } from "vitest";
import { minPlusProduct, randomizedMinPlusProduct } from "../../../src/index";
import { seeded } from "../../support/random";
import { listOf } from "./naive";

const direct = (left: number[][], right: number[][]) =>
  left.map((row) =>
    right[0].map((_, j) => Math.min(...row.map((entry, k) => entry + right[k][j]))),
  );

describe.each([
  { rows: 1, inner: 1, columns: 1, largest: 5 },
  { rows: 1, inner: 30, columns: 9, largest: 1000 },
  { rows: 12, inner: 1, columns: 12, largest: 3 },
  { rows: 10, inner: 10, columns: 10, largest: 0 },
  { rows: 20, inner: 90, columns: 25, largest: 20 },
  { rows: 6, inner: 40, columns: 5, largest: 2 ** 32 },
])("$rows × $inner × $columns with entries up to $largest", ({ rows, inner, columns, largest }) => {
  const random = seeded(rows + inner);
  const entry = () => (random.below(8) ? random.below(largest + 1) : largest);
  const left = listOf(rows, () => listOf(inner, entry));
  const right = listOf(inner, () => listOf(columns, entry));

  test("the multi-colour oracle gives the direct product", () => {
    expect(minPlusProduct(left, right)).toEqual(direct(left, right));
  });

  test.each([0, 1, 2 ** 53 - 1])("so does the single-colour oracle, with seed %d", (seed) => {
    expect(randomizedMinPlusProduct(left, right, seed)).toEqual(direct(left, right));
  });
});

test("near ties at every inner index leave the exact oracle exact", () => {
  const random = seeded(1);
  const [rowLevels, columnLevels] = listOf(2, () => listOf(100, () => random.below(2000)));
  const left = rowLevels.map((level) => listOf(400, () => level + random.below(60)));
  const right = listOf(400, () => columnLevels.map((level) => level + random.below(60)));
  expect(minPlusProduct(left, right)).toEqual(direct(left, right));
});
