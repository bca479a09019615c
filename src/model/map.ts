/** What the distance map reports beside its pairs: where in a text each term occurs. */
import type { Position } from "./results";

/** One of the equal slices of a text in which a term occurs. */
export interface StripSlice {
  /** From 0 to `stripSlices - 1`. Slices hold equally many characters. */
  slice: number;
  count: number;
  /** The term's first match in the slice. */
  first: Position;
}

export const stripSlices = 256;
