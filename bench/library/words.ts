// Words of a text, as colours and as queries.
import type { Random } from "../../test/support/random";

/** The words of a text, the most frequent first. */
export function vocabulary(text: string): string[] {
  const counts = new Map<string, number>();
  for (const [word] of text.matchAll(/\w+/g)) counts.set(word, (counts.get(word) ?? 0) + 1);
  return [...counts].sort((a, b) => b[1] - a[1]).map(([word]) => word);
}

/** Pairs of different words, one from each list, and no pair twice. */
export function wordPairs(random: Random, first: string[], second: string[], count: number) {
  const pairs = new Map<string, string[]>();
  while (pairs.size < count) {
    const pair = [random.pick(first), random.pick(second)];
    if (pair[0] !== pair[1]) pairs.set(pair.toSorted().join(), pair);
  }
  return [...pairs.values()];
}
