/**
 * Suffix sorting in linear time by induced sorting (SA-IS: Nong, Zhang and Chan, 2009).
 *
 * A suffix is "rising" (S-type) if it sorts before the next one, and a "valley" (LMS) if it rises
 * and the one before it does not. Once the valleys are in order, two scans place all the others.
 * The valleys are ordered by ranking the stretches between them and sorting that shorter text.
 * Real text repeats its stretches, so equal ones are found by hashing, and one of each is ranked.
 *
 * Each symbol is kept as a code, `2 × symbol + rising`. One read then gives both facts, and the
 * codes are the buckets: within a symbol, falling suffixes sort before rising ones.
 */
import { countsToStarts } from "./counts";
import { copyOf, int, Ints, multiply, newInts } from "./integers";

/** The suffix array of a text that is not empty. Its symbols are overwritten. */
export function sortSuffixes(text: Ints, alphabet: int): Ints {
  const suffixes = newInts(text.length);
  const buckets = encode(text, alphabet);
  const valleys = findValleys(text, suffixes);
  const order = newInts(valleys.length);
  const distinct = rankStretches(text, buckets, valleys, order, suffixes);
  if (distinct < valleys.length) {
    const shorter = sortSuffixes(order, distinct);
    for (let i = 0; i < order.length; i++) order[i] = valleys[shorter[i]];
  } else {
    for (let i = 0; i < order.length; i++) suffixes[order[i]] = valleys[i];
    for (let i = 0; i < order.length; i++) order[i] = suffixes[i];
  }
  induce(text, buckets, order, suffixes);
  return suffixes;
}

/** Turns symbols into codes, and returns where each code's bucket starts. */
function encode(text: Ints, alphabet: int): Ints {
  const counts = newInts(2 * alphabet + 1);
  for (let i = text.length - 1, next = -1; i >= 0; i--) {
    const falling = text[i] << 1;
    next = falling | ((falling - next) >>> 31);
    text[i] = next;
    counts[next]++;
  }
  return countsToStarts(counts);
}

function findValleys(codes: Ints, scratch: Ints): Ints {
  let count = 0;
  for (let i = 1, length = codes.length; i < length; i++) {
    scratch[count] = i;
    count += codes[i] & ~codes[i - 1] & 1;
  }
  return copyOf(scratch, count);
}

/** Ranks the stretch from each valley to the next, and counts the different ones. */
function rankStretches(codes: Ints, all: Ints, valleys: Ints, ranks: Ints, scratch: Ints): int {
  // A stretch is induced from the valley that ends it, and the last one from the end of the text.
  const ends = findFirstCopies(codes, valleys, ranks, scratch);
  const buckets = 4 * ends.length < valleys.length ? bucketsFor(ends, codes, all) : all;
  const cursors = induce(codes, buckets, ends, scratch);
  const sorted = newInts(ends.length + 1);
  let count = 0;
  for (let code = 1; code < cursors.length - 1; code += 2) {
    for (let i = cursors[code]; i < buckets[code + 1]; i++) {
      const start = scratch[i];
      if (start > 0 && (codes[start - 1] & 1) === 0) sorted[count++] = start;
    }
  }
  for (let rank = 0; rank < count; rank++) scratch[sorted[rank]] = rank;
  for (let i = 0; i < ranks.length; i++) ranks[i] = scratch[ranks[i]];
  return count;
}

/**
 * Sets `copies` to where each stretch first occurs, and returns where those first copies end. The
 * last stretch runs off the text and equals no other.
 */
function findFirstCopies(codes: Ints, valleys: Ints, copies: Ints, table: Ints): Ints {
  const ends = newInts(valleys.length);
  const slots = 2 * valleys.length;
  table.fill(0, 0, slots);
  let distinct = 0;
  for (let i = 0; i < valleys.length; i++) {
    const start = valleys[i];
    copies[i] = start;
    if (i === valleys.length - 1) break;
    const length = valleys[i + 1] - start + 1;
    let slot = hashOf(codes, start, length) % slots;
    // Equal codes have their valleys in equal places, so the lengths need no comparing.
    while (table[slot] > 0 && !repeats(codes, table[slot], start, length)) {
      if (++slot === slots) slot = 0;
    }
    if (table[slot] > 0) copies[i] = table[slot];
    else {
      table[slot] = start;
      ends[distinct++] = valleys[i + 1];
    }
  }
  return copyOf(ends, distinct);
}

function hashOf(codes: Ints, start: int, length: int): int {
  let hash = 0;
  for (let i = 0; i < length; i++) hash = multiply(hash ^ codes[start + i], 0x61c88647);
  return hash >>> 1;
}

function repeats(codes: Ints, earlier: int, later: int, length: int): boolean {
  for (let i = 0; i < length; i++) if (codes[earlier + i] !== codes[later + i]) return false;
  return true;
}

/** Buckets for only the stretches with these ends, and the last, so that scanning them is quick. */
function bucketsFor(ends: Ints, codes: Ints, all: Ints): Ints {
  const counts = newInts(all.length);
  for (let i = 0; i <= ends.length; i++) {
    let at = (i < ends.length ? ends[i] : codes.length) - 1;
    for (; at >= 0 && (codes[at] & 1) === 0; at--) counts[codes[at]]++;
    for (; at >= 0 && (codes[at] & 1) === 1; at--) counts[codes[at]]++;
    if (i < ends.length) counts[codes[ends[i]]]++;
  }
  // A valley that ends one stretch and starts another was counted twice, but all must still fit.
  for (let code = 0; code < counts.length - 1; code++) {
    const most = all[code + 1] - all[code];
    if (counts[code] > most) counts[code] = most;
  }
  return countsToStarts(counts);
}

/**
 * Places the valleys in the given order, then each suffix that leads up to one from the suffix
 * after it. Returns where the filled part of each rising bucket starts.
 */
function induce(codes: Ints, buckets: Ints, valleys: Ints, suffixes: Ints): Ints {
  const last = codes.length - 1;
  const cursors = copyOf(buckets, buckets.length);
  const size = buckets[buckets.length - 1];
  suffixes.fill(0, 0, size);
  for (let i = 0; i < valleys.length; i++) append(suffixes, cursors, codes[valleys[i]], valleys[i]);

  append(suffixes, cursors, codes[last], last);
  for (let i = 0; i < size; i++) {
    const before = suffixes[i] - 1;
    if (before >= 0 && (codes[before] & 1) === 0) append(suffixes, cursors, codes[before], before);
  }

  for (let code = 1; code < buckets.length; code++) cursors[code - 1] = buckets[code];
  for (let i = size - 1; i >= 0; i--) {
    const before = suffixes[i] - 1;
    if (before >= 0 && (codes[before] & 1) === 1) prepend(suffixes, cursors, codes[before], before);
  }
  return cursors;
}

function append(suffixes: Ints, cursors: Ints, code: int, start: int): void {
  const at = cursors[code];
  cursors[code] = at + 1;
  suffixes[at] = start;
}

function prepend(suffixes: Ints, cursors: Ints, code: int, start: int): void {
  const at = cursors[code] - 1;
  cursors[code] = at;
  suffixes[at] = start;
}
