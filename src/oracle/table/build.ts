/**
 * Builds the table of heavy pairs, from the closest pairs outwards.
 *
 * A near pass closes the pairs that almost touch. Each Boolean product then searches a larger
 * radius for the pairs still open, and merges finish what is left once that is cheaper. With ε > 0
 * a pair also closes at the first two points that are close enough, so an approximation only saves
 * work.
 */
import type { WindowProduct } from "../structures/window-product";
import type { CheckedOptions } from "../arguments";
import type { ColoredLine } from "../colored-line";
import type { Accuracy } from "../pair";
import { mergeCost, nearPassCost, productCost, productRadius } from "./costs";
import { climbLevels } from "./levels";
import { OpenPairs, type PairTable } from "./open-pairs";
import { mergePair, nearPass, productFor, productPass } from "./passes";
import { thinned } from "./thinning";

/** Products stop once those that did not pay have cost this share of merging what is left. */
const mostWaste = 1 / 4;

export interface HeavyPairs {
  table: PairTable;
  accuracy: Accuracy;
}

export function buildTable(line: ColoredLine, { epsilon, method }: CheckedOptions): HeavyPairs {
  const open = new OpenPairs(line.lists, epsilon);
  if (nearPassCost(line.lists) < mergeCost(open, line.lists)) nearPass(open, line.sequence);

  if (method === "strassen") climbLevels(open, line);
  else if (method !== "merge") line = multiplyWhileItPays(open, line, method === "product");

  const { lists } = line;
  open.forEach((low, high) => mergePair(open, lists, low, high));
  return { table: open.table, accuracy: open.accuracy };
}

/** Returns a line that serves the pairs still open as well as the one given. */
function multiplyWhileItPays(open: OpenPairs, line: ColoredLine, always: boolean): ColoredLine {
  let product: WindowProduct | undefined;
  let merging = mergeCost(open, line.lists);
  let wasted = 0;
  /** What a product may spend on hits, as a multiple of what it costs without any. */
  let effort = 1;
  const pays = (): boolean =>
    open.count > 0 &&
    (always || (1 + effort) * productCost(open, line.lists) + wasted / mostWaste < merging);

  while (pays()) {
    const before = line;
    line = thinned(open, line);
    if (line !== before) merging = mergeCost(open, line.lists);
    if (!pays()) break;

    const emptyCost = productCost(open, line.lists);
    const affordable = productRadius(open, line.lists, effort * emptyCost);
    // Hits within `enough` cost nothing to speak of, as each closes its pair. A few such short
    // strides may therefore be cheaper than one long one.
    const isFree =
      open.enough > open.floor &&
      affordable <= open.floor * (open.enough / open.floor) ** (1 + effort);
    const radius = isFree ? open.enough : Math.max(affordable, open.enough);
    product ??= productFor(open, line.sequence);
    productPass(open, line.sequence, radius, product);

    const left = mergeCost(open, line.lists);
    wasted += Math.max(0, (isFree ? 1 : 1 + effort) * emptyCost - (merging - left));
    // Slow progress calls for longer strides, unless it is ε that sets them.
    if (left > merging / 2 && !isFree) effort *= 2;
    merging = left;
  }
  return line;
}
