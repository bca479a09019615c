import { grown } from "../base/grown";

/** FNV-1a, one byte at a time, so that a tokeniser can hash a word as it passes over it. */
export const emptyHash = 0x811c9dc5 | 0;
export const extendHash = (hash: number, byte: number): number =>
  Math.imul(hash ^ byte, 0x01000193);

/** Numbers distinct words in the order they are first seen. Open addressing, and no strings. */
export class WordTable {
  count = 0;
  private bytes = new Uint8Array(1 << 16);
  /** Word `n` is `bytes[starts[n], starts[n + 1])`. */
  private starts = new Int32Array(1 << 12);
  /** Pairs of a hash and its word's number plus one. */
  private slots = new Int32Array(1 << 14);

  clear(): void {
    this.count = 0;
    this.slots.fill(0);
  }

  word(number: number): Uint8Array {
    return this.bytes.subarray(this.starts[number], this.starts[number + 1]);
  }

  get byteCount(): number {
    return this.starts[this.count];
  }

  numberOf(text: Uint8Array, from: number, to: number, hash: number): number {
    const { slots, starts, bytes } = this;
    const mask = slots.length - 2;
    let slot = firstSlot(hash) & mask;
    for (; slots[slot + 1] !== 0; slot = (slot + 2) & mask) {
      if (slots[slot] !== hash) continue;
      const number = slots[slot + 1] - 1;
      const shift = starts[number] - from;
      if (starts[number + 1] !== to + shift) continue;
      let at = from;
      while (at < to && text[at] === bytes[at + shift]) at++;
      if (at === to) return number;
    }
    return this.add(text, from, to, hash, slot);
  }

  private add(text: Uint8Array, from: number, to: number, hash: number, slot: number): number {
    const shift = this.byteCount - from;
    const bytes = (this.bytes = grown(this.bytes, to + shift));
    for (let at = from; at < to; at++) bytes[at + shift] = text[at];
    this.starts = grown(this.starts, this.count + 2);
    this.starts[++this.count] = to + shift;
    this.slots[slot] = hash;
    this.slots[slot + 1] = this.count;
    if (4 * this.count > this.slots.length) this.doubleSlots();
    return this.count - 1;
  }

  private doubleSlots(): void {
    const old = this.slots;
    const slots = (this.slots = new Int32Array(2 * old.length));
    const mask = slots.length - 2;
    for (let oldSlot = 0; oldSlot < old.length; oldSlot += 2) {
      if (old[oldSlot + 1] === 0) continue;
      let slot = firstSlot(old[oldSlot]) & mask;
      while (slots[slot + 1] !== 0) slot = (slot + 2) & mask;
      slots[slot] = old[oldSlot];
      slots[slot + 1] = old[oldSlot + 1];
    }
  }
}

/** FNV's low bits are its weakest. */
function firstSlot(hash: number): number {
  return hash ^ (hash >>> 15);
}
