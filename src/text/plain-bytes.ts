/**
 * ASCII with no CR or NUL: bytes that are their own normal form, as most code and most logs are.
 * Files are read straight into WebAssembly's memory, and searched there with SIMD.
 */
import binary from "virtual:kernels/text";
import type { Position } from "../protocol/results";
import type { Edges } from "./characters";

interface Kernels {
  isPlain(from: number, to: number): number;
  countLineEnds(from: number, to: number): number;
  countWords(from: number, to: number): number;
  find(...values: number[]): number;
}

const capacity = 8 << 20;
const vectorBytes = 16;
const pageBytes = 1 << 16;
/** Memory holds a short string, the file, and the starts found. */
const stringAt = 0;
const longestString = pageBytes - 2 * vectorBytes;
const fileAt = pageBytes;
const foundAt = fileAt + capacity + pageBytes;

/** Memory that no file has reached costs nothing. */
function instantiate(): { kernels?: Kernels; memory: Buffer } {
  try {
    const memory = new WebAssembly.Memory({ initial: (foundAt + 4 * capacity) / pageBytes });
    const { exports } = new WebAssembly.Instance(new WebAssembly.Module(binary), {
      env: { memory },
    });
    return { kernels: exports as unknown as Kernels, memory: Buffer.from(memory.buffer) };
  } catch {
    // With no SIMD here, nothing counts as plain, and every file is decoded.
    return { memory: Buffer.alloc(foundAt) };
  }
}

let instance: ReturnType<typeof instantiate> | undefined;

/** Where to read a file to. There is one for each thread. */
export function fileBuffer(): Buffer {
  return (instance ??= instantiate()).memory.subarray(fileAt, fileAt + capacity);
}

export class PlainBytes {
  private constructor(
    private readonly kernels: Kernels,
    private readonly memory: Buffer,
    private readonly address: number,
    readonly length: number,
  ) {}

  /** The first bytes of the file buffer, if they are plain. Valid until the next file is read. */
  static inFileBuffer(length: number): PlainBytes | undefined {
    return PlainBytes.checked(fileAt, length);
  }

  /** A copy of a short text, if it is plain. Valid until the next copy or search. */
  static copyOf(text: string): PlainBytes | undefined {
    const length = (instance ??= instantiate()).memory.write(text, stringAt, longestString);
    return length === text.length ? PlainBytes.checked(stringAt, length) : undefined;
  }

  private static checked(address: number, length: number): PlainBytes | undefined {
    const { kernels, memory } = (instance ??= instantiate());
    memory.fill(0x20, address + length, address + length + vectorBytes);
    if (!kernels?.isPlain(address, address + length)) return undefined;
    return new PlainBytes(kernels, memory, address, length);
  }

  get bytes(): Uint8Array {
    return this.memory.subarray(this.address, this.address + this.length);
  }

  at(offset: number): number {
    return this.memory[this.address + offset];
  }

  slice(from: number, to: number): PlainBytes {
    const length = Math.min(to, this.length) - from;
    return new PlainBytes(this.kernels, this.memory, this.address + from, length);
  }

  toString(): string {
    return this.memory.toString("latin1", this.address, this.address + this.length);
  }

  /** Words count even if only a part of them is inside. */
  count(unit: "words" | "lines"): number {
    const { kernels, address, length } = this;
    return kernels[unit === "words" ? "countWords" : "countLineEnds"](address, address + length);
  }

  positionAt(offset: number): Position {
    const line = this.slice(0, offset).count("lines");
    let character = line === 0 ? offset : 0;
    while (character < offset && this.at(offset - character - 1) !== 0x0a) character++;
    return { line, character };
  }

  /** The starts in `[from, to)` of a folded text, counted from `from`. Valid until the next call. */
  find(folded: string, edges: Edges, from: number, to: number): Int32Array {
    const { kernels, memory, address } = this;
    const length = memory.write(folded, stringAt, longestString);
    const stop = Math.max(Math.min(to, this.length - length + 1), from);
    const [start, end] = [Number(edges.start), Number(edges.end)];
    const count = kernels.find(
      address + from,
      address + stop,
      stringAt,
      length,
      start,
      end,
      foundAt,
    );
    return new Int32Array(memory.buffer, foundAt, count);
  }
}
