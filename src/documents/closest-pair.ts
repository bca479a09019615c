/**
 * The hover's question, answered by the oracle.
 *
 * The oracle measures from start to start and lets matches overlap; users are told the gap between
 * matches that do not. A gap is the start distance less the first match's length, so each piece's
 * oracle gives a real pair and a lower bound on every gap in that piece. Pieces whose bound leaves
 * more room than ε allows are then searched exactly.
 */
import type { DistanceAnswer } from "../model/results";
import { matchesOf } from "../search/describe";
import type { Placed } from "../intervals/occurrences";
import { type Matching, pairQuery, type Query } from "../query/query";
import { floorOf } from "../search/ranking";
import { search } from "../search/search";
import { TermReader } from "../search/term-reader";
import { Windows, type WindowSink } from "../intervals/windows";
import { countCharacters } from "../text/characters";
import { foldCase } from "../text/fold";
import type { Span } from "../model/coordinates";
import type { Interruptible } from "../base/interruptible";
import type { IndexedText } from "./indexed-text";
import { overhang, type PieceIndex } from "./piece-index";
import { IndexedMatches, neighbors, type PieceMatches, ScannedMatches } from "./piece-matches";

/** A nearest-neighbour search costs about as much as listing and sweeping this many matches. */
const neighborCost = 100;

/** A real pair of the normal-form texts `a` and `b`, within `1 + epsilon` of the smallest gap. */
export function* closestPair(
  document: IndexedText,
  [a, b]: [string, string],
  matching: Matching,
  epsilon: number,
): Interruptible<DistanceAnswer | null> {
  const { text } = document;
  if (a.length + b.length <= overhang) {
    const caseless = pairQuery(foldCase(a), foldCase(b), { ...matching, caseSensitive: false });
    const pair = yield* new PairSearch(document, caseless).run(epsilon);
    if (!pair) return null;
    // Matching case only removes pairs, so one that happens to match keeps its bound.
    const hasCase = ({ term, from, to }: Placed): boolean =>
      text.slice("normal", from, to) === [a, b][term];
    if (!matching.caseSensitive || pair.matches.every(hasCase)) {
      const distance = text.distance(pair.matches[0].to, pair.matches[1].from);
      return { distance, matches: matchesOf(text, pair.matches), exact: pair.exact };
    }
  }
  const found = (yield* search(document, pairQuery(a, b, matching), { limit: 1 })).at(0);
  return found?.distance ? { distance: found.distance, matches: found.matches, exact: true } : null;
}

interface Part extends Span {
  /** Unknown until a piece with no index has been scanned. */
  sides?: PieceMatches[];
  /** No gap inside the piece is smaller, unless it has been offered already. */
  bound: number;
}

class PairSearch {
  private readonly patterns: string[];
  private readonly longerLength: number;
  private readonly floor: number;
  private best?: Placed[];
  private gap = Infinity;

  constructor(
    private readonly document: IndexedText,
    private readonly query: Query,
  ) {
    this.patterns = query.terms.map(({ source }) => source);
    this.longerLength = Math.max(...this.patterns.map((pattern) => countCharacters(pattern)));
    this.floor = floorOf(query).characters;
  }

  *run(epsilon: number): Interruptible<{ matches: Placed[]; exact: boolean } | undefined> {
    const parts: Part[] = [];
    for (const { from, to, index } of this.document.blocks()) {
      if (this.gap === this.floor) break;
      parts.push(index ? this.askOracle(index, from, to) : { from, to, bound: this.floor });
    }
    for (const part of parts) {
      if (part.sides && this.gap <= (1 + epsilon) * part.bound) continue;
      if (this.gap === this.floor) break;
      part.sides ??= yield* this.scan(part);
      this.searchExactly(part.sides);
      part.bound = Infinity;
      yield;
    }
    // A closer pair across a seam would end within the overhang, where it has been seen already.
    const [a, b] = this.patterns;
    if (this.gap > this.floor && 2 * this.gap + a.length + b.length > overhang) {
      this.crossSeams(parts, 0, 1);
      this.crossSeams(parts, 1, 0);
    }
    const exact = parts.every(({ bound }) => this.gap <= bound);
    return this.best && { matches: this.best, exact };
  }

  private askOracle(index: PieceIndex, from: number, to: number): Part {
    const edges = { start: this.query.wholeWord, end: this.query.wholeWord };
    const sides = this.patterns.map(
      (pattern) => new IndexedMatches(index, from, index.ranges(pattern, edges), pattern.length),
    );
    let startBound = Infinity;
    for (const rangeA of sides[0].ranges) {
      for (const rangeB of sides[1].ranges) {
        const pair = index.closest(rangeA, rangeB);
        if (!pair) continue;
        startBound = Math.min(startBound, pair.lowerBound);
        if (pair.a <= pair.b) this.offer(0, from + pair.a, from + pair.b);
        else this.offer(1, from + pair.b, from + pair.a);
      }
    }
    return { from, to, sides, bound: Math.max(startBound - this.longerLength, this.floor) };
  }

  private *scan({ from, to }: Span): Interruptible<PieceMatches[]> {
    const reader = new TermReader(this.document, this.query.terms, this.query);
    const block = { from, to: Math.min(to + overhang, this.document.text.length) };
    yield* reader.read(block, 0);
    yield* reader.read(block, 1);
    return reader.terms.map(([list]) => new ScannedMatches(list));
  }

  private searchExactly(sides: PieceMatches[]): void {
    const rare = sides[0].count <= sides[1].count ? 0 : 1;
    const common = 1 - rare;
    const rareList = sides[rare].all();
    const commonList =
      sides[common].count > neighborCost * sides[rare].count
        ? neighbors(sides[common], this.patterns[common].length, rareList)
        : sides[common].all();
    const terms = rare === 0 ? [[rareList], [commonList]] : [[commonList], [rareList]];
    const windows = new Windows(terms, false);
    const { text } = this.document;
    const sink: WindowSink = {
      // A character takes at most two units, which spares counting most gaps.
      wants: (from, to) =>
        to - from < 2 * this.gap && text.count("characters", from, to) < this.gap,
      take: (from, to) => {
        if (!sink.wants(from, to)) return false;
        const [first] = windows.matches(from, to);
        this.offer(first.term, first.from, to);
        return this.gap === this.floor;
      },
    };
    windows.sweep(0, text.length, sink);
  }

  /** Pairs the last match of `first` before each piece with the next match of `second`. */
  private crossSeams(parts: Part[], first: number, second: number): void {
    let latest = -Infinity;
    for (const { sides = [], to } of parts) {
      if (latest >= 0) {
        const next = sides[second].next(latest + this.patterns[first].length);
        if (next < Infinity) this.offer(first, latest, next);
      }
      latest = Math.max(latest, sides[first].previous(to));
    }
  }

  /** Considers term `first` at `from`, followed by the other term at `next`. */
  private offer(first: number, from: number, next: number): void {
    const to = from + this.patterns[first].length;
    if (next < to || next - to >= 2 * this.gap) return;
    const gap = this.document.text.count("characters", to, next);
    if (gap >= this.gap) return;
    const second = 1 - first;
    this.gap = gap;
    this.best = [
      { term: first, from, to },
      { term: second, from: next, to: next + this.patterns[second].length },
    ];
  }
}
