/** The paper's multi-colour oracle, by reduction to the single-colour one. */
import { checkIntegers, checkList, checkPoints, type OracleOptions } from "./arguments";
import { ColorDistanceOracle } from "./color-distance-oracle";

/** Point `i` stands at `positions[i]` and has each colour in `colors[i]`. */
export interface MultiColoredPoints {
  positions: ArrayLike<number>;
  colors: ArrayLike<ArrayLike<number>>;
}

/** An oracle for points with any number of colours. Colours that share a point are 0 apart. */
export class MultiColorOracle extends ColorDistanceOracle {
  constructor(points: MultiColoredPoints, options: OracleOptions = {}) {
    const { positions, colors } = checkPoints(points);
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
