/**
 * A term's nearest match on each side of one word: what the hover leads with.
 *
 * A match is *before* the word if it ends by the word's start, and *after* it if it starts at or
 * past the word's end. One that overlaps the word is on neither side. So over the second `otter` in
 * `otter heron otter`, the term `otter` has a match before, and none after.
 */
import type { Interruptible } from "../base/interruptible";
import {
  earliestStart,
  latest,
  longestFrom,
  longestUntil,
  none,
  type TermOccurrences,
} from "../intervals/occurrences";
import type { Offset, Span } from "../model/coordinates";
import type { NearestAnswer, Neighbor } from "../model/nearest";
import type { Position } from "../model/results";
import type { Matching, Term } from "../query/query";
import { matchesOf } from "../search/describe";
import type { Block, Source } from "../search/source";
import { TermReader } from "../search/term-reader";
import { wordsOf } from "../text/characters";
import type { PagedText } from "../text/paged-text";
import type { IndexedText } from "./indexed-text";

export interface NearestQuery extends Matching {
  term: Term;
  position: Position;
}

/** A word is followed no further than this from the position. */
const wordRadius = 250;
const blockSize = 1 << 20;

/** Reads an open document outwards from the word, so a term that is near costs one piece. */
export function* nearestInDocument(
  document: IndexedText,
  query: NearestQuery,
): Interruptible<NearestAnswer> {
  const { text } = document;
  const { alternatives } = query.term;
  // Only a literal's matches end in the order in which they start, so any piece can be read alone.
  if (query.raw || alternatives.length > 1 || alternatives[0].kind !== "literal") {
    return yield* nearestInStream(document.sourceFor(query), query);
  }
  const word = wordAt(text, query.position);
  const matchesByBlock = new Map<Block, TermOccurrences>();

  function* firstFound(blocks: Block[], pick: typeof matchBefore): Interruptible<Neighbor | null> {
    for (const block of blocks) {
      let matches = matchesByBlock.get(block);
      if (!matches) {
        const reader = new TermReader(document, [query.term], query);
        yield* reader.read(block, 0);
        matchesByBlock.set(block, (matches = reader.terms[0]));
      }
      const found = pick(text, matches, word);
      if (found) return found;
    }
    return null;
  }

  const blocks = document.blocks();
  const earlier = blocks.filter(({ from }) => from < word.from).reverse();
  const later = blocks.filter(({ to }) => to > word.to);
  return {
    before: yield* firstFound(earlier, matchBefore),
    after: yield* firstFound(later, matchAfter),
  };
}

/**
 * Reads any text from its start, in bounded memory, and stops at the first match after the word.
 */
export function* nearestInStream(
  source: Source,
  query: NearestQuery,
): Interruptible<NearestAnswer> {
  const { text } = source;
  const reader = new TermReader(source, [query.term], query);
  const [matches] = reader.terms;
  let word: Span | undefined;
  let before: Neighbor | null | undefined;
  const inUse = (): Span[] => [...reader.spans(), ...(word ? [word] : [])];
  for (const block of source.blocks(blockSize, inUse)) {
    yield* reader.read(block, 0);
    // The word may begin in this block though the position lies in the next.
    const ahead = Math.min(block.to + wordRadius, text.length);
    if (!word && (block.to === text.length || !isBefore(text, ahead, query.position))) {
      word = wordAt(text, query.position);
    }
    if (word && word.from <= block.to) {
      if (before === undefined) before = matchBefore(text, matches, word);
      const after = matchAfter(text, matches, word);
      if (after) return { before, after };
    }
    reader.leave(block);
  }
  return { before: before ?? null, after: null };
}

/** The word that a position lies in or touches. Where there is none, the span is empty. */
export function wordAt(text: PagedText, position: Position): Span {
  const offset = text.offsetAt(position);
  const start = Math.max(offset - wordRadius, 0);
  let word = { from: offset, to: offset };
  for (const { from, to } of wordsOf(text.slice("folded", start, offset + wordRadius))) {
    if (start + from > offset) break;
    if (start + to >= offset) word = { from: start + from, to: start + to };
  }
  return word;
}

function isBefore(text: PagedText, offset: Offset, position: Position): boolean {
  const { line, character } = text.positionAt(offset);
  return line < position.line || (line === position.line && character < position.character);
}

function matchBefore(text: PagedText, matches: TermOccurrences, word: Span): Neighbor | null {
  const to = latest(matches, "ends", word.from);
  if (to === none) return null;
  const [match] = matchesOf(text, [{ term: 0, from: longestUntil(matches, to), to }]);
  return { distance: text.distance(to, word.from), match };
}

function matchAfter(text: PagedText, matches: TermOccurrences, word: Span): Neighbor | null {
  const from = earliestStart(matches, word.to);
  if (from === Infinity) return null;
  const [match] = matchesOf(text, [{ term: 0, from, to: longestFrom(matches, from) }]);
  return { distance: text.distance(word.to, from), match };
}
