import { describe, expect, test } from "vitest";
import { ColorDistanceOracle, MultiColorOracle } from "../../../src/index";
import { seeded } from "../../support/random";
import { checkPair, listOf, naiveDistance } from "./naive";
import { pointsOf, shapes } from "./shapes";

describe.each(Object.keys(shapes))("ColorDistanceOracle on %s", (shape) => {
  describe.each(["auto", "merge", "product", "strassen"] as const)("by %s", (method) => {
    test.each([
      { epsilon: 0, tau: 1 },
      { epsilon: 0, tau: undefined },
      { epsilon: 0.1, tau: 1 },
      { epsilon: 0.5, tau: 20 },
      { epsilon: 1, tau: 1 },
    ])("keeps the bound for every pair, with %o", ({ epsilon, tau }) => {
      const points = shapes[shape](seeded(100 * epsilon + method.length));
      const oracle = new ColorDistanceOracle(points, { epsilon, tau, method });
      const lists = pointsOf(points);
      for (const [colorA, listA] of lists) {
        for (const [colorB, listB] of lists) {
          const pair = oracle.closest(colorA, colorB);
          const truth = checkPair(pair, listA, listB, epsilon);
          if (oracle.isExact(colorA, colorB)) checkPair(pair, listA, listB);
          else expect(epsilon * truth).toBeGreaterThan(0);
        }
      }
    });
  });
});

test.each([0, 0.25, 1])("a line large enough for the SIMD kernels keeps ε = %d", (epsilon) => {
  const random = seeded(5);
  // Each colour keeps to a band, narrow or wide, that comes round 400 times.
  const colors = listOf(60_000, () => random.below(200));
  const positions = colors.map(
    (color) => 9000 * random.below(400) + 40 * color + random.below(2500 * (color % 4)),
  );
  const oracle = new ColorDistanceOracle({ positions, colors }, { epsilon });
  const lists = pointsOf({ positions, colors });
  for (let round = 0; round < 400; round++) {
    const [a, b] = listOf(2, () => random.below(200));
    checkPair(oracle.closest(a, b), lists.get(a), lists.get(b), oracle.isExact(a, b) ? 0 : epsilon);
  }
});

test.each(["product", "strassen"] as const)("%s makes use of ε, and admits it", (method) => {
  const points = shapes["near ties"](seeded(1));
  const oracle = new ColorDistanceOracle(points, { epsilon: 1, tau: 1, method });
  const lists = pointsOf(points);
  const inexact = [...lists.keys()].flatMap((a) =>
    [...lists.keys()]
      .filter((b) => oracle.closest(a, b)?.distance !== naiveDistance(lists.get(a), lists.get(b)))
      .map((b) => oracle.isExact(a, b)),
  );
  expect(new Set(inexact)).toEqual(new Set([false]));
});

test.each([{}, { tau: 1 }, { tau: 1, epsilon: 0.5, method: "product" as const }])(
  "MultiColorOracle keeps the bound for every pair, with %o",
  (options) => {
    const random = seeded(6);
    const positions = listOf(200, () => random.below(100_000));
    const colors = positions.map(() => listOf(random.below(4), () => random.below(30)));
    const oracle = new MultiColorOracle({ positions, colors }, options);
    const lists = listOf(31, (color) => positions.filter((_, i) => colors[i].includes(color)));
    lists.forEach((listA, a) =>
      lists.forEach((listB, b) => checkPair(oracle.closest(a, b), listA, listB, options.epsilon)),
    );
  },
);

test("no points, no pair", () => {
  expect(new ColorDistanceOracle({ positions: [], colors: [] }).closest(0, 0)).toBeUndefined();
});

test("the caller's arrays are neither changed nor relied on", () => {
  const points = { positions: Int32Array.of(9, 2, 5), colors: Int32Array.of(0, 0, 1) };
  const oracle = new ColorDistanceOracle(points);
  expect([...points.positions, ...points.colors]).toEqual([9, 2, 5, 0, 0, 1]);
  points.positions.fill(0);
  expect(oracle.closest(1, 0)).toStrictEqual({ distance: 3, a: 5, b: 2 });
});
