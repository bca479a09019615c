// One level of a wavelet matrix, four values at a time.

const VECTOR: usize = 16;

/** For each choice among four lanes, the shuffle that moves the chosen ones to the front. */
const GATHERS = memory.data(16 * 16, 16);
for (let choice: usize = 0; choice < 16; choice++) {
  for (let lanes = choice, at = GATHERS + choice * VECTOR; lanes; lanes &= lanes - 1, at += 4) {
    store<u32>(at, 0x03020100 + 0x04040404 * u32(ctz(lanes)));
  }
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
