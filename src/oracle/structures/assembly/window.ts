// The window product: a row of wanted colours against the colours in the window, 256 at a time.

const VECTOR: usize = 16;

/** For each of a vector's 128 bits, the vector with only that one set. */
const SINGLE_BITS = memory.data(128 * 16, 16);
for (let bit: usize = 0; bit < 128; bit++) {
  store<u8>(SINGLE_BITS + bit * VECTOR + (bit >> 3), 1 << u8(bit & 7));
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
