/**
 * The closest points of two unsorted lists, without sorting them.
 *
 * The line is cut into cells. Each list marks its cells and their neighbours in a bitmap, through
 * which only the few points of the other list that stand near it pass. Those are sorted and merged.
 * A pair no wider than a cell cannot be lost this way; if there is none, the cells grow.
 */
import { bitLength } from "../base/bits";
import { sorted } from "./structures/sorting";
import { type ClosestPair, pairOf } from "./pair";

/** 32 KB of marks stay in the fastest cache. */
const cellBits = 18;
/** The first cells are so wide that this many pairs would share one, if points fell at random. */
const expectedPairs = 3;

/**
 * Scratch space for `keepNear`, which would otherwise spend most of its time on allocation. Sharing
 * it is safe: that function never yields or calls out, clears what it reads, and returns a copy.
 */
const marks = new Int32Array((1 << (cellBits - 5)) + 1);
const passed = new Int32Array(1 << 14);

/** Both lists must have a point, and none beyond `largest`. */
export function closestBySieve(few: Int32Array, many: Int32Array, largest: number): ClosestPair {
  const width = Math.min((expectedPairs * largest) / (few.length * many.length), largest);
  let shift = Math.max(bitLength(width), bitLength(largest) - cellBits);
  for (;;) {
    const nearFew = keepNear(many, few, largest, shift);
    if (nearFew.length === 0) {
      shift = Math.min(shift + 3, 31);
      continue;
    }
    const nearMany = keepNear(few, nearFew, largest, shift);
    const best = merge(sorted(nearMany, largest), sorted(nearFew, largest));
    if (best.distance <= 2 ** shift + 1) return best;
    shift++;
  }
}

/** Those `points` that stand in the cell of a landmark, or in one next to it. */
function keepNear(
  points: Int32Array,
  landmarks: Int32Array,
  largest: number,
  shift: number,
): Int32Array {
  // Cell c has bit c + 1, so that the cell before the first has a bit too.
  marks.fill(0, 0, ((largest >> shift) >> 5) + 2);
  for (let i = 0; i < landmarks.length; i++) {
    const cell = landmarks[i] >> shift;
    marks[cell >> 5] |= 7 << cell;
    if ((cell & 31) >= 30) marks[(cell >> 5) + 1] |= 7 >> (32 - (cell & 31));
  }
  const kept = points.length <= passed.length ? passed : new Int32Array(points.length);
  let count = 0;
  for (let i = 0; i < points.length; i++) {
    const bit = (points[i] >> shift) + 1;
    if ((marks[bit >>> 5] >> bit) & 1) kept[count++] = points[i];
  }
  return kept.slice(0, count);
}

function merge(listA: Int32Array, listB: Int32Array): ClosestPair {
  let best = pairOf(listA[0], listB[0]);
  for (let i = 0, j = 0; i < listA.length && j < listB.length;) {
    if (Math.abs(listA[i] - listB[j]) < best.distance) best = pairOf(listA[i], listB[j]);
    if (listA[i] < listB[j]) i++;
    else j++;
  }
  return best;
}
