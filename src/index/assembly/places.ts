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
  private readonly rest: Vector<u64> = new Vector<u64>();
  /** After `distribute`, where each digit's places end. */
  readonly ends: Vector<u32> = new Vector<u32>();

  /** The places' words must lie in `[from, to)`, and one word must not have very many. */
  sort(places: Vector<u64>, from: u32, to: u32): void {
    let sorted: u32 = 1;
    while (sorted < places.length && places[sorted - 1] <= places[sorted]) sorted++;
    if (sorted >= places.length) return;
    const rest = this.rest;
    rest.length = 0;
    rest.append(places.addressOf(sorted), places.length - sorted);
    this.sortAll(rest, from, to);
    // Merged from the end, where there is room.
    for (let left = rest.length; left > 0; left--) {
      const place = rest[left - 1];
      for (; sorted > 0 && places[sorted - 1] > place; sorted--)
        places[sorted + left - 1] = places[sorted - 1];
      places[sorted + left - 1] = place;
    }
  }

  /** By as many leading digits as leave few places that are alike, and then by insertion. */
  private sortAll(places: Vector<u64>, from: u32, to: u32): void {
    if (places.length > 16) {
      const wordBits: u32 = 32 - clz(to - from);
      const digitBits: u32 = min<u32>(max<u32>((38 - clz(places.length)) / 2, 6), 11);
      const lowest = max(wordBits, 2 * digitBits) - 2 * digitBits;
      for (let shift = lowest; shift < wordBits; shift += digitBits) {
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
    const mask: u32 = (1 << digitBits) - 1;
    this.ends.fillWithZeros(mask + 2);
    const ends = this.ends.data;
    const spare = this.spare.resize(places.length);
    const end = places.end;
    for (let at = places.data; at < end; at += sizeof<u64>()) {
      const count = ends + 4 * (((wordOf(load<u64>(at)) - from) >> shift) & mask);
      store<u32>(count, load<u32>(count, 4) + 1, 4);
    }
    for (let digit: u32 = 1, total: u32 = 0; digit <= mask; digit++)
      store<u32>(ends + 4 * digit, (total += load<u32>(ends + 4 * digit)));
    for (let at = places.data; at < end; at += sizeof<u64>()) {
      const place = load<u64>(at);
      const next = ends + 4 * (((wordOf(place) - from) >> shift) & mask);
      const index = load<u32>(next);
      store<u64>(spare + index * sizeof<u64>(), place);
      store<u32>(next, index + 1);
    }
    memory.copy(places.data, spare, places.length * sizeof<u64>());
  }
}
