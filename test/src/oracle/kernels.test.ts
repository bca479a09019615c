// Both sets of kernels against the definitions of what they compute.
import { afterEach, describe, expect, test, vi } from "vitest";
import { BitMatrix } from "../../../src/oracle/structures/bit-matrix";
import { farDistance, neighborCount } from "../../../src/oracle/structures/kernels";
import { scanNeighbors } from "../../../src/oracle/table/passes";
import { scalarKernels } from "../../../src/oracle/structures/scalar-kernels";
import { fastestKernels, simdKernels } from "../../../src/oracle/structures/simd-kernels";
import { StrassenProduct } from "../../../src/oracle/structures/strassen";
import { WindowProduct } from "../../../src/oracle/structures/window-product";
import { type Random, seeded } from "../../support/random";
import { listOf, sortedSuffixes } from "./naive";
import { texts } from "./texts";

const lines = [
  { colorCount: 3, longestStep: 0, start: 0 },
  { colorCount: 40, longestStep: 3, start: 0 },
  { colorCount: 300, longestStep: 25, start: 7 },
  { colorCount: 4200, longestStep: 400, start: 2 ** 52 },
];

function lineFrom(random: Random, { colorCount, longestStep, start }) {
  const steps = listOf(3100, () => random.below(longestStep + 1));
  return {
    positions: (start < 2 ** 31 ? Int32Array : Float64Array).from(steps, (step) => (start += step)),
    colors: Int32Array.from(steps, () => random.below(colorCount)),
  };
}

describe.each([
  ["SIMD", simdKernels],
  ["scalar", () => scalarKernels],
])("the %s kernels", (_, source) => {
  test.each(lines.slice(0, 3))("find the closest neighbours, with %o", (shape) => {
    const { colorCount } = shape;
    const { positions, colors } = lineFrom(seeded(1), shape);
    const distances = new Uint8Array(colorCount ** 2).fill(farDistance);
    const witnesses = new Int32Array(colorCount ** 2);
    let radius = farDistance - 1;
    for (let later = 0; later < colors.length; later++) {
      for (let earlier = 0; earlier < later; earlier++) {
        const distance = positions[later] - positions[earlier];
        const cell = colors[later] * colorCount + colors[earlier];
        if (later - earlier > neighborCount) radius = Math.min(radius, distance - 1);
        else if (distance < distances[cell]) [distances[cell], witnesses[cell]] = [distance, later];
      }
    }
    const scan = scanNeighbors({ positions, colors }, colorCount, source);
    expect(scan.radius).toBe(radius);
    expect(scan.distances.join()).toBe(distances.join());
    expect(scan.witnesses.join()).toBe(witnesses.join());
  });

  test.each(lines)("report every wanted 1 of a window product, with %o", (shape) => {
    const random = seeded(2);
    const { positions, colors } = lineFrom(random, shape);
    const wanted = new BitMatrix(shape.colorCount);
    for (let i = 0; i < Math.min(shape.colorCount ** 2, 20_000); i++) {
      wanted.set(random.pick(colors), random.pick(colors));
    }
    const product = new WindowProduct(wanted, source);
    for (const radius of [0, 30, 2500, Infinity]) {
      const expected: number[] = [];
      const latest = new Map<number, number>();
      colors.forEach((color, later) => {
        latest.forEach((earlier, other) => {
          const isNear = positions[later] - positions[earlier] <= radius;
          if (isNear && wanted.has(color, other)) expected.push(later * colors.length + earlier);
        });
        latest.set(color, later);
      });
      const found: number[] = [];
      for (const hits of product.multiply({ positions, colors }, radius)) {
        for (let i = 0; i < hits.length; i += 2) found.push(hits[i] * colors.length + hits[i + 1]);
      }
      expect(Float64Array.from(found).sort().join()).toBe(
        Float64Array.from(expected).sort().join(),
      );
    }
  });

  test.each(Object.keys(texts))("sort the suffixes of %s", (kind) => {
    const text = texts[kind](seeded(1));
    const symbols = Uint16Array.from(text, (unit) => unit.charCodeAt(0));
    expect(
      source(1 << 22)
        .sortSuffixes(symbols, 1 << 16)
        .join(),
    ).toBe(sortedSuffixes(text).join());
  });

  test.each([0, 7, 30])("split values by bit %i", (bit) => {
    const random = seeded(bit);
    const given = listOf(320, () => random.below(2 ** 31));
    const kernels = source(4096);
    const [values, ones, words] = [320, 320, 10].map((size) => kernels.allocate(Int32Array, size));
    values.set(given);
    const count = kernels.splitByBit(values, bit, words, ones);
    const bitOf = (value: number) => (value >> bit) & 1;
    expect([...ones.subarray(0, count)]).toEqual(given.filter(bitOf));
    expect([...values.subarray(0, 320 - count)]).toEqual(given.filter((value) => !bitOf(value)));
    expect(given.map((_, i) => (words[i >> 5] >> i) & 1)).toEqual(given.map(bitOf));
  });

  test.each([
    [5, 128],
    [200, 128],
    [200, 256],
    [200, Infinity],
  ])("multiply matrices of side %i exactly, by Strassen from %d", (side, strassenFrom) => {
    const random = seeded(side);
    const [left, right] = listOf(2, () => listOf(side, () => listOf(side, () => random.below(2))));
    const strassen = new StrassenProduct(side, source);
    left.forEach((row, i) =>
      row.forEach((bit, j) => (strassen.left[strassen.indexOf(i, j)] = bit)),
    );
    right.forEach((row, i) =>
      row.forEach((bit, j) => (strassen.right[strassen.indexOf(i, j)] = bit)),
    );
    strassen.multiply(strassenFrom);
    const direct = left.map((row) =>
      row.map((_, j) => row.reduce((sum, bit, k) => sum + bit * right[k][j], 0)),
    );
    const found = left.map((row, i) => row.map((_, j) => strassen.product[strassen.indexOf(i, j)]));
    expect(found.join()).toBe(direct.join());
  });
});

describe("the choice of kernels", () => {
  afterEach(() => vi.unstubAllGlobals());

  test("is SIMD for a long job, and scalar for a short one", () => {
    expect(fastestKernels(1e9)(100)).not.toBe(scalarKernels);
    expect(fastestKernels(100)(100)).toBe(scalarKernels);
  });

  test("is scalar if WebAssembly cannot have the memory", () => {
    expect(fastestKernels(1e9)(2 ** 33)).toBe(scalarKernels);
  });

  test("is scalar without WebAssembly", () => {
    vi.stubGlobal("WebAssembly", undefined);
    expect(fastestKernels(1e9)(100)).toBe(scalarKernels);
  });
});
