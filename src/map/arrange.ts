/** The order of the map's rows and columns, in which terms that belong together sit together. */

/**
 * Average-linkage clustering on the logarithm of the gaps: the two closest groups are joined, by
 * whichever of their ends are closest, until one is left.
 */
export function arrange(termCount: number, cells: { terms: number[]; gap: number }[]): number[] {
  const apart = 2 * Math.log(2 + Math.max(0, ...cells.map(({ gap }) => gap)));
  const table = Array.from({ length: termCount }, () => Array<number>(termCount).fill(apart));
  for (const {
    terms: [a, b],
    gap,
  } of cells)
    table[a][b] = table[b][a] = Math.log1p(gap);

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
