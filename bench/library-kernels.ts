// Each WebAssembly kernel against its TypeScript twin, and Strassen's product against the
// classical.
import { BitMatrix } from "../src/oracle/structures/bit-matrix";
import type { KernelSource } from "../src/oracle/structures/kernels";
import { scanNeighbors } from "../src/oracle/table/passes";
import { scalarKernels } from "../src/oracle/structures/scalar-kernels";
import { simdKernels } from "../src/oracle/structures/simd-kernels";
import { StrassenProduct } from "../src/oracle/structures/strassen";
import { WindowProduct } from "../src/oracle/structures/window-product";
import { seeded } from "../test/support/random";
import { type Input, stripes } from "./library/inputs";
import { race } from "./library/race";
import { dictionary } from "./support/corpus";
import { printTable } from "./support/measure";

const random = seeded(1);

/** All pairs across the two families are wanted, at a radius that some of them just reach. */
function windowProduct(input: Input, source: KernelSource) {
  const family = input.colorCount / 2;
  const wanted = new BitMatrix(input.colorCount);
  for (let a = 0; a < family; a++) {
    for (let b = family; b < input.colorCount; b++) {
      wanted.set(a, b);
      wanted.set(b, a);
    }
  }
  const product = new WindowProduct(wanted, source);
  return () => Array.from(product.multiply(input, 520), (hits) => hits.length);
}

function denseProduct(side: number, source: KernelSource) {
  const strassen = new StrassenProduct(side, source);
  for (const factor of [strassen.left, strassen.right])
    factor.set(factor.map(() => random.below(2)));
  return (strassenFrom?: number) => strassen.multiply(strassenFrom);
}

function split(source: KernelSource) {
  const length = 2 ** 20;
  const kernels = source(12 * length);
  const [values, words, ones] = [1, 2, 3].map(() => kernels.allocate(Int32Array, length));
  const given = values.map(() => random.below(length));
  return () => {
    values.set(given);
    kernels.splitByBit(values, 9, words, ones);
  };
}

function twins(job: string, prepare: (source: KernelSource) => () => unknown) {
  const { scalar, simd } = race(7, {
    scalar: prepare(() => scalarKernels),
    simd: prepare(simdKernels),
  });
  return { job, "TypeScript, ms": scalar, "WebAssembly, ms": simd, "×": scalar / simd };
}

const [narrow, wide] = [128, 512].map((family) => stripes(2 ** 22, 512, family));
const text = Buffer.from(dictionary().slice(0, 1_500_000), "latin1");
printTable("The kernels", [
  twins("window product, 1,024 colours", (source) => windowProduct(wide, source)),
  twins("window product, 256 colours", (source) => windowProduct(narrow, source)),
  twins("dense product, side 512", (source) => denseProduct(512, source)),
  twins("near pass, 256 colours", (source) => () => scanNeighbors(narrow, 256, source)),
  twins("a wavelet level, 2²⁰ values", split),
  twins("suffix sort, 1.5 MB", (source) => () => source(64 * text.length).sortSuffixes(text, 256)),
]);

printTable(
  "Dense products in WebAssembly",
  [128, 256, 512, 1024, 2048, 4096].map((side) => {
    const multiply = denseProduct(side, simdKernels);
    const { classical, strassen } = race(Math.min(8192 / side, 30), {
      classical: () => multiply(Infinity),
      strassen: () => multiply(),
    });
    return {
      side: String(side),
      "classical, ms": classical,
      "Strassen, ms": strassen,
      "×": classical / strassen,
    };
  }),
);
