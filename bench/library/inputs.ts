// The coloured points that the library's benchmarks share.
import { minPlusPoints } from "../../src/oracle/min-plus";
import { seeded } from "../../test/support/random";
import { vocabulary } from "./words";

/** Positions ascend. */
export interface Input {
  positions: Int32Array;
  colors: Int32Array;
  colorCount: number;
}

/** An array in stripes: one family of random colours, nothing, the other family, nothing. */
export function stripes(length: number, width: number, family: number): Input {
  const random = seeded(1);
  const positions = new Int32Array(length / 2).map((_, i) => i + width * Math.floor(i / width));
  const colors = positions.map(
    (at) => random.below(family) + (at % (4 * width) < width ? 0 : family),
  );
  return { positions, colors, colorCount: 2 * family };
}

/** The most frequent words of a text, each a colour, numbered from the most frequent. */
export function wordsAsColors(text: string, colorCount: number): Input {
  const colorOf = new Map(
    vocabulary(text)
      .slice(0, colorCount)
      .map((word, color) => [word, color]),
  );
  const kept = [...text.matchAll(/\w+/g)].filter(([word]) => colorOf.has(word));
  return {
    positions: Int32Array.from(kept, (match) => match.index),
    colors: Int32Array.from(kept, ([word]) => colorOf.get(word) ?? 0),
    colorCount,
  };
}

/**
 * The points of the (min,+) reduction for matrices with `side` rows or columns and entries up to
 * `largest`. Each row and column has a level of its own, and its entries lie up to `noise` above it.
 * With little noise, all inner indexes nearly tie, and an exact method can rule none out.
 */
export function reduction(side: number, inner: number, largest: number, noise: number): Input {
  const random = seeded(2);
  const levels = () => Array.from({ length: side }, () => random.below(largest - noise + 1));
  const [rowLevels, columnLevels] = [levels(), levels()];
  const vary = (level: number) => level + random.below(noise + 1);
  const left = rowLevels.map((level) => Array.from({ length: inner }, () => vary(level)));
  const right = Array.from({ length: inner }, () => columnLevels.map(vary));
  const { positions, colors } = minPlusPoints(left, right, largest);
  const order = [...positions.keys()].sort((i, j) => positions[i] - positions[j]);
  return {
    positions: Int32Array.from(order.flatMap((point) => colors[point].map(() => positions[point]))),
    colors: Int32Array.from(order.flatMap((point) => colors[point])),
    colorCount: 2 * side,
  };
}
