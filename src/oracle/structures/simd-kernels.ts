import binary from "virtual:kernels/oracle/structures";
import { type ArrayKind, BATCH, FAR, type KernelSource, NEIGHBORS } from "./kernels";
import { scalarKernels } from "./scalar-kernels";
import type { Sequence } from "./sequence";

const SIMD_FROM_STEPS = 300_000;
const PAGE_BYTES = 1 << 16;
/** Points reach the kernel this many at a time, which costs far less than memory for them all. */
const STAGE = 1024;

type Exports = Record<string, (...values: number[]) => number>;

let compiled: WebAssembly.Module | undefined;

/** Each call has a memory of its own: a shared one could never shrink after a large build. */
export const simdKernels: KernelSource = (bytes) => {
  compiled ??= new WebAssembly.Module(binary);
  // A spare page holds the module's own data, the stages, and the padding that aligns each array.
  const pages = Math.ceil(bytes / PAGE_BYTES) + 1;
  const memory = new WebAssembly.Memory({ initial: pages, maximum: pages });
  const wasm = new WebAssembly.Instance(compiled, { env: { memory } }).exports as Exports;
  // An address comes back as a signed integer, which `>>> 0` undoes.
  const allocate = <T>(kind: ArrayKind<T>, length: number): T =>
    new kind(memory.buffer, wasm.allocate(length * kind.BYTES_PER_ELEMENT) >>> 0, length);
  const staged = {
    positions: allocate(Float64Array, 2 * STAGE),
    colors: allocate(Int32Array, 2 * STAGE),
  };
  const stage = ({ positions, colors }: Sequence, from: number, offset: number): void => {
    staged.positions.set(positions.subarray(from, from + STAGE), offset);
    staged.colors.set(colors.subarray(from, from + STAGE), offset);
  };

  return {
    allocate,

    compareNeighbors(points, { colorCount, distances, witnesses }) {
      let nearestMissed = FAR;
      for (let first = 0; first < points.colors.length; first += STAGE) {
        staged.colors.copyWithin(STAGE - NEIGHBORS, 2 * STAGE - NEIGHBORS, 2 * STAGE);
        stage(points, first, STAGE);
        const missed = wasm.compareNeighbors(
          staged.positions.subarray(STAGE).byteOffset,
          staged.colors.subarray(STAGE).byteOffset,
          first,
          Math.min(STAGE, points.colors.length - first),
          colorCount,
          distances.byteOffset,
          witnesses.byteOffset,
        );
        nearestMissed = Math.min(nearestMissed, missed);
      }
      return nearestMissed;
    },

    multiplyWindow(points, radius, { wanted, window, latest, cursors, hits }) {
      stage(points, cursors[0], 0);
      stage(points, cursors[1], STAGE);
      return wasm.multiplyWindow(
        staged.positions.byteOffset,
        staged.colors.byteOffset,
        STAGE,
        points.colors.length,
        radius,
        wanted.byteOffset,
        window.byteOffset,
        window.byteLength,
        latest.byteOffset,
        cursors.byteOffset,
        hits.byteOffset,
        BATCH,
      );
    },

    splitByBit: (values, bit, words, ones) =>
      wasm.splitByBit(values.byteOffset, values.length, bit, words.byteOffset, ones.byteOffset),

    sortSuffixes(symbols, alphabet) {
      const text = wasm.newInts(symbols.length) >>> 0;
      new Int32Array(memory.buffer, text, symbols.length).set(symbols);
      return new Int32Array(memory.buffer, wasm.sortSuffixes(text, alphabet) >>> 0, symbols.length);
    },

    multiplyTiles(sum, left, right) {
      wasm.multiplyTiles(sum.byteOffset, left.byteOffset, right.byteOffset);
    },

    combine(out, first, sign, second) {
      wasm.combine(out.byteOffset, first.byteOffset, sign, second.byteOffset, out.byteLength);
    },
  };
};

/**
 * The kernels for a job of about so many steps: SIMD, unless the job would be over before they were
 * ready, or the engine lacks WebAssembly or SIMD, or will not grant the memory.
 */
export function fastestKernels(steps: number): KernelSource {
  return (bytes) => {
    if (steps < SIMD_FROM_STEPS || typeof WebAssembly === "undefined") return scalarKernels;
    try {
      return simdKernels(bytes);
    } catch (error) {
      const isLacking = error instanceof RangeError || error instanceof WebAssembly.CompileError;
      if (isLacking) return scalarKernels;
      throw error;
    }
  };
}
