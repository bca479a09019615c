// A program that uses every declaration of release 0.1.0. It is compiled, and never run.
import {
  type ClosestPair,
  ColorDistanceOracle,
  type ColoredPoints,
  type ColorHierarchy,
  ColorHierarchyOracle,
  minPlusProduct,
  MultiColorOracle,
  type MultiColoredPoints,
  type OracleOptions,
  randomizedMinPlusProduct,
  SnippetIndex,
} from "nearpair";

/** True only if each type can stand for the other, so a type can neither widen nor narrow. */
type Same<A, B> = [A, B] extends [B, A] ? (0 extends 1 & A ? false : true) : false;
type Numbers = ArrayLike<number>;
type Pair = { distance: number; a: number; b: number } | undefined;
type Closest<Side> = (a: Side, b: Side) => Pair;
type Matrix = readonly Numbers[];

export const declarations: true[] = [
  true satisfies Same<ClosestPair | undefined, Pair>,
  true satisfies Same<ColoredPoints, { positions: Numbers; colors: Numbers }>,
  true satisfies Same<ColorHierarchy, ColoredPoints & { parents: Numbers }>,
  true satisfies Same<MultiColoredPoints, { positions: Numbers; colors: ArrayLike<Numbers> }>,
  true satisfies Same<ColorDistanceOracle["closest"], Closest<number>>,
  true satisfies Same<ColorDistanceOracle["isExact"], (a: number, b: number) => boolean>,
  true satisfies Same<ColorHierarchyOracle["closest"], Closest<number>>,
  true satisfies Same<SnippetIndex["closest"], Closest<string>>,
  true satisfies Same<typeof minPlusProduct, (left: Matrix, right: Matrix) => number[][]>,
  true satisfies Same<
    Parameters<typeof randomizedMinPlusProduct>,
    [left: Matrix, right: Matrix, seed?: number]
  >,
  true satisfies Same<ReturnType<typeof randomizedMinPlusProduct>, number[][]>,
];

const methods = ["auto", "merge", "product", "strassen"] as const;
const points = { positions: new Int32Array(1), colors: [0] };

export const figures: number[] = [undefined, {}, ...methods.map(optionsFor)].flatMap((options) => [
  new ColorDistanceOracle(points, options).tau,
  new ColorHierarchyOracle({ ...points, parents: [-1] }, options).tau,
  (new MultiColorOracle({ ...points, colors: [[0]] }, options) satisfies ColorDistanceOracle).tau,
  new SnippetIndex("text", options).tau,
  new SnippetIndex("text").byteLength,
]);

function optionsFor(method: (typeof methods)[number]): OracleOptions {
  return { epsilon: 0.5, tau: 2, method };
}
