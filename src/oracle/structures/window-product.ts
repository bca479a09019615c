/**
 * The Boolean product A·B of two matrices that come from coloured points on a line: A says which
 * colour each point has, and B which colours stand at most `radius` before each point. An entry of
 * the product thus says whether two colours come that close.
 *
 * Neither factor is ever stored. A has a single 1 for each point, so the product is a union of rows
 * of B; and each row of B is the one before it with a few bits changed. Only wanted entries are
 * computed, and each 1 is reported with its witnesses: the two points that cause it.
 */
import { BitMatrix } from "./bit-matrix";
import { hitsPerBatch, type Kernels, type KernelSource, type WindowState } from "./kernels";
import type { Sequence } from "./sequence";

export class WindowProduct {
  /** The entries to compute. Its owner may clear bits between two batches. */
  readonly wanted: BitMatrix;
  private readonly kernels: Kernels;
  private readonly state: WindowState;

  /** `wanted` is copied. */
  constructor({ size, rowWords, words }: BitMatrix, source: KernelSource) {
    // The last point of a batch may overshoot it by a hit for each colour.
    const hitWords = 2 * (hitsPerBatch + size);
    const kernels = source(4 * (words.length + rowWords + size + 2 + hitWords));
    this.kernels = kernels;
    this.state = {
      wanted: kernels.allocate(Int32Array, words.length),
      window: kernels.allocate(Int32Array, rowWords),
      latest: kernels.allocate(Int32Array, size),
      cursors: kernels.allocate(Int32Array, 2),
      hits: kernels.allocate(Int32Array, hitWords),
    };
    this.state.wanted.set(words);
    this.wanted = new BitMatrix(size, this.state.wanted);
  }

  /**
   * Yields the hits in batches, each valid until the next. A hit is two indexes: a point, and the
   * last point before it of a wanted colour, if that is at most `radius` away.
   */
  *multiply(points: Sequence, radius: number): Generator<Int32Array> {
    const { state } = this;
    state.window.fill(0);
    state.cursors.fill(0);
    while (state.cursors[0] < points.colors.length) {
      yield state.hits.subarray(0, 2 * this.kernels.multiplyWindow(points, radius, state));
    }
  }
}
