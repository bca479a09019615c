/**
 * The inner loops of `../sketch.ts`, in AssemblyScript. Every `usize` but a count is an address.
 * They read and write whole vectors of 16 bytes, and so a little beyond a text.
 */
import { standInFor } from "./host";

const vector: usize = 16;
const caseBit: u8 = 0x20;
const lineFeed: u8 = 0x0a;
const carriageReturn: u8 = 0x0d;
const escape: u8 = 0x1b;
/** As in `../sketch.ts`. */
const intricate: u8 = 1;
const firstSolitary: u8 = 0xe0;
const solitaryCount: u8 = 24;

export function isPlain(from: usize, to: usize): bool {
  let odd = i8x16.splat(0);
  for (; from + 4 * vector <= to; from += 4 * vector) {
    odd = v128.or(odd, v128.or(oddBytes(v128.load(from)), oddBytes(v128.load(from, 16))));
    odd = v128.or(odd, v128.or(oddBytes(v128.load(from, 32)), oddBytes(v128.load(from, 48))));
    if (v128.any_true(odd)) return false;
  }
  for (; from < to; from += vector) if (lanesOf(oddBytes(v128.load(from)), to - from)) return false;
  return true;
}

/** As signed bytes, NUL and all beyond ASCII are below 1. */
function oddBytes(bytes: v128): v128 {
  const controls = v128.or(isByte(bytes, carriageReturn), isByte(bytes, escape));
  return v128.or(i8x16.lt_s(bytes, i8x16.splat(1)), controls);
}

/** The address of the first `byte` in `[from, to)`, or `to`. */
export function findByte(from: usize, to: usize, byte: u8): usize {
  for (; from < to; from += vector) {
    const lanes = lanesOf(isByte(v128.load(from), byte), to - from);
    if (lanes) return from + ctz(lanes);
  }
  return to;
}

export function countByte(from: usize, to: usize, byte: u8): usize {
  let count: usize = 0;
  for (; from < to; from += vector)
    count += popcnt(lanesOf(isByte(v128.load(from), byte), to - from));
  return count;
}

/** Counts under 64 KB in one pass: the line ends in the high half of the result, words in the low. */
export function tally(from: usize, to: usize): u32 {
  let total: u32 = 0;
  let before = i8x16.splat(0);
  while (from + vector <= to) {
    let words = i8x16.splat(0);
    let lines = i8x16.splat(0);
    // A lane can count to 255.
    for (const stop = min(to - vector + 1, from + 255 * vector); from < stop; from += vector) {
      const bytes = v128.load(from);
      const inRuns = joins(bytes);
      words = i8x16.sub(words, wordStarts(bytes, inRuns, before));
      lines = i8x16.sub(lines, isByte(bytes, lineFeed));
      before = inRuns;
    }
    total += (sumOf(lines) << 16) + sumOf(words);
  }
  const rest = v128.load(from);
  total += popcnt(lanesOf(isByte(rest, lineFeed), to - from)) << 16;
  return total + popcnt(lanesOf(wordStarts(rest, joins(rest), before), to - from));
}

function wordStarts(bytes: v128, inRuns: v128, before: v128): v128 {
  // prettier-ignore
  const afterRuns = i8x16.shuffle(before, inRuns, 15, 16, 17, 18, 19, 20, 21, 22, 23, 24, 25, 26, 27, 28, 29, 30);
  return v128.or(v128.andnot(inRuns, afterRuns), inRange(bytes, firstSolitary, solitaryCount));
}

function sumOf(counts: v128): u32 {
  const sums = i32x4.extadd_pairwise_i16x8_u(i16x8.extadd_pairwise_i8x16_u(counts));
  const low = i32x4.extract_lane(sums, 0) + i32x4.extract_lane(sums, 1);
  return low + i32x4.extract_lane(sums, 2) + i32x4.extract_lane(sums, 3);
}

/**
 * Writes the sketch of some UTF-8 at `into`, and returns its length. It returns -1 at anything that
 * it does not know by itself, such as a mark or a stray byte. `table` remembers the stand-ins.
 */
export function sketch(from: usize, to: usize, into: usize, table: usize): i32 {
  let out = into;
  // The odd bytes of the 64 from `window` on. Finding the next one then waits for no load.
  let window = from;
  let odd = oddLanes(window);
  while (from < to) {
    if (from - window >= 64) odd = oddLanes((window = from));
    const plain = min(min(usize(ctz(odd >> (from - window))), window + 64 - from), to - from);
    v128.store(out, v128.load(from));
    v128.store(out, v128.load(from, 16), 16);
    if (plain > 32) {
      v128.store(out, v128.load(from, 32), 32);
      v128.store(out, v128.load(from, 48), 48);
    }
    from += plain;
    out += plain;
    if (from - window === 64 || from === to) continue;

    let lead = load<u8>(from);
    if (lead === escape) {
      const length = escapeLength(from, to);
      if (length === 0) store<u8>(out++, escape);
      from += max(length, 1);
    } else if (lead === carriageReturn) {
      // Something invisible may stand between a CR and its LF.
      const next = ++from < to ? load<i8>(from) : (0x20 as i8);
      if (next < 0x20 && next !== lineFeed && next !== carriageReturn) return -1;
      if (next !== lineFeed) store<u8>(out++, lineFeed);
    } else if (lead === 0) {
      do from++;
      while (from < to && load<u8>(from) === 0);
    } else {
      do {
        const length = clz(~(u32(lead) << 24));
        const codePoint = from + length <= to ? decode(from, length) : 0;
        if (codePoint === 0) return -1;
        let standIn = load<u8>(table + codePoint);
        if (standIn === 0) store<u8>(table + codePoint, (standIn = standInFor(codePoint)));
        if (standIn === intricate) return -1;
        store<u16>(out, u16(standIn) * 0x101);
        out += 1 + (length >> 2);
        from += length;
      } while (from < to && (lead = load<u8>(from)) >= 0x80);
    }
  }
  return i32(out - into);
}

function oddLanes(at: usize): u64 {
  const low =
    i8x16.bitmask(oddBytes(v128.load(at))) | (i8x16.bitmask(oddBytes(v128.load(at, 16))) << 16);
  const high =
    i8x16.bitmask(oddBytes(v128.load(at, 32))) | (i8x16.bitmask(oddBytes(v128.load(at, 48))) << 16);
  return u64(u32(low)) | (u64(u32(high)) << 32);
}

/** The code point of a sequence of `length` bytes, or 0 if that is not valid UTF-8. */
function decode(at: usize, length: u32): u32 {
  const bytes = load<u32>(at);
  const two = ((bytes & 0x1f) << 6) | ((bytes >> 8) & 0x3f);
  if (length === 2) return (bytes & 0xc000) === 0x8000 && two >= 0x80 ? two : 0;
  const three = (two << 6) | ((bytes >> 16) & 0x3f);
  if (length === 3) {
    const isValid = (bytes & 0xc0c000) === 0x808000 && three >= 0x800 && three >> 11 !== 0x1b;
    return isValid ? three : 0;
  }
  const four = ((three << 6) | ((bytes >> 24) & 0x3f)) & 0x1fffff;
  const isValid = length === 4 && (bytes & 0xc0c0c000) === 0x80808000;
  return isValid && four >= 0x10000 && four <= 0x10ffff ? four : 0;
}

/** The length of the terminal code that starts here, or 0. It reads what `../fold.ts` reads. */
function escapeLength(from: usize, to: usize): usize {
  // Nearly all are colours of one or two digits: `ESC [ 0 m` and `ESC [ 3 2 m`.
  const bytes = load<u32>(from, 1);
  if ((bytes & 0xfff0ff) === 0x6d305b && from + 4 <= to) return 4;
  if ((bytes & 0xfff0f0ff) === 0x6d30305b && from + 5 <= to) return 5;
  if (u8(bytes) !== 0x5b) return 0;
  let at = from + 2;
  while (at < from + 62 && load<u8>(at) >> 4 === 3) at++;
  if (load<u8>(at) >> 4 === 2) at++;
  return at < to && u8((load<u8>(at) | caseBit) - 0x61) < 26 ? at + 1 - from : 0;
}

/**
 * Writes to `found` each start in `[from, to)` of a lower-case pattern, less `origin`, and returns
 * how many. Sixteen starts at a time are probed at the pattern's first, middle and last byte.
 */
export function find(
  from: usize,
  to: usize,
  origin: usize,
  pattern: usize,
  length: usize,
  startsAtEdge: bool,
  endsAtEdge: bool,
  found: usize,
): usize {
  const middle = length >> 1;
  const last = length - 1;
  const caseBits = i8x16.splat(caseBit);
  const firstBytes = v128.or(v128.load8_splat(pattern), caseBits);
  const middleBytes = v128.or(v128.load8_splat(pattern + middle), caseBits);
  const lastBytes = v128.or(v128.load8_splat(pattern + last), caseBits);
  let count: usize = 0;
  for (let at = from; at < to; at += 2 * vector) {
    let low = i8x16.eq(v128.or(v128.load(at), caseBits), firstBytes);
    let high = i8x16.eq(v128.or(v128.load(at, 16), caseBits), firstBytes);
    low = v128.and(low, i8x16.eq(v128.or(v128.load(at + middle), caseBits), middleBytes));
    high = v128.and(high, i8x16.eq(v128.or(v128.load(at + middle, 16), caseBits), middleBytes));
    low = v128.and(low, i8x16.eq(v128.or(v128.load(at + last), caseBits), lastBytes));
    high = v128.and(high, i8x16.eq(v128.or(v128.load(at + last, 16), caseBits), lastBytes));
    for (let lanes = i8x16.bitmask(low) | (i8x16.bitmask(high) << 16); lanes; lanes &= lanes - 1) {
      const start = at + ctz(lanes);
      if (start >= to || !spells(start, pattern, length)) continue;
      if (startsAtEdge && isInsideWord(start)) continue;
      if (endsAtEdge && isInsideWord(start + length)) continue;
      store<usize>(found + 4 * count++, start - origin);
    }
  }
  return count;
}

function spells(text: usize, pattern: usize, length: usize): bool {
  for (let at: usize = 0; at < length; at += vector) {
    const bytes = v128.load(text + at);
    const capitals = inRange(bytes, 0x41, 26);
    const folded = v128.or(bytes, v128.and(capitals, i8x16.splat(caseBit)));
    const differences = i8x16.bitmask(i8x16.ne(folded, v128.load(pattern + at)));
    if (differences) return at + ctz(differences) >= length;
  }
  return true;
}

export function isInsideWord(at: usize): bool {
  return lanesOf(joins(v128.load(at - 1)), 2) === 0b11;
}

/** Marks the letters, the digits, the underscore, and what stands in for others of their kind. */
function joins(bytes: v128): v128 {
  const letters = inRange(v128.or(bytes, i8x16.splat(caseBit)), 0x61, 26);
  const others = v128.or(isByte(bytes, 0x5f), i8x16.lt_s(bytes, i8x16.splat(firstSolitary)));
  return v128.or(v128.or(letters, inRange(bytes, 0x30, 10)), others);
}

function isByte(bytes: v128, byte: u8): v128 {
  return i8x16.eq(bytes, i8x16.splat(byte));
}

/** Shifted so that a signed comparison does, which processors have one instruction for. */
function inRange(bytes: v128, first: u8, count: u8): v128 {
  return i8x16.lt_s(i8x16.add(bytes, i8x16.splat(i8(0x80 - first))), i8x16.splat(i8(0x80 + count)));
}

/** One bit for each marked lane among the first `count`. */
function lanesOf(marks: v128, count: usize): i32 {
  return i8x16.bitmask(marks) & ((1 << i32(min(count, vector))) - 1);
}
