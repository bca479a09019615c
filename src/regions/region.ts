/**
 * What the evaluator knows about a region: a function, a sentence or a paragraph.
 *
 * Functions nest, and a match belongs to the innermost. So they are handed over as disjoint
 * stretches: in `def f(): a; def g(): b; c`, the function `f` has the stretches round `a` and `c`,
 * and `g` has the one between them.
 */
import type { Span } from "../model/coordinates";

/** A syntax tree takes some fifty times the room of its text, so a longer one is not parsed. */
export const longestCode = 16 << 20;

/** A function, from the start of its signature to the end of its body. */
export interface FunctionRegion extends Span {
  kind: "function";
  /** Absent for a closure that is not bound to a name. */
  name?: string;
}

/** Text that belongs to `region`, and to no function inside it. */
export interface Stretch extends Span {
  region: FunctionRegion;
}

/**
 * Gives the stretches of a text's functions, in order. It may leave out the functions in any span
 * for which `mayHoldResult` is false, and so need not parse that span.
 */
export type FunctionFinder = (mayHoldResult: (span: Span) => boolean) => Stretch[];

/** Flattens regions that nest or are disjoint. They are in text order, an outer one first. */
export function stretchesOf(regions: FunctionRegion[]): Stretch[] {
  const stretches: Stretch[] = [];
  const open: FunctionRegion[] = [];
  let covered = 0;
  const coverUpTo = (offset: number): void => {
    for (let region = open.at(-1); region; region = open.at(-1)) {
      const to = Math.min(region.to, offset);
      if (covered < to) stretches.push({ from: covered, to, region });
      covered = Math.max(covered, to);
      if (region.to > offset) break;
      open.pop();
    }
    covered = offset;
  };
  for (const region of regions) {
    coverUpTo(region.from);
    open.push(region);
  }
  coverUpTo(Infinity);
  return stretches;
}
