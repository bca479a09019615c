/**
 * Text as bytes in WebAssembly's memory, where SIMD searches and counts it.
 *
 * *Plain* bytes are ASCII with no CR, NUL or ESC. They are their own normal form, and most code and most
 * logs are made of them.
 */
import binary from "virtual:kernels/text";
import type { Position } from "../model/results";
import type { Edges } from "./characters";

type Kernels = Record<
  "isPlain" | "countLineEnds" | "countWords" | "find",
  (...values: number[]) => number
>;

const capacity = 32 << 20;
const pageBytes = 1 << 16;
/** Memory holds a short string, the file, and the starts found, with a little room between. */
const stringAt = 0;
const longestString = pageBytes - 1;
const fileAt = pageBytes;
const foundAt = fileAt + capacity + pageBytes;

/** What `find` takes for a unit beyond ASCII: one that joins words, and one that does not. */
export const standIns = { joining: 0x80, other: 0x81 };

interface Instance {
  kernels?: Kernels;
  memory: Buffer;
}

/**
 * The thread's one memory. A search yields while it holds the file buffer, which is safe because
 * only workers read files, one at a time. The string and the starts are used before any yield.
 */
let instance: Instance | undefined;

/** One for each thread. Memory that no file has reached costs nothing. */
function instantiate(): Instance {
  try {
    const memory = new WebAssembly.Memory({ initial: (foundAt + 4 * capacity) / pageBytes });
    const { exports } = new WebAssembly.Instance(new WebAssembly.Module(binary), {
      env: { memory },
    });
    return { kernels: exports as Kernels, memory: Buffer.from(memory.buffer) };
  } catch {
    // With no SIMD here there is no `ByteText`, and every file is decoded.
    return { memory: Buffer.alloc(foundAt) };
  }
}

/** Where to read a file to. */
export function fileBuffer(): Buffer {
  return (instance ??= instantiate()).memory.subarray(fileAt, fileAt + capacity);
}

export class ByteText {
  private constructor(
    private readonly kernels: Kernels,
    private readonly memory: Buffer,
    private readonly address: number,
    readonly length: number,
    private knownPlain?: boolean,
  ) {}

  /** The first bytes of the file buffer. Valid until the next file is read. */
  static inFileBuffer(length: number): ByteText | undefined {
    const { kernels, memory } = (instance ??= instantiate());
    return kernels && new ByteText(kernels, memory, fileAt, length);
  }

  /** A copy of a short text, if it is plain. Valid until the next copy or search. */
  static plainCopyOf(text: string): ByteText | undefined {
    const { kernels, memory } = (instance ??= instantiate());
    const length = memory.write(text, stringAt, longestString);
    const copy = kernels && new ByteText(kernels, memory, stringAt, length);
    return length === text.length && copy?.isPlain ? copy : undefined;
  }

  get isPlain(): boolean {
    return (this.knownPlain ??= this.run("isPlain") === 1);
  }

  get bytes(): Buffer {
    return this.memory.subarray(this.address, this.address + this.length);
  }

  /** The bytes and one more, which this overwrites with a line end. */
  withLineEnd(): Buffer {
    return this.slice(0, this.length + 1).bytes.fill(0x0a, this.length);
  }

  at(offset: number): number {
    return this.memory[this.address + offset];
  }

  slice(from: number, to: number): ByteText {
    const { kernels, memory, address, knownPlain } = this;
    return new ByteText(kernels, memory, address + from, to - from, knownPlain || undefined);
  }

  /** Decodes UTF-8. */
  toString(): string {
    const { memory, address, length } = this;
    return memory.toString(this.isPlain ? "latin1" : "utf8", address, address + length);
  }

  /** Of plain bytes. Words count even if only a part of them is inside. */
  count(unit: "words" | "lines"): number {
    return this.run(unit === "words" ? "countWords" : "countLineEnds");
  }

  /** Of plain bytes. */
  positionAt(offset: number): Position {
    const line = this.slice(0, offset).count("lines");
    let character = line === 0 ? offset : 0;
    while (character < offset && this.at(offset - character - 1) !== 0x0a) character++;
    return { line, character };
  }

  /**
   * The starts in `[from, to)` of a folded text, counted from `from`, and valid until the next call.
   * The bytes must start the file buffer, and be plain but for `standIns`.
   */
  find(folded: string, edges: Edges, from: number, to: number): Int32Array {
    const { kernels, memory, address } = this;
    memory[address + this.length] = 0;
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

  private run(kernel: keyof Kernels): number {
    return this.kernels[kernel](this.address, this.address + this.length);
  }
}
