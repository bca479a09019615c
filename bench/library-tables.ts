// Builds a colour distance oracle and asks it for every pair: exact against approximate.
import assert from "node:assert";
import { ColorDistanceOracle, type OracleOptions, SnippetIndex } from "../src/index";
import { type Input, reduction, stripes, wordsAsColors } from "./library/inputs";
import { race } from "./library/race";
import { bible, dictionary } from "./support/corpus";
import { printTable } from "./support/measure";

function sumOverPairs(colorCount: number, distance: (a: number, b: number) => number): number {
  let sum = 0;
  for (let a = 0; a < colorCount; a++) for (let b = 0; b < a; b++) sum += distance(a, b);
  return sum;
}

function byOracle(input: Input, options: OracleOptions): number {
  const oracle = new ColorDistanceOracle(input, { tau: 1, ...options });
  return sumOverPairs(input.colorCount, (a, b) => oracle.closest(a, b)?.distance ?? NaN);
}

function byPlainMerges({ positions, colors, colorCount }: Input): number {
  const growing = Array.from({ length: colorCount }, () => [] as number[]);
  positions.forEach((position, point) => growing[colors[point]].push(position));
  const lists = growing.map((list) => Int32Array.from(list));
  return sumOverPairs(colorCount, (a, b) => merge(lists[a], lists[b]));
}

function merge(listA: Int32Array, listB: Int32Array): number {
  let best = 2 ** 31 - 1;
  for (let i = 0, j = 0; i < listA.length && j < listB.length;) {
    const distance = listA[i] < listB[j] ? listB[j] - listA[i++] : listA[i] - listB[j++];
    if (distance < best) best = distance;
  }
  return best;
}

function farApart(name: string, input: Input) {
  const sums = { plain: 0, exact: 0, approximate: 0 };
  const { plain } = race(1, { plain: () => (sums.plain = byPlainMerges(input)) });
  const { exact, approximate } = race(5, {
    exact: () => (sums.exact = byOracle(input, {})),
    approximate: () => (sums.approximate = byOracle(input, { epsilon: 0.25 })),
  });
  assert.equal(sums.exact, sums.plain);
  assert(sums.exact <= sums.approximate && sums.approximate <= 1.25 * sums.exact);
  return {
    input: name,
    "plain merges, ms": plain,
    "exact, ms": exact,
    "ε = 0.25, ms": approximate,
    "× plain": plain / approximate,
    "× exact": exact / approximate,
  };
}

function penalty(name: string, build: (epsilon: number) => unknown) {
  const contenders = [0, 0.01, 0.1, 0.25, 1].map((epsilon) => [
    `ε = ${epsilon}`,
    () => build(epsilon),
  ]);
  const { "ε = 0": exact, ...others } = race(9, Object.fromEntries(contenders));
  const ratios = Object.entries(others).map(([label, taken]) => [label, taken / exact]);
  return { input: name, "exact, ms": exact, ...Object.fromEntries(ratios) };
}

printTable("Far-apart colours: build, and ask for all pairs", [
  farApart("stripes", stripes(2 ** 22, 512, 512)),
  farApart("(min,+), near ties", reduction(256, 1024, 4096, 8)),
]);

const prose = bible();
const piece = dictionary().slice(0, 1_500_000);
const allPairs = (input: Input) => (epsilon: number) => byOracle(input, { epsilon });
printTable("The time of an approximation, as a multiple of the exact time", [
  penalty("snippet index, 1.5 MB", (epsilon) => new SnippetIndex(piece, { epsilon })),
  penalty("64 words", allPairs(wordsAsColors(prose, 64))),
  penalty("1,024 words", allPairs(wordsAsColors(prose, 1024))),
  penalty("(min,+), random", allPairs(reduction(512, 512, 512, 512))),
  penalty("(min,+), near ties", allPairs(reduction(192, 512, 4096, 8))),
]);
