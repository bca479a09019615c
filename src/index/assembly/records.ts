/**
 * A segment is a series of *records*: some bytes, then their checksum. A reader checks just the
 * records that it uses, so it never has to read a segment whole to trust it. The checksum starts
 * from the segment's random *salt*, so another segment's bytes do not pass either.
 */
import { read, reportDamage, write } from "./host";
import { Vector } from "./memory";

export const checksumBytes: u32 = 4;
const outputBytes: u32 = 1 << 19;

/** Each step is a bijection, so no change to a single word can cancel out. */
function mix(hash: u64, word: u64): u64 {
  return rotl<u64>((hash ^ word) * 0x9e3779b97f4a7c15, 29);
}

function checksum(at: usize, length: u32, salt: u32): u32 {
  const end = at + length;
  let hash = ~((u64(salt) << 32) | length);
  // Four chains keep the multiplier busy.
  let second = hash;
  let third = hash;
  let fourth = hash;
  for (; at + 32 <= end; at += 32) {
    hash = mix(hash, load<u64>(at));
    second = mix(second, load<u64>(at, 8));
    third = mix(third, load<u64>(at, 16));
    fourth = mix(fourth, load<u64>(at, 24));
  }
  hash = mix(mix(mix(mix(hash, 0), second), third), fourth);
  for (; at + 8 <= end; at += 8) hash = mix(hash, load<u64>(at));
  hash = mix(hash, load<u64>(at) & ((u64(1) << (8 * (end - at))) - 1));
  return u32(mix(hash, hash >> 32));
}

/** A segment on disk, known to the host by its number. Every `length` includes the checksum. */
export class RecordReader {
  constructor(
    readonly source: i32,
    private readonly salt: u32,
  ) {}

  /** Replaces `into` by the record's bytes. */
  read(address: u32, length: u32, into: Vector<u8>): void {
    read(this.source, address, length, into.resize(length));
    this.check(into.data, length);
    into.length -= checksumBytes;
  }

  check(at: usize, length: u32): void {
    const size = length - checksumBytes;
    if (load<u32>(at + size) != checksum(at, size, this.salt)) reportDamage(this.source);
  }
}

export class RecordWriter {
  /** Of the next byte. */
  address: u32 = 0;
  private readonly output: Vector<u8> = new Vector<u8>();

  constructor(private readonly salt: u32) {}

  /** Makes a record of the bytes from `start` on, to be appended later. */
  seal(bytes: Vector<u8>, start: u32): void {
    const sum = checksum(bytes.addressOf(start), bytes.length - start, this.salt);
    store<u32>(bytes.extend(checksumBytes), sum);
  }

  /** Writes the bytes as one record, and empties them. */
  write(bytes: Vector<u8>): void {
    this.seal(bytes, 0);
    this.append(bytes);
  }

  /** Writes sealed records, and empties them. */
  append(records: Vector<u8>): void {
    if (this.output.length + records.length > outputBytes) this.flush();
    if (records.length > outputBytes) write(records.data, records.length);
    else this.output.append(records.data, records.length);
    this.address += records.length;
    records.length = 0;
  }

  flush(): void {
    write(this.output.data, this.output.length);
    this.output.length = 0;
  }
}
