// Suffix sorting in linear time by induced sorting (SA-IS: Nong, Zhang and Chan, 2009).
//
// A suffix is "rising" (S-type) if it sorts before the next one, and a "valley" (LMS) if it rises
// and the one before it does not. Once the valleys are in order, two scans place all the others.
// The valleys are ordered by naming the stretches between them and sorting that shorter text.
//
// Each symbol is kept as a code, `2 × symbol + rising`. One read then gives both facts, and the
// codes are the buckets: within a symbol, falling suffixes sort before rising ones.

/** The start of every suffix, in sorted order. A suffix sorts before any that it begins. */
export function suffixArray(symbols: ArrayLike<number>): Int32Array {
  const codes = new Int32Array(symbols);
  const suffixes = new Int32Array(codes.length);
  let largest = 0;
  for (let i = 0; i < codes.length; i++) largest = Math.max(largest, codes[i]);
  if (codes.length > 0) sortSuffixes(codes, largest + 1, suffixes);
  return suffixes;
}

/** Fills `suffixes`, which must be zeroed, and turns the symbols in `codes` into codes. */
function sortSuffixes(codes: Int32Array, alphabet: number, suffixes: Int32Array): void {
  const buckets = encode(codes, alphabet);
  const valleys = findValleys(codes, suffixes);
  induce(codes, buckets, valleys, suffixes);
  const sorted = keepValleys(codes, suffixes, valleys.length);
  const { names, distinct } = nameStretches(codes, valleys, sorted, suffixes);
  if (distinct < valleys.length) {
    sortSuffixes(names, distinct, sorted.fill(0));
    for (let i = 0; i < sorted.length; i++) sorted[i] = valleys[sorted[i]];
  }
  induce(codes, buckets, sorted, suffixes);
}

/** Adds the rising bit to each symbol, and returns where each code's bucket starts. */
function encode(codes: Int32Array, alphabet: number): Int32Array {
  const buckets = new Int32Array(2 * alphabet + 1);
  for (let i = codes.length - 1, next = -1; i >= 0; i--) {
    const falling = 2 * codes[i];
    next = codes[i] = falling | ((falling - next) >>> 31);
    buckets[next + 1]++;
  }
  for (let code = 1; code < buckets.length; code++) buckets[code] += buckets[code - 1];
  return buckets;
}

function findValleys(codes: Int32Array, scratch: Int32Array): Int32Array {
  let count = 0;
  for (let i = 1; i < codes.length; i++) {
    scratch[count] = i;
    count += codes[i] & ~codes[i - 1] & 1;
  }
  return scratch.slice(0, count);
}

/** Places the valleys in the given order, then every other suffix from the one that follows it. */
function induce(
  codes: Int32Array,
  buckets: Int32Array,
  valleys: Int32Array,
  suffixes: Int32Array,
): void {
  const last = codes.length - 1;
  const cursors = buckets.slice();
  suffixes.fill(0);
  for (let i = 0; i < valleys.length; i++) suffixes[cursors[codes[valleys[i]]]++] = valleys[i];

  suffixes[cursors[codes[last]]++] = last;
  for (let i = 0; i <= last; i++) {
    const before = suffixes[i] - 1;
    if (before < 0) continue;
    const code = codes[before];
    if ((code & 1) === 0) suffixes[cursors[code]++] = before;
  }

  cursors.set(buckets.subarray(1));
  for (let i = last; i >= 0; i--) {
    const before = suffixes[i] - 1;
    if (before < 0) continue;
    const code = codes[before];
    if ((code & 1) === 1) suffixes[--cursors[code]] = before;
  }
}

function keepValleys(codes: Int32Array, suffixes: Int32Array, total: number): Int32Array {
  const valleys = new Int32Array(total);
  for (let i = 0, count = 0; count < total; i++) {
    const start = suffixes[i];
    valleys[count] = start;
    if (start > 0) count += codes[start] & ~codes[start - 1] & 1;
  }
  return valleys;
}

/** The rank of each valley's stretch, which runs to the next valley, in text order. */
function nameStretches(
  codes: Int32Array,
  valleys: Int32Array,
  sorted: Int32Array,
  scratch: Int32Array,
): { names: Int32Array; distinct: number } {
  // Valleys are never neighbours, so half a position is a slot of its own. The last stretch runs
  // off the text and equals no other, which its length of 0 ensures.
  for (let i = 0; i < valleys.length; i++) {
    scratch[valleys[i] >> 1] = i + 1 < valleys.length ? valleys[i + 1] - valleys[i] + 1 : 0;
  }
  let distinct = 0;
  for (let i = 0, previous = 0, previousLength = -1; i < sorted.length; i++) {
    const start = sorted[i];
    const length = scratch[start >> 1];
    let shared = 0;
    if (length === previousLength) {
      while (shared < length && codes[start + shared] === codes[previous + shared]) shared++;
    }
    if (shared !== previousLength || length !== previousLength) distinct++;
    scratch[start >> 1] = distinct - 1;
    previous = start;
    previousLength = length;
  }
  const names = new Int32Array(valleys.length);
  for (let i = 0; i < names.length; i++) names[i] = scratch[valleys[i] >> 1];
  return { names, distinct };
}
