// The paper's lemmas on E(ℓ) = A·B(ℓ), on the code that multiplies those matrices.
import { describe, expect, test } from "vitest";
import { coloredLineOf } from "../../../src/oracle/colored-line";
import { levelMatrix } from "../../../src/oracle/table/levels";
import { BitMatrix } from "../../../src/oracle/structures/bit-matrix";
import { toSequence } from "../../../src/oracle/structures/sequence";
import { simdKernels } from "../../../src/oracle/structures/simd-kernels";
import { StrassenProduct } from "../../../src/oracle/structures/strassen";
import { WindowProduct } from "../../../src/oracle/structures/window-product";
import { seeded } from "../../support/random";
import { listOf, naiveDistance } from "./naive";

const colorCount = 24;
const lineLength = 4000;

/** Clusters of all widths, so that every level has pairs of its own; and both ends of the array. */
function generate(seed: number) {
  const random = seeded(seed);
  const lists = listOf(colorCount, () => {
    const [start, width] = listOf(2, () => Math.floor((lineLength / 2) ** random.fraction()));
    return listOf(1 + random.below(12), () => start + random.below(width));
  });
  lists[0].push(0);
  lists[1] = [lineLength - 1];
  const colors = Int32Array.from(lists.flatMap((list, color) => list.map(() => color)));
  return { lists, line: coloredLineOf(toSequence(lists.flat(), lineLength, colors), colorCount) };
}

/** The product of the table builder's usual path, whose cells are single positions. */
function windowMatrix({ sequence }, _cellWidth: number, reach: number) {
  const all = new BitMatrix(colorCount);
  for (let i = 0; i < colorCount ** 2; i++) all.set(Math.floor(i / colorCount), i % colorCount);
  const level = new BitMatrix(colorCount);
  for (const hits of new WindowProduct(all, simdKernels).multiply(sequence, reach)) {
    for (let i = 0; i < hits.length; i += 2) {
      level.set(sequence.colors[hits[i + 1]], sequence.colors[hits[i]]);
    }
  }
  return level;
}

const products = {
  dense: (line, cellWidth: number, reach: number) =>
    levelMatrix(line, cellWidth, reach, new StrassenProduct(colorCount, simdKernels)),
  window: windowMatrix,
};

describe.each([
  { product: "dense", epsilon: 0.1, width: 1 },
  { product: "dense", epsilon: 0.25, width: 8 },
  { product: "dense", epsilon: 0.5, width: 3 },
  { product: "dense", epsilon: 1, width: 50 },
  { product: "window", epsilon: 0.1, width: 1 },
  { product: "window", epsilon: 0.7, width: 1 },
])("the $product product with ε = $epsilon and W = $width", ({ product, epsilon, width }) => {
  const logarithm = (value: number) => Math.log(value) / Math.log(1 + epsilon);
  const first = Math.floor(logarithm(1 / epsilon)) + 1;
  const last = Math.ceil(logarithm(lineLength / width));
  /** (1 + ε)^ℓ · W, with levels counted from ℓ₀. */
  const reach = (level: number) => (1 + epsilon) ** (first + level) * width;

  const pairs = [1, 2, 3].flatMap((seed) => {
    const { lists, line } = generate(seed);
    const levels = listOf(last - first + 1, (level) =>
      products[product](line, width, reach(level)),
    );
    return lists.flatMap((listI, i) =>
      lists.slice(0, i).map((listJ, j) => ({
        distance: naiveDistance(listI, listJ),
        directions: [
          levels.map((level) => level.has(i, j)),
          levels.map((level) => level.has(j, i)),
        ],
        either: levels.map((level) => level.has(i, j) || level.has(j, i)),
      })),
    );
  });
  const farPairs = pairs.filter(({ distance }) => distance > ((1 + 2 * epsilon) / epsilon) * width);

  function expectAll(some: typeof pairs, holds: (pair: (typeof pairs)[number]) => boolean) {
    expect(some.length).toBeGreaterThan(100);
    expect(some.find((pair) => !holds(pair))).toBeUndefined();
  }

  test("two zeros bound the distance from below", () => {
    expectAll(pairs, ({ distance, either }) =>
      either.every((one, l) => one || distance > reach(l)),
    );
  });

  test("a one bounds it from above", () => {
    expectAll(pairs, ({ distance, either }) =>
      either.every((one, l) => !one || distance < reach(l + 1)),
    );
  });

  test("a pair beyond the near pass has zeros at the first level", () => {
    expectAll(farPairs, ({ either }) => !either[0]);
  });

  test("a one stays a one at every higher level", () => {
    expectAll(pairs, ({ directions }) =>
      directions.every((ones) => ones.every((one, l) => one || !ones[l - 1])),
    );
  });

  test("every pair has a one at the last level", () => {
    expectAll(pairs, ({ either }) => either[last - first]);
  });

  test("a far pair turns to one at a single level, which gives its distance within (1 + ε)²", () => {
    expectAll(farPairs, ({ distance, either }) => {
      const turns = [...either.keys()].filter((l) => !either[l] && either[l + 1]);
      const estimate = reach(turns[0] + 2);
      return turns.length === 1 && distance < estimate && estimate < (1 + epsilon) ** 2 * distance;
    });
  });
});
