// The paper's trade-off. With τ = n^b, how does the build time n^a grow? Writes
// media/trade-off.svg.
import { writeFileSync } from "node:fs";
import { ColorDistanceOracle, type OracleOptions } from "../src/index";
import { reduction } from "./library/inputs";
import { plot, type Series } from "./library/plot";
import { race } from "./library/race";
import { printTable } from "./support/measure";

const queryExponents = [0.2, 0.3, 0.4, 0.5, 0.6, 0.7];
const sizeCount = 5;

const builds: Record<string, OracleOptions> = {
  "exact, merges": { method: "merge" },
  exact: {},
  "ε = 0.25": { epsilon: 0.25 },
  "ε = 0.25, Strassen": { epsilon: 0.25, method: "strassen" },
};

/** The slope of the least-squares line through the logarithms. */
function exponent(sizes: number[], times: number[]): number {
  const [xs, ys] = [sizes, times].map((values) => values.map(Math.log));
  const mean = xs.reduce((sum, x) => sum + x) / xs.length;
  const moment = (values: number[]) =>
    values.reduce((sum, value, i) => sum + value * (xs[i] - mean), 0);
  return moment(ys) / moment(xs);
}

/** The lower bound's own input: n/τ colours of τ points each, in an array of O(n). */
function sweep(b: number) {
  // The largest n at which the merges take 2²⁸ steps, the table has 2¹⁰ rows, or n is 2²⁰.
  const largest = 2 ** Math.min(28 / (2 - b), 10 / (1 - b), 20);
  const runs = Array.from({ length: sizeCount }, (_, step) => {
    const n = largest / 2 ** (sizeCount - 1 - step);
    const [tau, side] = [Math.round(n ** b), Math.round(n ** (1 - b) / 2)];
    const input = reduction(side, tau, 8 * side, 4);
    const contenders = Object.entries(builds).map(([name, options]) => [
      name,
      () => new ColorDistanceOracle(input, { ...options, tau }),
    ]);
    return {
      n: input.positions.length,
      times: race(2 * (sizeCount - step), Object.fromEntries(contenders)),
    };
  });
  const sizes = runs.map(({ n }) => n);
  const fits = Object.keys(builds).map((name) => [
    name,
    exponent(
      sizes,
      runs.map(({ times }) => times[name]),
    ),
  ]);
  return { b, ...runs[sizeCount - 1], exponents: Object.fromEntries(fits) };
}

/** The paper's curve for an approximate oracle. It bends where b = (ω − 1)/(ω + 1). */
function approximateCurve(omega: number): Series["points"] {
  const bend = (omega - 1) / (omega + 1);
  return [
    [0, 2],
    [bend, 2 - (2 * bend) / (omega - 1)],
    [1, 1],
  ];
}

const sweeps = queryExponents.map(sweep);
printTable(
  "The fitted exponent a",
  sweeps.map(({ b, exponents }) => ({ b, "2 − b": 2 - b, ...exponents })),
);
printTable(
  "Milliseconds at the largest n",
  sweeps.map(({ b, n, times }) => ({ b, n, ...times })),
);

const theory: Series[] = [
  {
    name: "exact: a + b = 2",
    points: [
      [0, 2],
      [1, 1],
    ],
  },
  { name: "approximate, ω = log₂7", points: approximateCurve(Math.log2(7)) },
  { name: "approximate, ω = 2", points: approximateCurve(2) },
];
const measured = Object.keys(builds).map((name): Series => ({
  name,
  points: sweeps.map(({ b, exponents }) => [b, exponents[name]]),
}));
writeFileSync("media/trade-off.svg", plot(theory, measured));
