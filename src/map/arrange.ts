/** The order of the map's rows and columns, in which terms that belong together sit together. */
import type { CellFigures } from "./distance-map";

/** Terms whose closest pair is close become neighbours. */
export function arrangeByGap(
  termCount: number,
  cells: Pick<CellFigures, "terms" | "gap">[],
): number[] {
  const apart = 2 * Math.log(2 + Math.max(0, ...cells.map(({ gap }) => gap)));
  const table = squareOf(termCount, apart);
  for (const { terms, gap } of cells) {
    const [a, b] = terms;
    table[a][b] = table[b][a] = Math.log1p(gap);
  }
  return cluster(table);
}

/**
 * Terms that often meet become neighbours. A count is weighed against all the meetings of its two
 * terms, or a term that is everywhere would draw every other to itself.
 */
export function arrangeByCount(
  termCount: number,
  cells: Pick<CellFigures, "terms" | "count">[],
): number[] {
  const totals = Array<number>(termCount).fill(0);
  for (const { terms, count } of cells) for (const term of terms) totals[term] += count;
  const table = squareOf(termCount, 1);
  for (const { terms, count } of cells) {
    const [a, b] = terms;
    if (count > 0) table[a][b] = table[b][a] = 1 - count / Math.sqrt(totals[a] * totals[b]);
  }
  return cluster(table);
}

function squareOf(side: number, value: number): number[][] {
  return Array.from({ length: side }, () => Array<number>(side).fill(value));
}

/**
 * Average-linkage clustering on a table of how far apart every two terms are: the two closest
 * groups are joined, by whichever of their ends are closest, until one is left.
 */
function cluster(table: number[][]): number[] {
  const between = (left: number[], right: number[]): number => {
    let sum = 0;
    for (const a of left) for (const b of right) sum += table[a][b];
    return sum / (left.length * right.length);
  };
  const seam = ([left, right]: number[][]): number => table[left[left.length - 1]][right[0]];

  const groups = table.map((_, term) => [term]);
  while (groups.length > 1) {
    let closest = { first: 0, second: 1, distance: Infinity };
    for (let first = 0; first < groups.length; first++) {
      for (let second = first + 1; second < groups.length; second++) {
        const distance = between(groups[first], groups[second]);
        if (distance < closest.distance) closest = { first, second, distance };
      }
    }
    const [right] = groups.splice(closest.second, 1);
    const left = groups[closest.first];
    groups[closest.first] = [left, left.toReversed()]
      .flatMap((side) => [right, right.toReversed()].map((other) => [side, other]))
      .reduce((best, join) => (seam(join) < seam(best) ? join : best))
      .flat();
  }
  return groups[0];
}
