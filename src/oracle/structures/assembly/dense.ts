// The base of Strassen's recursion, on eight 16-bit counts at a time.

const VECTOR: usize = 16;
const TILE_ROW: usize = 128;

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
