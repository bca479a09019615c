import { packSections } from "../structures/sections";
import { joining, kindOf, separator } from "../text/characters";
import { foldCase, normalize } from "../text/fold";
import { grown } from "../text/grown";
import { mostWords, type SegmentParts } from "./segment";
import { SpacingBuilder } from "./spacing";
import { varintSize, writeVarint } from "./varint";
import { buildVocabulary } from "./vocabulary";
import { emptyHash, extendHash, WordTable } from "./word-table";

const asciiKinds = Uint8Array.from({ length: 0x80 }, (_, codePoint) => kindOf(codePoint));

export class SegmentBuilder {
  private readonly words = new WordTable();
  private readonly spacing = new SpacingBuilder();
  private readonly fileStarts = [0];
  /** The text, as numbers from `words`. */
  private sequence = new Int32Array(1 << 16);
  private wordCount = 0;
  private characters = 0;
  private lines = 0;

  /** Returns false, and leaves the file out, if the segment has no room for its words. */
  addFile(original: string): boolean {
    const first = this.wordCount;
    const folded = foldCase(normalize(original));
    // Only an ideograph is a word without a separator after it.
    const ideographs = Buffer.byteLength(folded) - folded.length;
    if (first + Math.min(folded.length, (folded.length + ideographs + 1) / 2) > mostWords) {
      return false;
    }
    this.tokenize(Buffer.from(`${folded}\n`));
    this.fileStarts.push(this.wordCount);
    return true;
  }

  finish(): ArrayBuffer {
    const { sequence, wordCount } = this;
    const sizes = new Int32Array(this.words.count);
    const previous = new Int32Array(this.words.count);
    for (let at = 0; at < wordCount; at++) {
      sizes[sequence[at]] += varintSize(at - previous[sequence[at]]);
      previous[sequence[at]] = at;
    }

    let total = 0;
    const cursors = sizes.map((size) => (total += size) - size);
    const postings = new Uint8Array(total);
    previous.fill(0);
    for (let at = 0; at < wordCount; at++) {
      const word = sequence[at];
      cursors[word] = writeVarint(postings, cursors[word], at - previous[word]);
      previous[word] = at;
    }

    const parts: SegmentParts = [
      Int32Array.from(this.fileStarts),
      postings,
      ...this.spacing.finish(),
      ...buildVocabulary(this.words, sizes),
    ];
    return packSections(parts);
  }

  /** `text` is valid UTF-8 and ends in a separator. */
  private tokenize(text: Uint8Array): void {
    // A character's number is its offset less the continuation bytes before it.
    let characterShift = this.characters;
    let { lines } = this;
    for (let at = 0; at < text.length;) {
      const from = at;
      const kind = text[at] < 0x80 ? asciiKinds[text[at]] : kindOf(codePointAt(text, at));
      if (kind === separator) {
        if (text[at] === 0x0a) lines++;
        for (at++; at < text.length && isContinuation(text[at]); at++) characterShift--;
        continue;
      }
      this.spacing.add(from + characterShift, lines);
      let hash = emptyHash;
      for (;;) {
        const byte = text[at];
        if (byte < 0x80) {
          if (kind !== joining || asciiKinds[byte] !== joining) break;
        } else if (isContinuation(byte)) {
          characterShift--;
        } else if (at > from && (kind !== joining || kindOf(codePointAt(text, at)) !== joining)) {
          break;
        }
        hash = extendHash(hash, byte);
        at++;
      }
      if (this.wordCount === this.sequence.length) {
        this.sequence = grown(this.sequence, this.wordCount + 1);
      }
      this.sequence[this.wordCount++] = this.words.numberOf(text, from, at, hash);
    }
    this.characters = text.length + characterShift;
    this.lines = lines;
  }
}

function isContinuation(byte: number): boolean {
  return (byte & 0xc0) === 0x80;
}

/** Decodes the multi-byte sequence that starts at `at`. */
function codePointAt(text: Uint8Array, at: number): number {
  const length = Math.clz32(~text[at] << 24);
  let codePoint = text[at] & (0x7f >> length);
  for (let next = 1; next < length; next++) codePoint = (codePoint << 6) | (text[at + next] & 0x3f);
  return codePoint;
}
