/**
 * What each way of closing pairs would cost, in nanoseconds. Only the ratios matter, and a wrong
 * estimate costs time and never accuracy.
 */
import { BitMatrix } from "../structures/bit-matrix";
import type { Sequence } from "../structures/sequence";
import { firstAtLeast } from "../../base/bisect";
import type { ColorLists } from "../colored-line";
import type { OpenPairs } from "./open-pairs";

const mergeCosts = { pair: 30, step: 2.5 };
const nearPassCosts = { point: 10, cell: 5 };
const denseCosts = { color: 5, strassen: 0.17 };
const productCosts = { setUp: 50_000, point: 10, word: 0.12, openPair: 25, hit: 20 };

/** How many of the sampled distances should fall inside a radius, for it to be trusted. */
const samplesInside = 32;

export function mergeCost(open: OpenPairs, lists: ColorLists): number {
  let steps = 0;
  open.forEach((low, high) => (steps += lists.steps(low, high)));
  return mergeCosts.pair * open.count + mergeCosts.step * steps;
}

const productCostPerPoint = ({ colorCount }: ColorLists): number =>
  productCosts.point + productCosts.word * BitMatrix.rowWords(colorCount);

/** The cost of a product that finds nothing. */
export function productCost(open: OpenPairs, lists: ColorLists): number {
  const scan = productCostPerPoint(lists) * lists.points.length;
  return productCosts.setUp + scan + productCosts.openPair * open.count;
}

export function nearPassCost({ points, colorCount }: ColorLists): number {
  return nearPassCosts.point * points.length + nearPassCosts.cell * colorCount ** 2;
}

/**
 * The largest radius at which the hits of a product cost about `budget`.
 *
 * Each point is a hit with each of its colour's open partners once the radius reaches back to that
 * partner. So the radius is a quantile of those distances, which a sample of them gives.
 */
export function productRadius(open: OpenPairs, lists: ColorLists, budget: number): number {
  const { colorCount, points, starts } = lists;
  const weights = Array.from(
    { length: colorCount },
    (_, color) => lists.size(color) * open.matrix.countRow(color),
  );
  const total = weights.reduce((sum, weight) => sum + weight, 0);
  const spacing = budget / productCosts.hit / samplesInside;
  if (total <= spacing * samplesInside) return Infinity;

  const distances: number[] = [];
  for (let color = 0, due = 0; color < colorCount; color++) {
    due += weights[color] / spacing;
    if (due < 1) continue;
    for (const partners = open.partnersOf(color); due >= 1; due--) {
      const chosen = spreadIndex(distances.length, weights[color]);
      const point = points[starts[color] + Math.floor(chosen / partners.length)];
      const partner = partners[chosen % partners.length];
      const after = firstAtLeast(points, point + 1, starts[partner], starts[partner + 1]);
      distances.push(after > starts[partner] ? point - points[after - 1] : Infinity);
    }
  }
  return (Float64Array.from(distances).sort().at(samplesInside) ?? Infinity) - 1;
}

/**
 * The paper's W/ε: the radius at which to go from comparing points to multiplying dense matrices.
 * The one costs more in proportion to the radius, and the other less, as its cells grow wider.
 */
export function denseRadius({ positions }: Sequence, side: number, epsilon: number): number {
  const spacing = (positions[positions.length - 1] - positions[0]) / positions.length;
  const perCell = denseCosts.color * side + denseCosts.strassen * side ** (Math.log2(7) - 1);
  // Exact levels double, as they would with ε = 1.
  return Math.floor((spacing * Math.sqrt((2 * perCell) / productCosts.hit)) / (epsilon || 1));
}

/** The `index`th of a sequence below `count` that spreads evenly and follows no period. */
export function spreadIndex(index: number, count: number): number {
  const goldenRatio = 0.618033988749895;
  return Math.floor((((index + 1) * goldenRatio) % 1) * count);
}
