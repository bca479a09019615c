/**
 * A *ruler* divides a file into stretches, and says in which of them each word starts. It is stored
 * as the number of words in each stretch, a varint each.
 *
 * A file has two, in one record: its *cells* of 64 characters, and its lines. A word's cell and its
 * phase together are its exact character offset.
 */
import { rulersAddress } from "./host";
import { ByteReader, countAtMost, pushVarint, Vector } from "./memory";
import { phaseBits, phaseOf, wordOf } from "./places";
import { RecordReader, RecordWriter } from "./records";

export class RulerWriter {
  readonly bytes: Vector<u8> = new Vector<u8>();
  private marked: u32 = 0;

  start(firstWord: u32): void {
    this.bytes.length = 0;
    this.marked = firstWord;
  }

  /** Ends a stretch before that word. */
  @inline mark(nextWord: u32): void {
    pushVarint(this.bytes, nextWord - this.marked);
    this.marked = nextWord;
  }
}

/** The record is the cells, the lines, and the cells' size. The cells' bytes are used up. */
export function writeRulers(cells: RulerWriter, lines: RulerWriter, records: RecordWriter): void {
  const record = cells.bytes;
  const cellBytes = record.length;
  record.append(lines.bytes.data, lines.bytes.length);
  store<u32>(record.extend(sizeof<u32>()), cellBytes);
  records.write(record);
}

/** One ruler, decoded only as far as it is asked about. */
class Ruler {
  /** The first word after each stretch. */
  private readonly marks: Vector<u32> = new Vector<u32>();
  private readonly reader: ByteReader = new ByteReader();
  private end: usize = 0;
  private marked: u32 = 0;

  start(from: usize, to: usize, firstWord: u32): void {
    this.marks.length = 0;
    this.reader.at = from;
    this.end = to;
    this.marked = firstWord;
  }

  stretchOf(word: u32): u32 {
    const marks = this.marks;
    let marked = this.marked;
    while (marked <= word && this.reader.at < this.end)
      marks.push((marked += this.reader.varint()));
    this.marked = marked;
    return countAtMost(marks.data, marks.length, word);
  }
}

/** The rulers of one file at a time, read from the disk when they are first needed. */
export class FileRulers {
  private readonly record: Vector<u8> = new Vector<u8>();
  private readonly cells: Ruler = new Ruler();
  private readonly lines: Ruler = new Ruler();
  private file: u32 = u32.MAX_VALUE;

  constructor(private readonly records: RecordReader) {}

  open(file: u32, firstWord: u32): void {
    if (file == this.file) return;
    this.file = file;
    const record = this.record;
    const address = rulersAddress(file);
    this.records.read(address, rulersAddress(file + 1) - address, record);
    const linesEnd = record.end - sizeof<u32>();
    const cellsEnd = record.data + load<u32>(linesEnd);
    this.cells.start(record.data, cellsEnd, firstWord);
    this.lines.start(cellsEnd, linesEnd, firstWord);
  }

  /** The character offset at which the place's word starts. */
  wordStartOf(place: u64): u32 {
    return (this.cells.stretchOf(wordOf(place)) << phaseBits) | phaseOf(place);
  }

  lineOf(place: u64): u32 {
    return this.lines.stretchOf(wordOf(place));
  }
}
