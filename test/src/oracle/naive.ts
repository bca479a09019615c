// The slow, plainly right twins that the library is tested against.
import { expect } from "vitest";

export function naiveDistance(listA, listB) {
  let best = Infinity;
  for (let i = 0; i < listA.length && best > 0; i++) {
    for (let j = 0; j < listB.length; j++) {
      const distance = Math.abs(listA[i] - listB[j]);
      if (distance < best) best = distance;
    }
  }
  return best;
}

export function occurrences(text: string, pattern: string) {
  const starts: number[] = [];
  for (let at = text.indexOf(pattern); at >= 0; at = text.indexOf(pattern, at + 1)) starts.push(at);
  return starts;
}

export const listOf = <T>(length: number, item: (index: number) => T) =>
  Array.from({ length }, (_, index) => item(index));

export const sortedSuffixes = (text: string) =>
  listOf(text.length, (start) => start).sort((a, b) => (text.slice(a) < text.slice(b) ? -1 : 1));

/** Fails unless `pair` is a real point of each list, within the ε bound. Returns the true distance. */
export function checkPair(pair, listA: number[], listB: number[], epsilon = 0) {
  const truth = naiveDistance(listA, listB);
  const holds =
    truth === Infinity
      ? pair === undefined
      : listA.includes(pair?.a) &&
        listB.includes(pair.b) &&
        pair.distance === Math.abs(pair.a - pair.b) &&
        pair.distance <= (1 + epsilon) * truth;
  // Thousands of pairs pass through here, and `expect` is slow.
  if (!holds) expect.fail(`Got ${JSON.stringify(pair)} where δ = ${truth} and ε = ${epsilon}.`);
  return truth;
}
