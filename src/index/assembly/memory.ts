/**
 * Growable arrays, and varints. All memory comes from a bump allocator that is reset when a job
 * starts, so nothing is freed, and nothing outlives its job.
 */

export const vectorBytes: u32 = 16;

/** A growable array. A whole SIMD vector may be read or written at its end. */
export class Vector<T> {
  data: usize = heap.alloc(vectorBytes);
  length: u32 = 0;
  private capacity: u32 = 0;

  @inline @operator("[]") get(index: u32): T {
    return load<T>(this.addressOf(index));
  }

  @inline @operator("[]=") set(index: u32, value: T): void {
    store<T>(this.addressOf(index), value);
  }

  @inline addressOf(index: u32): usize {
    return this.data + index * sizeof<T>();
  }

  @inline get end(): usize {
    return this.addressOf(this.length);
  }

  @inline push(value: T): void {
    this.reserve(1);
    this.set(this.length++, value);
  }

  /** Makes room for `count` more items. */
  @inline reserve(count: u32): void {
    if (this.length + count > this.capacity) this.grow(this.length + count);
  }

  /** Adds `count` items of any value, and returns the address of the first. */
  @inline extend(count: u32): usize {
    this.reserve(count);
    this.length += count;
    return this.addressOf(this.length - count);
  }

  append(from: usize, count: u32): void {
    memory.copy(this.extend(count), from, count * sizeof<T>());
  }

  /** Replaces the items by `count` of any value, and returns their address. */
  resize(count: u32): usize {
    this.length = 0;
    return this.extend(count);
  }

  fillWithZeros(count: u32): void {
    memory.fill(this.resize(count), 0, count * sizeof<T>());
  }

  private grow(needed: u32): void {
    this.capacity = max(needed, 2 * this.capacity);
    this.data = heap.realloc(this.data, this.capacity * sizeof<T>() + vectorBytes);
  }
}

/** How many of `length` ascending integers at `values` are at most `limit`. */
export function countAtMost(values: usize, length: u32, limit: u32): u32 {
  let count: u32 = 0;
  while (length > 0) {
    const half = length >> 1;
    const isWithin = load<u32>(values + 4 * (count + half)) <= limit;
    count += select<u32>(length - half, 0, isWithin);
    length = half;
  }
  return count;
}

/** How many bytes agree at the starts of `a` and `b`, up to `most`. */
export function sharedPrefix(a: usize, b: usize, most: u32): u32 {
  for (let at: u32 = 0; at < most; at += vectorBytes) {
    const differences = i8x16.bitmask(i8x16.ne(v128.load(a + at), v128.load(b + at)));
    if (differences) return min<u32>(at + ctz(differences), most);
  }
  return most;
}

/** Seven bits a byte, low bits first. A set top bit says that more follow. */
export function pushVarint(bytes: Vector<u8>, value: u32): void {
  for (; value >= 0x80; value >>= 7) bytes.push(u8(value | 0x80));
  bytes.push(u8(value));
}

export class ByteReader {
  at: usize = 0;

  @inline varint(): u32 {
    const first: u32 = load<u8>(this.at++);
    return first < 0x80 ? first : this.restOfVarint(first & 0x7f);
  }

  /** Passes over `count` bytes, and returns their address. */
  @inline take(count: u32): usize {
    this.at += count;
    return this.at - count;
  }

  private restOfVarint(value: u32): u32 {
    for (let shift: u32 = 7, byte: u32 = 0x80; byte >= 0x80; shift += 7) {
      byte = load<u8>(this.at++);
      value |= (byte & 0x7f) << shift;
    }
    return value;
  }
}
