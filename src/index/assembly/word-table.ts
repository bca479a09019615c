/** Numbers distinct words in the order they are first seen, and sorts them in the end. */
import { Vector } from "./memory";

/** An entry is a word's number, its length, and its bytes, padded with at least one zero. */
const entryHeader: u32 = 8;
const chunk: u32 = 8;

/** The last, partial chunk of a word, with zeros for what follows the word. */
function tailOf(word: usize, length: u32): u64 {
  return load<u64>(word + (length & ~7)) & ((u64(1) << (8 * (length & 7))) - 1);
}

export class WordTable {
  private readonly entries: Vector<u8> = new Vector<u8>();
  /** By word number, where its entry is. */
  private readonly offsets: Vector<u32> = new Vector<u32>();
  /** Open addressing. A slot is a hash above the offset of a word's bytes, or 0. */
  private slots: Vector<u64> = new Vector<u64>();

  constructor() {
    this.slots.fillWithZeros(1 << 12);
  }

  get count(): u32 {
    return this.offsets.length;
  }

  wordAt(number: u32): usize {
    return this.entries.addressOf(this.offsets[number]);
  }

  lengthAt(number: u32): u32 {
    return load<u32>(this.wordAt(number) - 4);
  }

  @inline numberOf(word: usize, length: u32): u32 {
    const whole = length & ~7;
    const tail = tailOf(word, length);
    let mixed = tail;
    for (let at: u32 = 0; at < whole; at += chunk) {
      mixed = rotl<u64>(mixed * 0x9e3779b97f4a7c15, 29) ^ load<u64>(word + at);
    }
    const hash = u32(((mixed ^ (mixed >> 32)) * 0x9e3779b97f4a7c15) >> 32);
    const slots = this.slots;
    const mask = slots.length - 1;
    let slot = hash & mask;
    for (; slots[slot] != 0; slot = (slot + 1) & mask) {
      if (u32(slots[slot] >> 32) != hash) continue;
      const known = this.entries.addressOf(u32(slots[slot]));
      if (load<u32>(known - 4) != length) continue;
      let differences = load<u64>(known + whole) ^ tail;
      for (let at: u32 = 0; at < whole; at += chunk) {
        differences |= load<u64>(known + at) ^ load<u64>(word + at);
      }
      if (differences == 0) return load<u32>(known - entryHeader);
    }
    return this.add(word, length, hash, slot);
  }

  /** The word numbers, in the order of their words' bytes. */
  sorted(): Vector<u32> {
    const sorter = new WordSorter(this);
    sorter.sort(0, this.count, 0);
    return sorter.numbers;
  }

  private add(word: usize, length: u32, hash: u32, slot: u32): u32 {
    const number = this.count;
    const whole = length & ~7;
    const offset = this.entries.length + entryHeader;
    const entry = this.entries.extend(entryHeader + whole + chunk);
    store<u32>(entry, number);
    store<u32>(entry, length, 4);
    memory.copy(entry + entryHeader, word, whole);
    store<u64>(entry + entryHeader + whole, tailOf(word, length));
    this.offsets.push(offset);
    this.slots[slot] = (u64(hash) << 32) | offset;
    if (this.count > this.slots.length / 2) this.doubleSlots();
    return number;
  }

  private doubleSlots(): void {
    const old = this.slots;
    const slots = new Vector<u64>();
    slots.fillWithZeros(2 * old.length);
    const mask = slots.length - 1;
    for (let at: u32 = 0; at < old.length; at++) {
      if (old[at] == 0) continue;
      let slot = u32(old[at] >> 32) & mask;
      while (slots[slot] != 0) slot = (slot + 1) & mask;
      slots[slot] = old[at];
    }
    this.slots = slots;
  }
}

/** Multikey quicksort (Bentley and Sedgewick), with eight bytes for a key. */
class WordSorter {
  readonly numbers: Vector<u32> = new Vector<u32>();
  private readonly keys: Vector<u64> = new Vector<u64>();
  private random: u32 = 1;

  constructor(private readonly words: WordTable) {
    for (let number: u32 = 0; number < words.count; number++) this.numbers.push(number);
    this.keys.resize(words.count);
  }

  /** Sorts words that agree in their first `depth` bytes. */
  sort(from: u32, to: u32, depth: u32): void {
    if (to - from < 2) return;
    for (let at = from; at < to; at++) {
      this.keys[at] = bswap<u64>(load<u64>(this.words.wordAt(this.numbers[at]) + depth));
    }
    this.sortByKeys(from, to, depth);
  }

  private sortByKeys(from: u32, to: u32, depth: u32): void {
    while (to - from > 1) {
      this.random = this.random * 1664525 + 1013904223;
      const pivot = this.keys[from + u32((u64(this.random) * (to - from)) >> 32)];
      const equalFrom = this.partition(from, to, pivot);
      // No byte of UTF-8 is 0xff, so the sum does not overflow.
      const equalTo = this.partition(equalFrom, to, pivot + 1);
      this.sortByKeys(from, equalFrom, depth);
      this.sort(equalFrom, equalTo, depth + chunk);
      from = equalTo;
    }
  }

  /** Moves the keys below `limit` to the front, without a branch, and returns where they end. */
  private partition(from: u32, to: u32, limit: u64): u32 {
    const keys = this.keys;
    const numbers = this.numbers;
    for (let at = from; at < to; at++) {
      const key = keys[at];
      const number = numbers[at];
      keys[at] = keys[from];
      numbers[at] = numbers[from];
      keys[from] = key;
      numbers[from] = number;
      from += u32(key < limit);
    }
    return from;
  }
}
