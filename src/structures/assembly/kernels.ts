// The SIMD kernels, in AssemblyScript. `../kernels.ts` states what each does, and
// `../scalar-kernels.ts` does the same in TypeScript. Every `usize` but a size is an address.

export { sortSuffixes } from "../portable/suffix-sort";
export { newInts } from "./integers";

const VECTOR: usize = 16;
const TILE_ROW: usize = 128;

/** For each of a vector's 128 bits, the vector with only that one set. */
const SINGLE_BITS = memory.data(128 * 16, 16);
for (let bit: usize = 0; bit < 128; bit++) {
  store<u8>(SINGLE_BITS + bit * VECTOR + (bit >> 3), 1 << u8(bit & 7));
}

/** For each choice among four lanes, the shuffle that moves the chosen ones to the front. */
const GATHERS = memory.data(16 * 16, 16);
for (let choice: usize = 0; choice < 16; choice++) {
  for (let lanes = choice, at = GATHERS + choice * VECTOR; lanes; lanes &= lanes - 1, at += 4) {
    store<u32>(at, 0x03020100 + 0x04040404 * u32(ctz(lanes)));
  }
}

/** Room for a vector whose lanes are read by a variable index. */
const LANES = memory.data(16, 16);

/** Zeroed bytes that start a cache line. They are never freed. */
export function allocate(bytes: usize): usize {
  return (heap.alloc(bytes + 63) + 63) & ~63;
}

/** What `compareNeighbors` carries from one stage to the next. Lane 0 is the earliest neighbour. */
let previousPosition: f64 = 0;
let behindPrevious = i8x16.splat(0);

/** `positions` and `colors` hold `count` points from `first` on, after the 16 colours before them. */
export function compareNeighbors(
  positions: usize,
  colors: usize,
  first: usize,
  count: usize,
  colorCount: usize,
  distances: usize,
  witnesses: usize,
): u8 {
  let previous = first > 0 ? previousPosition : -Infinity;
  let behind = behindPrevious;
  let missed = i8x16.splat(-1);
  for (let i: usize = 0; i < count; i++) {
    // The distances to a point's neighbours are those of the point before it, plus the step.
    const position = load<f64>(positions + i * 8);
    const step = i8x16.splat(position - previous < 255 ? i8(position - previous) : -1);
    previous = position;
    missed = i8x16.min_u(missed, i8x16.add_sat_u(behind, step));
    behind = i8x16.add_sat_u(dropFirstLane(behind), step);

    const row = load<usize>(colors + i * 4) * colorCount;
    const neighbors = colors + i * 4 - 16 * 4;
    const slack = i8x16.sub_sat_u(gather(distances + row, neighbors), behind);
    if (!v128.any_true(slack)) continue;

    v128.store(LANES, behind);
    // A colour may be in several lanes. The nearest comes last, and so it stays.
    let closer = i8x16.bitmask(i8x16.eq(slack, i8x16.splat(0))) ^ 0xffff;
    for (; closer; closer &= closer - 1) {
      const lane = usize(ctz(closer));
      const cell = row + load<usize>(neighbors + lane * 4);
      store<u8>(distances + cell, load<u8>(LANES + lane));
      store<usize>(witnesses + cell * 4, first + i);
    }
  }
  previousPosition = previous;
  behindPrevious = behind;
  return i8x16.extract_lane_u(missed, 0);
}

function dropFirstLane(lanes: v128): v128 {
  return i8x16.shuffle(
    lanes,
    i8x16.splat(0),
    1,
    2,
    3,
    4,
    5,
    6,
    7,
    8,
    9,
    10,
    11,
    12,
    13,
    14,
    15,
    16,
  );
}

/** The bytes of a row at 16 indexes. A lane's number has to be a constant, so there is no loop. */
function gather(row: usize, indexes: usize): v128 {
  let bytes = v128.load8_splat(row + load<usize>(indexes));
  bytes = v128.load8_lane(row + load<usize>(indexes, 4), bytes, 1);
  bytes = v128.load8_lane(row + load<usize>(indexes, 8), bytes, 2);
  bytes = v128.load8_lane(row + load<usize>(indexes, 12), bytes, 3);
  bytes = v128.load8_lane(row + load<usize>(indexes, 16), bytes, 4);
  bytes = v128.load8_lane(row + load<usize>(indexes, 20), bytes, 5);
  bytes = v128.load8_lane(row + load<usize>(indexes, 24), bytes, 6);
  bytes = v128.load8_lane(row + load<usize>(indexes, 28), bytes, 7);
  bytes = v128.load8_lane(row + load<usize>(indexes, 32), bytes, 8);
  bytes = v128.load8_lane(row + load<usize>(indexes, 36), bytes, 9);
  bytes = v128.load8_lane(row + load<usize>(indexes, 40), bytes, 10);
  bytes = v128.load8_lane(row + load<usize>(indexes, 44), bytes, 11);
  bytes = v128.load8_lane(row + load<usize>(indexes, 48), bytes, 12);
  bytes = v128.load8_lane(row + load<usize>(indexes, 52), bytes, 13);
  bytes = v128.load8_lane(row + load<usize>(indexes, 56), bytes, 14);
  bytes = v128.load8_lane(row + load<usize>(indexes, 60), bytes, 15);
  return bytes;
}

/** `positions` and `colors` hold `stage` points from the head on, then as many from the tail on. */
export function multiplyWindow(
  positions: usize,
  colors: usize,
  stage: usize,
  pointCount: usize,
  radius: f64,
  wanted: usize,
  window: usize,
  rowBytes: usize,
  latest: usize,
  cursors: usize,
  hits: usize,
  enoughHits: usize,
): usize {
  let head = load<usize>(cursors);
  let tail = load<usize>(cursors, 4);
  const headEnd = min(head + stage, pointCount);
  const tailEnd = tail + stage;
  // Where point 0 would be, so that the cursors serve as indexes.
  const headPositions = positions - head * 8;
  const headColors = colors - head * 4;
  const tailPositions = positions + (stage - tail) * 8;
  const tailColors = colors + (stage - tail) * 4;

  let hitCount: usize = 0;
  for (; head < headEnd && hitCount < enoughHits; head++) {
    // The window is changed a whole vector at a time: a vector load that follows a narrower store
    // to the same place stalls the processor.
    const oldest = load<f64>(headPositions + head * 8) - radius;
    for (; tail < tailEnd && load<f64>(tailPositions + tail * 8) < oldest; tail++) {
      const gone = load<usize>(tailColors + tail * 4);
      const isLatest = i32x4.splat(-i32(load<usize>(latest + gone * 4) == tail));
      const bit = v128.and(v128.load(SINGLE_BITS + (gone & 127) * VECTOR), isLatest);
      const at = window + (gone >> 7) * VECTOR;
      v128.store(at, v128.andnot(v128.load(at), bit));
    }
    if (tail == tailEnd) break;

    const color = load<usize>(headColors + head * 4);
    const row = wanted + color * rowBytes;
    let any = i32x4.splat(0);
    for (let at: usize = 0; at < rowBytes; at += 2 * VECTOR) {
      const first = v128.and(v128.load(row + at), v128.load(window + at));
      const second = v128.and(v128.load(row + at, 16), v128.load(window + at, 16));
      any = v128.or(any, v128.or(first, second));
    }
    if (v128.any_true(any))
      hitCount = listHits(head, row, window, rowBytes, latest, hits, hitCount);

    const at = window + (color >> 7) * VECTOR;
    v128.store(at, v128.or(v128.load(at), v128.load(SINGLE_BITS + (color & 127) * VECTOR)));
    store<usize>(latest + color * 4, head);
  }
  store<usize>(cursors, head);
  store<usize>(cursors, tail, 4);
  return hitCount;
}

/** Finds the words that hold a hit first, as a branch on each word could not be predicted. */
function listHits(
  head: usize,
  row: usize,
  window: usize,
  rowBytes: usize,
  latest: usize,
  hits: usize,
  hitCount: usize,
): usize {
  for (let start: usize = 0; start < rowBytes; start += 64 * 8) {
    let words: u64 = 0;
    for (let at = start; at < min(start + 64 * 8, rowBytes); at += VECTOR) {
      const both = v128.and(v128.load(row + at), v128.load(window + at));
      words |= u64(i64x2.bitmask(i64x2.eq(both, i64x2.splat(0))) ^ 3) << (at >> 3);
    }
    for (; words; words &= words - 1) {
      const at = start + usize(ctz(words)) * 8;
      for (let bits = load<u64>(row + at) & load<u64>(window + at); bits; bits &= bits - 1) {
        const partner = at * 8 + usize(ctz(bits));
        store<usize>(hits + hitCount * 8, head);
        store<usize>(hits + hitCount * 8, load<usize>(latest + partner * 4), 4);
        hitCount++;
      }
    }
  }
  return hitCount;
}

export function splitByBit(
  values: usize,
  count: usize,
  bit: i32,
  words: usize,
  ones: usize,
): usize {
  let oneCount: usize = 0;
  for (let start: usize = 0; start < count; start += 32) {
    let word: usize = 0;
    for (let i = start; i < start + 32; i += 4) {
      const four = v128.load(values + i * 4);
      const set = usize(i32x4.bitmask(i32x4.shl(four, 31 - bit)));
      const zerosFirst = i8x16.swizzle(four, v128.load(GATHERS + (set ^ 15) * VECTOR));
      v128.store(values + (i - oneCount) * 4, zerosFirst);
      v128.store(ones + oneCount * 4, i8x16.swizzle(four, v128.load(GATHERS + set * VECTOR)));
      oneCount += popcnt(set);
      word |= set << i;
    }
    store<usize>(words + (start >> 3), word);
  }
  return oneCount;
}

/** A row of the sum is eight vectors, and stays in registers until it is complete. */
export function multiplyTiles(sum: usize, left: usize, right: usize): void {
  for (let row: usize = 0; row < 64 * TILE_ROW; row += TILE_ROW) {
    const out = sum + row;
    let s0 = v128.load(out, 0);
    let s1 = v128.load(out, 16);
    let s2 = v128.load(out, 32);
    let s3 = v128.load(out, 48);
    let s4 = v128.load(out, 64);
    let s5 = v128.load(out, 80);
    let s6 = v128.load(out, 96);
    let s7 = v128.load(out, 112);
    for (let inner: usize = 0; inner < 64; inner++) {
      const factor = v128.load16_splat(left + row + inner * 2);
      const from = right + inner * TILE_ROW;
      s0 = i16x8.add(s0, i16x8.mul(factor, v128.load(from, 0)));
      s1 = i16x8.add(s1, i16x8.mul(factor, v128.load(from, 16)));
      s2 = i16x8.add(s2, i16x8.mul(factor, v128.load(from, 32)));
      s3 = i16x8.add(s3, i16x8.mul(factor, v128.load(from, 48)));
      s4 = i16x8.add(s4, i16x8.mul(factor, v128.load(from, 64)));
      s5 = i16x8.add(s5, i16x8.mul(factor, v128.load(from, 80)));
      s6 = i16x8.add(s6, i16x8.mul(factor, v128.load(from, 96)));
      s7 = i16x8.add(s7, i16x8.mul(factor, v128.load(from, 112)));
    }
    v128.store(out, s0, 0);
    v128.store(out, s1, 16);
    v128.store(out, s2, 32);
    v128.store(out, s3, 48);
    v128.store(out, s4, 64);
    v128.store(out, s5, 80);
    v128.store(out, s6, 96);
    v128.store(out, s7, 112);
  }
}

export function combine(out: usize, first: usize, sign: i16, second: usize, bytes: usize): void {
  const signs = i16x8.splat(sign);
  for (let at: usize = 0; at < bytes; at += VECTOR) {
    const term = i16x8.mul(signs, v128.load(second + at));
    v128.store(out + at, i16x8.add(v128.load(first + at), term));
  }
}
