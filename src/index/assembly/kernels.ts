/**
 * The index's inner loops, in AssemblyScript, as `../engine.ts` calls them. They are WebAssembly
 * because a person's first search must be as quick as the thousandth, with no time to warm up.
 *
 * An instance does one job at a time: it reads, builds, merges or searches. Each `start…` function
 * frees all memory and returns the job's object, which the host passes back as a number.
 */
import { rankOf, Unit, WindowBounds } from "./bounds";
import { isPlain, SegmentBuilder } from "./builder";
import { Vector } from "./memory";
import { MergeInput, SegmentMerger } from "./merger";
import { RecordReader, RecordWriter } from "./records";
import { FileRulers } from "./rulers";
import { Sequence, Term } from "./term";
import { PatternScratch, WordPattern } from "./word-pattern";

/** Where the host puts the bytes that the next call takes. It lasts as long as the job. */
let inbox: Vector<u8> = changetype<Vector<u8>>(0);

function startJob(): void {
  heap.reset();
  inbox = new Vector<u8>();
}

export function resizeInbox(length: u32): usize {
  return inbox.resize(length);
}

function takeInbox<T>(into: Vector<T>): void {
  into.length = 0;
  into.append(inbox.data, inbox.length / sizeof<T>());
}

/** A job of its own. Returns where the record's bytes are. */
export function readRecord(salt: u32, address: u32, length: u32): usize {
  startJob();
  new RecordReader(0, salt).read(address, length, inbox);
  return inbox.data;
}

// Writing a segment, by building or by merging.

export function startWriting(salt: u32): RecordWriter {
  startJob();
  return new RecordWriter(salt);
}

export function nextAddress(records: RecordWriter): u32 {
  return records.address;
}

/** Ends the segment with the inbox as a record. */
export function writeLastRecord(records: RecordWriter): void {
  records.write(inbox);
  records.flush();
}

export function newBuilder(records: RecordWriter, expectedWords: u32): SegmentBuilder {
  return new SegmentBuilder(records, expectedWords);
}

export function isInboxPlain(): bool {
  return isPlain(inbox);
}

export function addFile(builder: SegmentBuilder): u32 {
  return builder.addFile(inbox);
}

export function wordsAdded(builder: SegmentBuilder): u32 {
  return builder.wordCount;
}

export function finishBuilding(builder: SegmentBuilder): u32 {
  return builder.finish();
}

export function newMerger(records: RecordWriter): SegmentMerger {
  return new SegmentMerger(records);
}

/** The inbox has the segment's table of blocks. */
export function newMergeInput(merger: SegmentMerger, source: i32, salt: u32): MergeInput {
  const input = new MergeInput(new RecordReader(source, salt));
  takeInbox(input.blocks);
  merger.add(input);
  return input;
}

export function renumber(input: MergeInput, oldStart: u32, newStart: u32): void {
  input.oldStarts.push(oldStart);
  input.newStarts.push(newStart);
}

export function copyRecord(merger: SegmentMerger, input: MergeInput, at: u32, length: u32): void {
  merger.copyRecord(input, at, length);
}

export function mergeWords(merger: SegmentMerger, count: u32): bool {
  return merger.mergeWords(count);
}

export function finishMerging(merger: SegmentMerger): u32 {
  return merger.finish();
}

// Searching a segment: first its vocabulary, then its stripes.

export function startSearch(salt: u32): PatternScratch {
  startJob();
  return new PatternScratch(new RecordReader(0, salt));
}

/** The inbox has the text. */
export function newPattern(
  scratch: PatternScratch,
  startsWord: bool,
  endsWord: bool,
  mostPlaces: u32,
): WordPattern {
  const pattern = new WordPattern(scratch, startsWord, endsWord, mostPlaces);
  takeInbox(pattern.text);
  return pattern;
}

export function consultSignatures(pattern: WordPattern, address: u32, blockCount: u32): void {
  pattern.consultSignatures(address, blockCount);
}

/** The inbox has a part of the table of blocks. Returns the places so far, or -1 if too many. */
export function searchBlocks(pattern: WordPattern, first: u32): i32 {
  pattern.searchBlocks(inbox.data, first, inbox.length / 8);
  return pattern.isCommon ? -1 : pattern.count;
}

export function newBounds(
  scratch: PatternScratch,
  unit: Unit,
  isOrdered: bool,
  floorPrimary: i32,
  floorCharacters: i32,
): WindowBounds {
  const bounds = new WindowBounds(new FileRulers(scratch.records), scratch.sorter);
  bounds.unit = unit;
  bounds.isOrdered = isOrdered;
  bounds.floorPrimary = floorPrimary;
  bounds.floorCharacters = floorCharacters;
  return bounds;
}

export function loosen(bounds: WindowBounds, characters: i32, words: i32, traits: u32): void {
  bounds.slackCharacters = characters;
  bounds.slackWords = words;
  bounds.reach.unmeasuredTraits = traits;
}

/** Measured terms must be made in the query's order. */
export function newTerm(
  bounds: WindowBounds,
  isMeasured: bool,
  mayFillStart: bool,
  mayFillEnd: bool,
): Term {
  const term = new Term(isMeasured, mayFillStart, mayFillEnd);
  if (isMeasured) bounds.window.push(term);
  return term;
}

/** Terms must be required in the order of their rarity. */
export function requireTerm(bounds: WindowBounds, term: Term): void {
  bounds.terms.push(term);
}

export function newSequence(term: Term, lastLength: u32): Sequence {
  const sequence = new Sequence(lastLength);
  term.sequences.push(sequence);
  return sequence;
}

export function addPattern(sequence: Sequence, pattern: WordPattern, wordCount: u32): void {
  pattern.open(wordCount);
  sequence.patterns.push(pattern);
}

/** The inbox has the files' first words, and the end. Returns where to put their traits. */
export function enterStripe(bounds: WindowBounds, firstFile: u32): usize {
  const stripe = bounds.stripe;
  stripe.firstFile = firstFile;
  takeInbox(stripe.fileStarts);
  return stripe.traits.resize(stripe.fileStarts.length - 1);
}

/** Returns how many integers there are at `foundFiles`. */
export function searchStripe(
  bounds: WindowBounds,
  primary: u32,
  characters: u32,
  spacedReach: u32,
  denseReach: u32,
): u32 {
  bounds.reach.spaced = spacedReach;
  bounds.reach.dense = denseReach;
  bounds.search(rankOf(primary, characters));
  return bounds.found.length;
}

export function foundFiles(bounds: WindowBounds): usize {
  return bounds.found.data;
}
