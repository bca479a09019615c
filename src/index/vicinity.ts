/**
 * Thins out terms' places before they are sorted and swept. One term marks its surroundings in a
 * bitmap, and the others keep what falls on a mark. Neither step needs any order, or has a branch
 * that is hard to predict.
 */
import type { Offsets, TermOccurrences } from "../intervals/occurrences";
import { bitLength } from "../base/bits";
import { grown } from "../base/grown";
import { offsetBits, type Segment } from "./segment";

/** A bit stands for a cell of words. This many cells, at most, cover a reach. */
const cellsInReach = 8;
/** From this reach on, it is whole files that are marked, in cells of 64 words. */
const fileReach = 512;
/** Finding a word's file is slow, so it pays only for a term that is this much rarer. */
const rarity = 8;

/** Shared by all queries, which is safe because `keepClose` clears it first and does not yield. */
let marks = new Int32Array(0);

/**
 * Drops some `ends` that lack another term's within `reach` words in the same file, and never one
 * that has them all.
 */
export function keepClose(terms: TermOccurrences[], segment: Segment, reach: number): void {
  if (terms.length < 2) return;
  const [rarest, ...others] = terms.toSorted((a, b) => countOf(a) - countOf(b));
  if (reach >= fileReach) {
    if (rarity * countOf(rarest) > countOf(others[others.length - 1])) return;
    const cellBits = 6;
    clearMarks(segment, cellBits);
    for (const { ends, length } of rarest) markFiles(ends, length, segment, cellBits);
    keepMarked(others.flat(), cellBits);
    return;
  }
  const cellBits = bitLength(reach / cellsInReach);
  for (const [marker, kept] of [
    [rarest, others.flat()],
    [others[0], rarest],
  ]) {
    clearMarks(segment, cellBits);
    for (const { ends, length } of marker) markAround(ends, length, reach, cellBits);
    keepMarked(kept, cellBits);
  }
}

function countOf(term: TermOccurrences): number {
  return term.reduce((sum, { length }) => sum + length, 0);
}

function clearMarks({ wordCount }: Segment, cellBits: number): void {
  const length = (wordCount >> (cellBits + 5)) + 2;
  marks = grown(marks, length).fill(0, 0, length);
}

function markAround(places: Offsets, length: number, reach: number, cellBits: number): void {
  const bitmap = marks;
  const cells = Math.ceil(reach / 2 ** cellBits);
  const run = (1 << (2 * cells + 1)) - 1;
  for (let index = 0; index < length; index++) {
    const first = Math.max((places[index] >> (offsetBits + cellBits)) - cells, 0);
    bitmap[first >> 5] |= run << first;
    bitmap[(first >> 5) + 1] |= (run >>> 1) >>> ~first;
  }
}

function markFiles(places: Offsets, length: number, segment: Segment, cellBits: number): void {
  const files = new Set(places.subarray(0, length).map((at) => segment.fileOf(at >> offsetBits)));
  for (const file of files) {
    const last = segment.fileStarts[file + 1] >> cellBits;
    for (let cell = segment.fileStarts[file] >> cellBits; cell <= last; cell++) {
      marks[cell >> 5] |= 1 << cell;
    }
  }
}

function keepMarked(lists: TermOccurrences, cellBits: number): void {
  const bitmap = marks;
  for (const list of lists) {
    const { ends, length } = list;
    let kept = 0;
    for (let index = 0; index < length; index++) {
      const cell = (ends[kept] = ends[index]) >> (offsetBits + cellBits);
      kept += (bitmap[cell >> 5] >> cell) & 1;
    }
    list.length = kept;
  }
}
