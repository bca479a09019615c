// Suffix sorting in linear time by induced sorting (SA-IS: Nong, Zhang and Chan, 2009).
//
// A suffix is "rising" (S-type) if it sorts before the next one, and a "valley" (LMS) if it rises
// and the one before it does not. Once the valleys are in order, two scans place all the others.
// The valleys are ordered by ranking the stretches between them and sorting that shorter text.
// Real text repeats its stretches, so equal ones are found by hashing and only one of each is ranked.
//
// Each symbol is kept as a code, `2 × symbol + rising`. One read then gives both facts, and the
// codes are the buckets: within a symbol, falling suffixes sort before rising ones.

import { countsToStarts } from "./sorting";

/** Codes are read at random, so they are as narrow as they can be to stay in the cache. */
type Codes = Uint16Array | Int32Array;

/** The start of every suffix, in sorted order. A suffix sorts before any that it begins. */
export function suffixArray(symbols: ArrayLike<number>): Int32Array {
  const suffixes = new Int32Array(symbols.length);
  let largest = 0;
  for (let i = 0; i < symbols.length; i++) if (symbols[i] > largest) largest = symbols[i];
  if (symbols.length > 0) sortSuffixes(symbols, largest + 1, suffixes);
  return suffixes;
}

/** `suffixes` receives the result, and is scratch space until then. It may be `symbols` itself. */
function sortSuffixes(symbols: ArrayLike<number>, alphabet: number, suffixes: Int32Array): void {
  const codes = alphabet <= 0x8000 ? new Uint16Array(symbols) : new Int32Array(symbols);
  const buckets = encode(codes, alphabet);
  const valleys = findValleys(codes, suffixes);
  const order = new Int32Array(valleys.length);
  const distinct = rankStretches(codes, buckets, valleys, order, suffixes);
  if (distinct < valleys.length) {
    sortSuffixes(order, distinct, order);
    for (let i = 0; i < order.length; i++) order[i] = valleys[order[i]];
  } else {
    for (let i = 0; i < order.length; i++) suffixes[order[i]] = valleys[i];
    order.set(suffixes.subarray(0, order.length));
  }
  induce(codes, buckets, order, suffixes);
}

/** Turns symbols into codes, and returns where each code's bucket starts. */
function encode(codes: Codes, alphabet: number): Int32Array {
  const counts = new Int32Array(2 * alphabet + 1);
  for (let i = codes.length - 1, next = -1; i >= 0; i--) {
    const falling = codes[i] << 1;
    next = codes[i] = falling | ((falling - next) >>> 31);
    counts[next]++;
  }
  return countsToStarts(counts);
}

function findValleys(codes: Codes, scratch: Int32Array): Int32Array {
  let count = 0;
  for (let i = 1; i < codes.length; i++) {
    scratch[count] = i;
    count += codes[i] & ~codes[i - 1] & 1;
  }
  return scratch.slice(0, count);
}

/** Ranks the stretch from each valley to the next, and returns how many different ones there are. */
function rankStretches(
  codes: Codes,
  allBuckets: Int32Array,
  valleys: Int32Array,
  ranks: Int32Array,
  scratch: Int32Array,
): number {
  // A stretch is induced from the valley that ends it, and the last one from the end of the text.
  const ends = findFirstCopies(codes, valleys, ranks, scratch.fill(0));
  const buckets =
    ends.length < valleys.length / 4 ? bucketsFor(ends, codes, allBuckets) : allBuckets;
  const cursors = induce(codes, buckets, ends, scratch);
  const sorted = new Int32Array(Math.min(ends.length + 1, valleys.length));
  for (let code = 1, count = 0; code < cursors.length - 1; code += 2) {
    for (let i = cursors[code]; i < buckets[code + 1]; i++) {
      const start = scratch[i];
      if (start > 0 && (codes[start - 1] & 1) === 0) sorted[count++] = start;
    }
  }
  for (let rank = 0; rank < sorted.length; rank++) scratch[sorted[rank]] = rank;
  for (let i = 0; i < ranks.length; i++) ranks[i] = scratch[ranks[i]];
  return sorted.length;
}

/**
 * Sets `copies` to where each stretch first occurs, and returns where those first copies end. The
 * last stretch runs off the text and equals no other. `table` must be zeroed.
 */
function findFirstCopies(
  codes: Codes,
  valleys: Int32Array,
  copies: Int32Array,
  table: Int32Array,
): Int32Array {
  const ends = new Int32Array(valleys.length);
  const slotsPerHash = table.length / 2 ** 31;
  let distinct = 0;
  copies.set(valleys);
  for (let i = 1; i < valleys.length; i++) {
    const start = valleys[i - 1];
    const length = valleys[i] - start + 1;
    let hash = 0;
    for (let j = 0; j < length; j++) hash = Math.imul(hash ^ codes[start + j], 0x9e3779b1);
    // Equal codes have their valleys in equal places, so the lengths need no comparing.
    let slot = ((hash >>> 1) * slotsPerHash) | 0;
    while (table[slot] > 0 && !repeats(codes, table[slot], start, length)) {
      if (++slot === table.length) slot = 0;
    }
    if (table[slot] > 0) copies[i - 1] = table[slot];
    else {
      table[slot] = start;
      ends[distinct++] = valleys[i];
    }
  }
  return ends.subarray(0, distinct);
}

/** Buckets for only the stretches with these ends, and the last, so that scanning them is quick. */
function bucketsFor(ends: Int32Array, codes: Codes, allBuckets: Int32Array): Int32Array {
  const counts = new Int32Array(allBuckets.length);
  for (let i = 0; i <= ends.length; i++) {
    let at = (i < ends.length ? ends[i] : codes.length) - 1;
    for (; at >= 0 && (codes[at] & 1) === 0; at--) counts[codes[at]]++;
    for (; at >= 0 && (codes[at] & 1) === 1; at--) counts[codes[at]]++;
    if (i < ends.length) counts[codes[ends[i]]]++;
  }
  // A valley that ends one stretch and starts another was counted twice, but all must still fit.
  for (let code = 0; code < counts.length - 1; code++) {
    counts[code] = Math.min(counts[code], allBuckets[code + 1] - allBuckets[code]);
  }
  return countsToStarts(counts);
}

function repeats(codes: Codes, earlier: number, later: number, length: number): boolean {
  for (let i = 0; i < length; i++) if (codes[earlier + i] !== codes[later + i]) return false;
  return true;
}

/**
 * Places the valleys in the given order, then each suffix that leads up to one from the suffix
 * after it. Returns where the filled part of each rising bucket starts.
 */
function induce(
  codes: Codes,
  buckets: Int32Array,
  valleys: Int32Array,
  suffixes: Int32Array,
): Int32Array {
  const last = codes.length - 1;
  const cursors = buckets.slice();
  const size = buckets[buckets.length - 1];
  suffixes.fill(0, 0, size);
  for (let i = 0; i < valleys.length; i++) suffixes[cursors[codes[valleys[i]]]++] = valleys[i];

  suffixes[cursors[codes[last]]++] = last;
  for (let i = 0; i < size; i++) {
    const before = suffixes[i] - 1;
    if (before < 0) continue;
    const code = codes[before];
    if ((code & 1) === 0) suffixes[cursors[code]++] = before;
  }

  cursors.set(buckets.subarray(1));
  for (let i = size - 1; i >= 0; i--) {
    const before = suffixes[i] - 1;
    if (before < 0) continue;
    const code = codes[before];
    if ((code & 1) === 1) suffixes[--cursors[code]] = before;
  }
  return cursors;
}
