/** What the distance map reports beside its pairs, and the distance that it counts within. */
import type { Position, Unit } from "./results";

/** How near two terms must come to be counted as meeting: "within 20 words". */
export interface Reach {
  amount: number;
  unit: Unit;
}

/** One of the equal slices of a text in which a term occurs. */
export interface StripSlice {
  /** From 0 to `stripSlices - 1`. Slices hold equally many characters. */
  slice: number;
  count: number;
  /** The term's first match in the slice. */
  first: Position;
}

export const stripSlices = 256;
