/**
 * A *place* is a point inside a word, in one integer that sorts in the order of the text:
 *
 *     32 bits  the word's number in its segment
 *     14 bits  the point's offset in the word, in characters
 *     12 bits  the word's length, in characters
 *      6 bits  the word's *phase*: its character offset in its file, modulo 64
 */
import { Vector } from "./memory";

export const phaseBits: u32 = 6;
export const phaseMask: u32 = (1 << phaseBits) - 1;
/** In bytes. A file with a longer word is not indexed. */
export const longestWord: u32 = (1 << 12) - 1;
const offsetShift: u32 = 18;
/** The bits that say nothing about where a place is. */
export const detailMask: u64 = (1 << offsetShift) - 1;

/** The part of a place that is the same for every occurrence of a word. */
export function pointIn(wordLength: u32, offset: u32): u32 {
  return (offset << offsetShift) | (wordLength << phaseBits);
}

export function wordOf(place: u64): u32 {
  return u32(place >> 32);
}

export function offsetOf(place: u64): u32 {
  return u32(place) >> offsetShift;
}

export function wordLengthOf(place: u64): u32 {
  return (u32(place) >> phaseBits) & longestWord;
}

export function phaseOf(place: u64): u32 {
  return u32(place) & phaseMask;
}

export function advanced(place: u64, characters: u32): u64 {
  return place + (characters << offsetShift);
}

/** Sorts places, in memory that it keeps for the next time. */
export class PlaceSorter {
  private readonly spare: Vector<u64> = new Vector<u64>();
  /** After `distribute`, where each digit's places end. */
  readonly ends: Vector<u32> = new Vector<u32>();

  /** The places' words must lie in `[from, to)`, and one word must not have very many. */
  sort(places: Vector<u64>, from: u32, to: u32): void {
    let sorted: u32 = 1;
    while (sorted < places.length && places[sorted - 1] <= places[sorted]) sorted++;
    if (sorted >= places.length) return;
    if (places.length > 32) {
      const digitBits: u32 = places.length > 1024 ? 11 : 8;
      for (let shift: u32 = 0; shift < 32 - clz(to - from); shift += digitBits) {
        this.distribute(places, from, shift, digitBits);
      }
    }
    for (let next: u32 = 1; next < places.length; next++) {
      const place = places[next];
      let at = next;
      for (; at > 0 && places[at - 1] > place; at--) places[at] = places[at - 1];
      places[at] = place;
    }
  }

  /** A stable sort by one digit of the word numbers, which are counted from `from`. */
  distribute(places: Vector<u64>, from: u32, shift: u32, digitBits: u32): void {
    const ends = this.ends;
    const spare = this.spare;
    const length = places.length;
    const mask: u32 = (1 << digitBits) - 1;
    ends.fillWithZeros(mask + 2);
    spare.resize(length);
    for (let at: u32 = 0; at < length; at++) {
      const next = (((wordOf(places[at]) - from) >> shift) & mask) + 1;
      ends[next] = ends[next] + 1;
    }
    for (let digit: u32 = 1; digit <= mask; digit++) ends[digit] = ends[digit] + ends[digit - 1];
    for (let at: u32 = 0; at < length; at++) {
      const digit = ((wordOf(places[at]) - from) >> shift) & mask;
      spare[ends[digit]] = places[at];
      ends[digit] = ends[digit] + 1;
    }
    memory.copy(places.data, spare.data, length * sizeof<u64>());
  }
}
