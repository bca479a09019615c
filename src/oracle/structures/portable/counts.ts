/** The middle step of a counting sort, for TypeScript and AssemblyScript alike. */
import { Ints } from "./integers";

/** Replaces each count by the sum of those before it. */
export function countsToStarts(counts: Ints): Ints {
  for (let i = 0, sum = 0; i < counts.length; i++) {
    const count = counts[i];
    counts[i] = sum;
    sum += count;
  }
  return counts;
}
