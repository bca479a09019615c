import { expect, test } from "vitest";
import {
  ColorDistanceOracle,
  ColorHierarchyOracle,
  minPlusProduct,
  MultiColorOracle,
  randomizedMinPlusProduct,
  SnippetIndex,
} from "../../../src/index";
import { listOf } from "./naive";

const two = { positions: [1, 5], colors: [0, 1] };
const many = listOf(50_000, (i) => i);
const oracle = (points = {}, options = {}) =>
  new ColorDistanceOracle({ ...two, ...points }, options);
const hierarchy = (parts = {}, options = {}) =>
  new ColorHierarchyOracle({ ...two, parents: [-1, -1], ...parts }, options);
const multi = (colors) => new MultiColorOracle({ ...two, colors });

test.each([
  ["epsilon must be a number from 0 to 1, but is -0.1.", () => oracle({}, { epsilon: -0.1 })],
  ["epsilon must be a number from 0 to 1, but is 1.5.", () => hierarchy({}, { epsilon: 1.5 })],
  [
    "epsilon must be a number from 0 to 1, but is NaN.",
    () => new SnippetIndex("", { epsilon: NaN }),
  ],
  ['epsilon must be a number from 0 to 1, but is "0.1".', () => oracle({}, { epsilon: "0.1" })],
  ["tau must be a number of at least 1, but is 0.", () => oracle({}, { tau: 0 })],
  ['but is "fast".', () => oracle({}, { method: "fast" })],
  ["options must be an object, but is 0.1.", () => new SnippetIndex("a", 0.1)],
  ["points must be an object, but is undefined.", () => new ColorDistanceOracle()],
  ["positions has 2 entries and colors has 1", () => oracle({ colors: [0] })],
  [
    "colors must be an array or a typed array, but is undefined.",
    () => oracle({ colors: undefined }),
  ],
  ["positions[1] must be a non-negative integer, but is -5.", () => oracle({ positions: [1, -5] })],
  [
    "positions[0] must be a non-negative integer, but is 0.5.",
    () => oracle({ positions: Float64Array.of(0.5, 1) }),
  ],
  [
    "positions[0] must be a non-negative integer, but is 1n.",
    () => oracle({ positions: BigInt64Array.of(1n, 2n) }),
  ],
  ["colors[1] must be a non-negative integer, but is null.", () => oracle({ colors: [0, null] })],
  ["positions[1] must be at most 9007199254740991", () => oracle({ positions: [0, 2 ** 53] })],
  ["colorB must be a non-negative integer, but is -1.", () => oracle().closest(0, -1)],
  [
    "tau = 1 needs a table of 50000 × 50000",
    () => oracle({ positions: many, colors: many }, { tau: 1 }),
  ],
  ["tau = 1 needs a table", () => new SnippetIndex(many.join(), { tau: 1 })],
  ["colors[1] must be an array or a typed array, but is 1.", () => multi([[0], 1])],
  ["colors[1][1] must be a non-negative integer, but is 0.5.", () => multi([[], [0, 0.5]])],
  ["colour 1 is its own ancestor", () => hierarchy({ parents: [1, 2, 1] })],
  ["colour 0 is its own ancestor", () => hierarchy({ parents: [0, -1] })],
  ["parents[1] must be -1 or a colour below 2, but is 2.", () => hierarchy({ parents: [-1, 2] })],
  ["colors[1] must be at most 0, but is 1.", () => hierarchy({ parents: [-1] })],
  ["positions[1] must be at most 2147483647", () => hierarchy({ positions: [0, 2 ** 31] })],
  ["text must be a string, but is 7.", () => new SnippetIndex(7)],
  ["patternB must not be empty.", () => new SnippetIndex("a").closest("a", "")],
  ["left[0] must have 1 entries, but has 2.", () => minPlusProduct([[1, 2]], [[3]])],
  ["right[0][0] must be a non-negative integer, but is -3.", () => minPlusProduct([[1]], [[-3]])],
  [
    "seed must be a non-negative integer, but is 0.5.",
    () => randomizedMinPlusProduct([[1]], [[1]], 0.5),
  ],
])("%s", (message, misuse) => {
  expect(misuse).toThrow(message);
});
