import { describe, expect, test } from "vitest";
import { ColorHierarchyOracle } from "../../../src/index";
import { type Random, seeded } from "../../support/random";
import { checkPair, listOf } from "./naive";
import { shapes } from "./shapes";

const colorCount = 48;

/** The parent of each colour. */
const forests: Record<string, (color: number, random: Random) => number> = {
  "roots alone": () => -1,
  "two chains": (color) => Math.max(color - 2, -1),
  "a binary tree": (color) => (color - 1) >> 1,
  "a forest with children numbered first": (color, random) =>
    color > colorCount - 4 ? -1 : color + 1 + random.below(colorCount - 1 - color),
};

describe.each(Object.keys(forests))("ColorHierarchyOracle on %s", (forest) => {
  test.each([
    ["a full array", {}],
    ["shared positions", { tau: 3 }],
    ["unsorted points with skewed colours", { tau: 30 }],
    ["stripes", { tau: 5, epsilon: 0.25, method: "product" }],
    ["near ties", { tau: 10, epsilon: 0.5, method: "product" }],
    ["a cluster for each colour", { tau: 2, epsilon: 1, method: "strassen" }],
    ["both ends of the array", { tau: 1, epsilon: 0.5, method: "product" }],
  ])("keeps the bound for every pair of %s, with %o", (shape, options) => {
    const random = seeded(forest.length);
    const { positions, colors } = shapes[shape](random);
    const parents = listOf(colorCount, (color) => forests[forest](color, random));
    const lists = listOf(colorCount + 1, () => [] as number[]);
    positions.forEach((position, point) => {
      for (let color = colors[point]; color >= 0; color = parents[color])
        lists[color].push(position);
    });
    const oracle = new ColorHierarchyOracle({ positions, colors, parents }, options);
    lists.forEach((listA, a) =>
      lists.forEach((listB, b) => checkPair(oracle.closest(a, b), listA, listB, options.epsilon)),
    );
  });
});

test("a tree may be deeper than the call stack", () => {
  const depth = 100_000;
  const colors = listOf(depth, (color) => color);
  const parents = colors.map((color) => Math.max(color - 2, -1));
  const positions = colors.map((color) => (color % 2 ? 3 * depth + color : color));
  const oracle = new ColorHierarchyOracle({ positions, colors, parents });
  expect(oracle.closest(0, 777)).toEqual({ distance: 200_779, a: 99_998, b: 300_777 });
});

test("a forest without points has no pair", () => {
  const oracle = new ColorHierarchyOracle({ positions: [], colors: [], parents: [-1, 0] });
  expect(oracle.closest(0, 1)).toBeUndefined();
});
