/**
 * Builds a segment from texts. It numbers their words in one sequence as they arrive, and inverts
 * that sequence in the end. So its memory grows with the text, and large segments come from merging.
 */
import { kindOf } from "./host";
import { Vector, vectorBytes } from "./memory";
import { longestWord, phaseBits, phaseMask } from "./places";
import { RecordWriter } from "./records";
import { RulerWriter, writeRulers } from "./rulers";
import { VocabularyWriter } from "./vocabulary";
import { WordTable } from "./word-table";

/** As `FileTrait` in `../file-table.ts`. */
export const hasIdeographs: u32 = 1;
const isUnindexed: u32 = 2;

/** As in `src/text/characters.ts`. */
const separator = 1;
const joining = 2;

const lineEnd: u8 = 0x0a;

function inRange(bytes: v128, first: u8, count: u8): v128 {
  return i8x16.lt_u(i8x16.sub(bytes, i8x16.splat(first)), i8x16.splat(count));
}

/** Marks the lower-case letters, the digits and the underscore. */
function asciiInWords(bytes: v128): v128 {
  const alphanumeric = v128.or(inRange(bytes, 0x61, 26), inRange(bytes, 0x30, 10));
  return v128.or(alphanumeric, i8x16.eq(bytes, i8x16.splat(0x5f)));
}

/** Whether the text is ASCII with no CR, NUL or ESC, so that folding it only lowers its case. */
export function isPlain(text: Vector<u8>): bool {
  v128.store(text.end, i8x16.splat(lineEnd));
  for (let at = text.data; at < text.end; at += vectorBytes) {
    const bytes = v128.load(at);
    const controls = v128.or(
      i8x16.eq(bytes, i8x16.splat(0x0d)),
      i8x16.eq(bytes, i8x16.splat(0x1b)),
    );
    // As signed bytes, those beyond ASCII are below NUL.
    if (v128.any_true(v128.or(controls, i8x16.le_s(bytes, i8x16.splat(0))))) return false;
  }
  return true;
}

function lowerAscii(from: usize, to: usize): void {
  for (let at = from; at < to; at += vectorBytes) {
    const bytes = v128.load(at);
    v128.store(at, v128.or(bytes, v128.and(inRange(bytes, 0x41, 26), i8x16.splat(0x20))));
  }
}

/** The first byte from `at` on that is a line end, part of a word, or beyond ASCII. */
function skipAsciiSeparators(at: usize): usize {
  while (true) {
    const bytes = v128.load(at);
    const marks = v128.or(asciiInWords(bytes), i8x16.eq(bytes, i8x16.splat(lineEnd)));
    const stops = i8x16.bitmask(v128.or(marks, bytes));
    if (stops) return at + ctz(stops);
    at += vectorBytes;
  }
}

function skipAsciiWord(at: usize): usize {
  while (true) {
    const stops = i8x16.bitmask(asciiInWords(v128.load(at))) ^ 0xffff;
    if (stops) return at + ctz(stops);
    at += vectorBytes;
  }
}

/** Of the character beyond ASCII that starts at `at`. */
function byteLengthAt(at: usize): u32 {
  return clz(~(u32(load<u8>(at)) << 24));
}

export class SegmentBuilder {
  private readonly words: WordTable = new WordTable();
  /** The texts: for each word, its number in `words`, above its phase. */
  private readonly sequence: Vector<u32> = new Vector<u32>();
  private readonly cells: RulerWriter = new RulerWriter();
  private readonly lines: RulerWriter = new RulerWriter();
  /** By code point, what the host has answered. */
  private readonly kinds: Vector<u8> = new Vector<u8>();

  constructor(
    private readonly records: RecordWriter,
    expectedWords: u32,
  ) {
    this.sequence.reserve(expectedWords);
  }

  get wordCount(): u32 {
    return this.sequence.length;
  }

  /** Takes UTF-8 that is folded but for ASCII's case, and overwrites it. Returns its traits. */
  addFile(text: Vector<u8>): u32 {
    const firstWord = this.wordCount;
    // A last line end stops every loop.
    text.push(lineEnd);
    lowerAscii(text.data, text.end);
    this.cells.start(firstWord);
    this.lines.start(firstWord);
    const traits = this.tokenize(text.data, text.end);
    if (traits & isUnindexed) this.sequence.length = firstWord;
    writeRulers(this.cells, this.lines, this.records);
    return traits;
  }

  /** Returns the address of the signatures. */
  finish(): u32 {
    const words = this.words;
    const ends = new Vector<u32>();
    const postings = this.invert(ends);
    const vocabulary = new VocabularyWriter(this.records);
    const encoder = vocabulary.postings;
    const order = words.sorted();
    for (let rank: u32 = 0; rank < order.length; rank++) {
      const number = order[rank];
      for (let at = number > 0 ? ends[number - 1] : 0; at < ends[number]; at++) {
        encoder.add(postings[at] >> phaseBits, postings[at] & phaseMask);
      }
      vocabulary.add(words.wordAt(number), words.lengthAt(number));
    }
    return vocabulary.finish();
  }

  private tokenize(at: usize, end: usize): u32 {
    const sequence = this.sequence;
    let traits: u32 = 0;
    // Each continuation byte moves the origin on, so that `at - origin` counts characters.
    let origin = at;
    let cell: u32 = 0;
    while (at < end) {
      at = skipAsciiSeparators(at);
      if (load<u8>(at) == lineEnd) {
        this.lines.mark(sequence.length);
        at++;
        continue;
      }
      const start = at;
      const character = u32(at - origin);
      let kind = joining;
      at = skipAsciiWord(at);
      while (load<u8>(at) >= 0x80) {
        const next = this.kindAt(at);
        if (next != joining && at > start) break;
        origin += byteLengthAt(at) - 1;
        at += byteLengthAt(at);
        kind = next;
        if (kind != joining) break;
        at = skipAsciiWord(at);
      }
      if (kind == separator) continue;
      if (kind != joining) traits |= hasIdeographs;
      const length = u32(at - start);
      if (length > longestWord) return isUnindexed;
      for (; cell < character >> phaseBits; cell++) this.cells.mark(sequence.length);
      sequence.push((this.words.numberOf(start, length) << phaseBits) | (character & phaseMask));
    }
    return traits;
  }

  private kindAt(at: usize): i32 {
    const length = byteLengthAt(at);
    let codePoint = u32(load<u8>(at)) & (0x7f >> length);
    for (let next: u32 = 1; next < length; next++) {
      codePoint = (codePoint << 6) | (load<u8>(at + next) & 0x3f);
    }
    const kinds = this.kinds;
    if (kinds.length == 0) kinds.fillWithZeros(0x110000);
    if (kinds[codePoint] == 0) kinds[codePoint] = u8(kindOf(codePoint));
    return kinds[codePoint];
  }

  /** A counting sort of the positions, each above its phase. `ends` says where each word's end. */
  private invert(ends: Vector<u32>): Vector<u32> {
    const sequence = this.sequence;
    ends.fillWithZeros(this.words.count + 1);
    for (let at: u32 = 0; at < sequence.length; at++) {
      const next = (sequence[at] >> phaseBits) + 1;
      ends[next] = ends[next] + 1;
    }
    for (let number: u32 = 1; number < ends.length; number++) {
      ends[number] = ends[number] + ends[number - 1];
    }
    const postings = new Vector<u32>();
    postings.resize(sequence.length);
    for (let at: u32 = 0; at < sequence.length; at++) {
      const number = sequence[at] >> phaseBits;
      postings[ends[number]] = (at << phaseBits) | (sequence[at] & phaseMask);
      ends[number] = ends[number] + 1;
    }
    return postings;
  }
}
