/** Counting and finding the set bits of a 32-bit word. */

/** How many of a word's 32 bits are set. */
export function countBits(word: number): number {
  const pairs = (word - ((word >>> 1) & 0x55555555)) | 0;
  const nibbles = (pairs & 0x33333333) + ((pairs >>> 2) & 0x33333333);
  return Math.imul((nibbles + (nibbles >>> 4)) & 0x0f0f0f0f, 0x01010101) >>> 24;
}

/** How many bits it takes to write a 32-bit value. */
export const bitLength = (value: number): number => 32 - Math.clz32(value);

/** The index of the lowest set bit of a word that has one. */
export const lowestBit = (word: number): number => 31 - Math.clz32(word & -word);
