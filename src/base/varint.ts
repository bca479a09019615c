/** Non-negative integers in seven bits a byte, low bits first. A set top bit says that more follow. */
import { bitLength } from "./bits";

/** How many bytes `writeVarint` takes for a value. */
export function varintSize(value: number): number {
  return ((bitLength(value | 1) + 6) / 7) | 0;
}

/** Writes a value at `offset`, and returns the offset after it. */
export function writeVarint(bytes: Uint8Array, offset: number, value: number): number {
  for (; value >= 0x80; value >>>= 7) bytes[offset++] = value | 0x80;
  bytes[offset] = value;
  return offset + 1;
}

/** Reads one value after another, starting at `offset`. */
export class VarintReader {
  constructor(
    private readonly bytes: Uint8Array,
    public offset: number,
  ) {}

  read(): number {
    let byte = this.bytes[this.offset++];
    let value = byte & 0x7f;
    for (let shift = 7; byte >= 0x80; shift += 7) {
      byte = this.bytes[this.offset++];
      value |= (byte & 0x7f) << shift;
    }
    return value;
  }
}
