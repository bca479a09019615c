/**
 * The inner loops of the builds. There are two sets that do the same: `simd-kernels.ts`,
 * and `scalar-kernels.ts` for where WebAssembly is not to be had.
 */
import type { Sequence } from "./sequence";

/** The side of the square that `multiplyTiles` takes. */
export const tileSide = 64;

/** A kernel pauses once it has this many hits, so that they are still in the cache when read. */
export const hitsPerBatch = 2048;

/** How many earlier points `compareNeighbors` looks at: one for each byte of a vector. */
export const neighborCount = 16;

/** The largest byte stands for every distance from there on. */
export const farDistance = 255;

export interface ArrayKind<T> {
  new (length: number): T;
  new (buffer: ArrayBuffer, byteOffset: number, length: number): T;
  readonly BYTES_PER_ELEMENT: number;
}

/** The progress of a `WindowProduct`. Rows of bits are as in `BitMatrix`. */
export interface WindowState {
  /** For each colour, a row with the colours that it is to be reported with. */
  wanted: Int32Array;
  /** A row with the colours of the points from the tail up to the head. */
  window: Int32Array;
  /** The index of each colour's last point before the head. */
  latest: Int32Array;
  /** The head, which is the next point to visit, and the tail. */
  cursors: Int32Array;
  /** Two indexes for each hit: a point, and the latest point of a wanted colour in its window. */
  hits: Int32Array;
}

/** Two squares, each with a row for a point's colour and a column for an earlier point's. */
export interface NearSquares {
  colorCount: number;
  /** The least distance yet, or `farDistance`. */
  distances: Uint8Array;
  /** The index of the later point of the first two that had this distance. */
  witnesses: Int32Array;
}

export interface Kernels {
  /** A zeroed array. Every operand but a `Sequence` must be such an array, or a part of one. */
  allocate<T>(kind: ArrayKind<T>, length: number): T;

  /**
   * Compares each point with the `neighborCount` before it. Returns the least distance to the point
   * before those, up to `farDistance`: no closer pair has been missed.
   */
  compareNeighbors(points: Sequence, squares: NearSquares): number;

  /** Visits some more points, each with the colours within `radius` before it. Counts the hits. */
  multiplyWindow(points: Sequence, radius: number, state: WindowState): number;

  /**
   * Records one bit of each value in `words`, and moves the values that have it set to the front of
   * `ones` and the others to the front of `values`, in order. Returns the number of ones. Both
   * arrays have the same length, a multiple of 32.
   */
  splitByBit(values: Int32Array, bit: number, words: Int32Array, ones: Int32Array): number;

  /** The suffix array of one symbol or more, each below `alphabet`. */
  sortSuffixes(symbols: ArrayLike<number>, alphabet: number): Int32Array;

  /** `sum += left × right` modulo 2¹⁶, for squares of side `tileSide` stored by rows. */
  multiplyTiles(sum: Uint16Array, left: Uint16Array, right: Uint16Array): void;

  /** `out = first + sign × second` modulo 2¹⁶, for a whole number of tiles. */
  combine(out: Uint16Array, first: Uint16Array, sign: number, second: Uint16Array): void;
}

/** Provides kernels that can allocate `bytes` in all, over at most a hundred arrays. */
export type KernelSource = (bytes: number) => Kernels;
