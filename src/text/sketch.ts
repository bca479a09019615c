/**
 * A *sketch* is a text's normal form at one byte a unit, in WebAssembly's memory, where SIMD searches
 * and counts it. So a search decodes only the few pages that it shows.
 *
 * ASCII stands for itself, and so does whatever folds to ASCII. Any other character has a stand-in,
 * which tells what it does to a word, and holds a few bits of its folded form:
 *
 *     "ESC[1mZoë’s 猫\r\n"   is sketched as   5a 6f [joining] 27 73 20 [solitary] 0a
 *
 * *Plain* bytes are ASCII with no CR, NUL or ESC. They are their own sketch, and most code and most
 * logs are made of them.
 */
import binary from "virtual:kernels/text";
import type { Unit } from "../model/results";
import { headSize } from "./byte-stream";
import { type Edges, joining, kindOf, separator } from "./characters";
import { combinesWithPrevious, foldCase, normalize, straighten } from "./fold";

/** A place in the thread's memory. */
export type Address = number;

/** The exports of `assembly/kernels.ts`. Booleans come back as 0 or 1. */
type Kernels = Record<
  "isPlain" | "findByte" | "countByte" | "tally" | "sketch" | "find" | "isInsideWord",
  (...values: (number | boolean)[]) => number
>;

const standIns = {
  joining: { first: 0x80, count: 96 },
  solitary: { first: 0xe0, count: 24 },
  separator: { first: 0xf8, count: 7 },
  /** Twice this is a separator that takes two units, such as an emoji. */
  halfOfPair: 0xff,
  /** Its neighbours decide what it becomes, so its page has to be decoded. */
  intricate: 1,
};

const lineFeed = 0x0a;
const pageBytes = 1 << 16;
/** Memory holds a short string, a stand-in for each code point, the starts found, texts, and two chunks of a file. */
const stringAt = pageBytes / 2;
const longestString = pageBytes / 2 - 64;
const tableAt = pageBytes;
const foundAt = tableAt + 0x110000;
/** One search of this much cannot find more starts than there is room for. */
export const longestSearched = 8 << 20;
export const textsAt = foundAt + 4 * longestSearched;
export const textsRoom = 48 << 20;
const headAt = textsAt + textsRoom;

/**
 * One for each thread. Memory that no text has reached costs nothing. A search yields while its text
 * is here, which is safe because a thread reads one file to its end before it starts another. The
 * short string and the starts are used before any yield.
 */
let shared: Sketcher | null | undefined;

export class Sketcher {
  private constructor(
    private readonly kernels: Kernels,
    readonly memory: Buffer,
  ) {}

  /** Undefined on a processor without SIMD, where every text is decoded. */
  static get ofThread(): Sketcher | undefined {
    if (shared !== undefined) return shared ?? undefined;
    try {
      const memory = new WebAssembly.Memory({ initial: (headAt + 2 * headSize) / pageBytes + 1 });
      const imports = { env: { memory }, host: { standInFor: standInForWritten } };
      const { exports } = new WebAssembly.Instance(new WebAssembly.Module(binary), imports);
      return (shared = new Sketcher(exports as Kernels, Buffer.from(memory.buffer)));
    } catch {
      shared = null;
      return undefined;
    }
  }

  isPlain(from: Address, to: Address): boolean {
    return this.kernels.isPlain(from, to) === 1;
  }

  /** The address after the first LF in `[from, to)`, if there is one. */
  nextLine(from: Address, to: Address): Address | undefined {
    const found = this.kernels.findByte(from, to, lineFeed);
    return found < to ? found + 1 : undefined;
  }

  /** Sketches UTF-8 at `into`, and returns the length. Undefined if it is too intricate for that. */
  sketchBytes(from: Address, to: Address, into: Address): number | undefined {
    const length = this.kernels.sketch(from, to, into, tableAt);
    return length < 0 ? undefined : length;
  }

  /** Sketches a text in its straight or folded form, which gives a sketch of the same length. */
  sketchString(straight: string, into: Address): void {
    const { memory } = this;
    for (let at = 0; at < straight.length; at++) {
      const codePoint = straight.codePointAt(at) ?? 0;
      memory[into + at] = codePoint < 0x80 ? codePoint : standInFor(codePoint);
      if (codePoint > 0xffff) memory[into + ++at] = standInFor(codePoint);
    }
  }

  /** The line ends and words of a sketch of under 64 KB. A word counts even if only a part is inside. */
  tally(from: Address, to: Address): Record<Exclude<Unit, "characters">, number> {
    const both = this.kernels.tally(from, to);
    return { lines: both >>> 16, words: both & 0xffff };
  }

  countLineEnds(from: Address, to: Address): number {
    return this.kernels.countByte(from, to, lineFeed);
  }

  countPairs(from: Address, to: Address): number {
    return this.kernels.countByte(from, to, standIns.halfOfPair) >> 1;
  }

  /** `tally` for a string, if it is plain and short. */
  tallyOfPlain(text: string): ReturnType<Sketcher["tally"]> | undefined {
    const end = stringAt + this.memory.write(text, stringAt, longestString);
    return end - stringAt === text.length && this.isPlain(stringAt, end)
      ? this.tally(stringAt, end)
      : undefined;
  }

  /** Room for two chunks of a file, where they can be searched without a copy. */
  get rooms(): Buffer[] {
    return [headAt, headAt + headSize].map((at) => this.memory.subarray(at, at + headSize));
  }

  /**
   * A test of whether bytes in one of the `rooms` may hold a folded text. Undefined unless they are
   * plain, or with `maySketch` simple UTF-8 with no NUL. No text must be in use.
   */
  searcherOf(bytes: Buffer, maySketch: boolean): ((folded: string) => boolean) | undefined {
    let from = bytes.byteOffset;
    let to = from + bytes.length;
    if (!this.isPlain(from, to)) {
      const length = maySketch && !bytes.includes(0) && this.sketchBytes(from, to, textsAt);
      if (!length) return undefined;
      [from, to] = [textsAt, textsAt + length];
    }
    return (folded) => {
      this.sketchString(folded, stringAt);
      return this.kernels.find(from, to, from, stringAt, folded.length, false, false, foundAt) > 0;
    };
  }

  isInsideWord(at: Address): boolean {
    return this.kernels.isInsideWord(at) === 1;
  }

  joins(at: Address): boolean {
    const byte = this.memory[at];
    return byte < 0x80 ? kindOf(byte) === joining : byte < standIns.solitary.first;
  }

  /**
   * Where a folded text starts in some stretches of sketches, each start less its stretch's `origin`.
   * Beyond ASCII, some of them are only look-alikes. The answer is valid until the next call.
   */
  find(
    folded: string,
    edges: Edges,
    stretches: { from: Address; to: Address; origin: Address }[],
  ): Int32Array {
    this.sketchString(folded, stringAt);
    let count = 0;
    for (const { from, to, origin } of stretches) {
      const found = foundAt + 4 * count;
      count += this.kernels.find(
        from,
        to,
        origin,
        stringAt,
        folded.length,
        edges.start,
        edges.end,
        found,
      );
    }
    return new Int32Array(this.memory.buffer, foundAt, count);
  }
}

/** Each code point's stand-in, or 0 until it is first seen. An entry never changes once it is set. */
const knownStandIns = new Uint8Array(0x110000);

/** For a character beyond ASCII of the straight form. */
function standInFor(codePoint: number): number {
  if (knownStandIns[codePoint] !== 0) return knownStandIns[codePoint];
  const folded = foldCase(String.fromCodePoint(codePoint)).codePointAt(0) ?? 0;
  const kind = kindOf(codePoint);
  const { first, count } =
    standIns[kind === joining ? "joining" : kind === separator ? "separator" : "solitary"];
  const isPair = codePoint > 0xffff && kind === separator;
  const standIn = isPair ? standIns.halfOfPair : first + (folded % count);
  return (knownStandIns[codePoint] = folded < 0x80 ? folded : standIn);
}

/** For a character beyond ASCII as it is written. */
function standInForWritten(codePoint: number): number {
  const written = String.fromCodePoint(codePoint);
  const changes = combinesWithPrevious(written, 0) || normalize(written) !== written;
  if (changes || (codePoint > 0xffff && kindOf(codePoint) !== separator)) return standIns.intricate;
  return standInFor(straighten(written).codePointAt(0) ?? 0);
}
