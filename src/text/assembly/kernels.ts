/**
 * The inner loops of `../byte-text.ts`, in AssemblyScript. Every `usize` but a count is an address.
 * They read whole vectors of 16 bytes, and so a little beyond a text.
 */

const vector: usize = 16;
const caseBit: u8 = 0x20;
const joiningStandIn: u8 = 0x80;

export function isPlain(from: usize, to: usize): bool {
  let odd = i8x16.splat(0);
  for (; from + vector <= to; from += vector) odd = v128.or(odd, oddBytes(v128.load(from)));
  return !v128.any_true(odd) && lanesOf(oddBytes(v128.load(from)), to - from) === 0;
}

/** As signed bytes, NUL and all beyond ASCII are below 1. */
function oddBytes(bytes: v128): v128 {
  const controls = v128.or(i8x16.eq(bytes, i8x16.splat(0x0d)), i8x16.eq(bytes, i8x16.splat(0x1b)));
  return v128.or(i8x16.lt_s(bytes, i8x16.splat(1)), controls);
}

export function countLineEnds(from: usize, to: usize): usize {
  let count: usize = 0;
  for (; from < to; from += vector) {
    count += popcnt(lanesOf(i8x16.eq(v128.load(from), i8x16.splat(0x0a)), to - from));
  }
  return count;
}

export function countWords(from: usize, to: usize): usize {
  let count: usize = 0;
  for (let before = 0; from < to; from += vector) {
    const inWords = lanesOf(joins(v128.load(from)), to - from);
    count += popcnt(inWords & ~((inWords << 1) | (before >> 15)));
    before = inWords;
  }
  return count;
}

/**
 * Writes to `found` each start in `[from, to)` of a lower-case pattern, counted from `from`, and
 * returns how many. Sixteen starts at a time are probed at the pattern's first, middle and last byte.
 */
export function find(
  from: usize,
  to: usize,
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
  for (let at = from; at < to; at += vector) {
    let probes = i8x16.eq(v128.or(v128.load(at), caseBits), firstBytes);
    probes = v128.and(probes, i8x16.eq(v128.or(v128.load(at + middle), caseBits), middleBytes));
    probes = v128.and(probes, i8x16.eq(v128.or(v128.load(at + last), caseBits), lastBytes));
    for (let lanes = i8x16.bitmask(probes); lanes; lanes &= lanes - 1) {
      const start = at + ctz(lanes);
      if (start >= to || !spells(start, pattern, length)) continue;
      if (startsAtEdge && isInsideWord(start)) continue;
      if (endsAtEdge && isInsideWord(start + length)) continue;
      store<usize>(found + 4 * count++, start - from);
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

function isInsideWord(at: usize): bool {
  return lanesOf(joins(v128.load(at - 1)), 2) === 0b11;
}

/** Marks the letters, the digits, the underscore, and what stands in for others of their kind. */
function joins(bytes: v128): v128 {
  const letters = inRange(v128.or(bytes, i8x16.splat(caseBit)), 0x61, 26);
  const others = v128.or(inRange(bytes, 0x5f, 1), inRange(bytes, joiningStandIn, 1));
  return v128.or(v128.or(letters, inRange(bytes, 0x30, 10)), others);
}

function inRange(bytes: v128, first: u8, count: u8): v128 {
  return i8x16.lt_u(i8x16.sub(bytes, i8x16.splat(first)), i8x16.splat(count));
}

/** One bit for each marked lane among the first `count`. */
function lanesOf(marks: v128, count: usize): i32 {
  return i8x16.bitmask(marks) & ((1 << i32(min(count, vector))) - 1);
}
