import { checkIntegers, checkList, checkOnePerPoint, type OracleOptions } from "./arguments";
import { ColorDistanceOracle } from "./color-distance-oracle";

/** Point `i` stands at `positions[i]` and has each colour in `colors[i]`. */
export interface MultiColoredPoints {
  positions: ArrayLike<number>;
  colors: ArrayLike<ArrayLike<number>>;
}

/** A `ColorDistanceOracle` for points with any number of colours. Colours that share a point are at distance 0. */
export class MultiColorOracle extends ColorDistanceOracle {
  constructor({ positions, colors }: MultiColoredPoints, options: OracleOptions = {}) {
    checkOnePerPoint(positions, colors);
    checkIntegers("positions", positions);
    // The paper counts a point once for each of its colours, and so a copy for each costs no more.
    const copies = { positions: [] as number[], colors: [] as number[] };
    for (let point = 0; point < positions.length; point++) {
      checkList(`colors[${point}]`, colors[point]);
      checkIntegers(`colors[${point}]`, colors[point]);
      for (let i = 0; i < colors[point].length; i++) {
        copies.positions.push(positions[point]);
        copies.colors.push(colors[point][i]);
      }
    }
    super(copies, options);
  }
}
