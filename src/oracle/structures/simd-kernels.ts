/**
 * The kernels of `kernels.ts` in WebAssembly with SIMD: this module makes a memory, and passes
 * arrays to the code in `assembly/` as addresses in it.
 */
import binary from "virtual:kernels/oracle/structures";
import {
  type ArrayKind,
  hitsPerBatch,
  farDistance,
  type KernelSource,
  neighborCount,
} from "./kernels";
import { scalarKernels } from "./scalar-kernels";
import type { Sequence } from "./sequence";

const simdFromSteps = 300_000;
const pageBytes = 1 << 16;
/** Points reach the kernel this many at a time, which costs far less than memory for them all. */
const stageLength = 1024;

type Exports = Record<string, (...values: number[]) => number>;

let compiled: WebAssembly.Module | undefined;

/** Each call has a memory of its own: a shared one could never shrink after a large build. */
export const simdKernels: KernelSource = (bytes) => {
  compiled ??= new WebAssembly.Module(binary);
  // A spare page holds the module's own data, the stages, and the padding that aligns each array.
  const pages = Math.ceil(bytes / pageBytes) + 1;
  const memory = new WebAssembly.Memory({ initial: pages, maximum: pages });
  const wasm = new WebAssembly.Instance(compiled, { env: { memory } }).exports as Exports;
  // An address comes back as a signed integer, which `>>> 0` undoes.
  const allocate = <T>(kind: ArrayKind<T>, length: number): T =>
    new kind(memory.buffer, wasm.allocate(length * kind.BYTES_PER_ELEMENT) >>> 0, length);
  const staged = {
    positions: allocate(Float64Array, 2 * stageLength),
    colors: allocate(Int32Array, 2 * stageLength),
  };
  const stage = ({ positions, colors }: Sequence, from: number, offset: number): void => {
    staged.positions.set(positions.subarray(from, from + stageLength), offset);
    staged.colors.set(colors.subarray(from, from + stageLength), offset);
  };

  return {
    allocate,

    compareNeighbors(points, { colorCount, distances, witnesses }) {
      let nearestMissed = farDistance;
      for (let first = 0; first < points.colors.length; first += stageLength) {
        staged.colors.copyWithin(
          stageLength - neighborCount,
          2 * stageLength - neighborCount,
          2 * stageLength,
        );
        stage(points, first, stageLength);
        const missed = wasm.compareNeighbors(
          staged.positions.subarray(stageLength).byteOffset,
          staged.colors.subarray(stageLength).byteOffset,
          first,
          Math.min(stageLength, points.colors.length - first),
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
      stage(points, cursors[1], stageLength);
      return wasm.multiplyWindow(
        staged.positions.byteOffset,
        staged.colors.byteOffset,
        stageLength,
        points.colors.length,
        radius,
        wanted.byteOffset,
        window.byteOffset,
        window.byteLength,
        latest.byteOffset,
        cursors.byteOffset,
        hits.byteOffset,
        hitsPerBatch,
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
    if (steps < simdFromSteps || typeof WebAssembly === "undefined") return scalarKernels;
    try {
      return simdKernels(bytes);
    } catch (error) {
      const isLacking = error instanceof RangeError || error instanceof WebAssembly.CompileError;
      if (isLacking) return scalarKernels;
      throw error;
    }
  };
}
