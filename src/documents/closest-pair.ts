/**
 * The closest pair of two literal texts in an open document: the hover's question.
 *
 * The oracle measures from start to start and lets matches overlap, while users are told the gap
 * between matches that do not. A gap is the start distance less the first match's length, so each
 * piece's oracle gives a real pair and a lower bound on every gap in that piece. Where a bound
 * leaves more room than ε allows, a walk down the suffix tree tries the few smaller gaps one by one.
 * Only if that would cost more are the piece's matches listed and swept.
 */
import type { DistanceAnswer } from "../model/results";
import { matchesOf } from "../search/describe";
import type { Placed } from "../intervals/occurrences";
import { type Matching, pairQuery, type Term } from "../query/query";
import { floorOf } from "../search/ranking";
import { search } from "../search/search";
import { TermReader } from "../search/term-reader";
import { Windows, type WindowSink } from "../intervals/windows";
import { countCharacters } from "../text/characters";
import { foldCase, searchForm } from "../text/fold";
import type { Span } from "../model/coordinates";
import type { Interruptible } from "../base/interruptible";
import type { IndexedText, PieceBlock } from "./indexed-text";
import { overhang, type PieceIndex } from "./piece-index";
import { IndexedMatches, neighbors, type PieceMatches, ScannedMatches } from "./piece-matches";

/** A nearest-neighbour search costs about as much as listing and sweeping this many matches. */
const neighborCost = 100;
/** So does a step down the suffix tree, for this many. */
const stepCost = 60;
/** Past this gap, nearly every match is followed by a text of its own, and a walk cannot pay. */
const longestWalk = 16;

/** A real pair of the literal texts `a` and `b`, within `1 + epsilon` of the smallest gap. */
export function* closestPair(
  document: IndexedText,
  literals: [a: string, b: string],
  matching: Matching,
  epsilon: number,
): Interruptible<DistanceAnswer | null> {
  const { text } = document;
  const [a, b] = literals.map((literal) => searchForm(literal, matching));
  if (a === "" || b === "") return null;
  // The index holds the text with its accents, and without what only a raw search can see.
  if (a.length + b.length <= overhang && !matching.raw && !matching.ignoreAccents) {
    const caseless = { ...matching, caseSensitive: false };
    const pair = yield* new PairSearch(
      document,
      [foldCase(a), foldCase(b)],
      caseless,
      epsilon,
    ).run();
    if (!pair) return null;
    // The index knows nothing of these two rules. They only remove pairs, so one that obeys them
    // keeps its bound.
    const isMatch = ({ term, from, to }: Placed): boolean =>
      !text.isBeforeMark(to) &&
      (!matching.caseSensitive || text.slice("straight", from, to) === [a, b][term]);
    if (pair.matches.every(isMatch)) {
      const distance = text.distance(pair.matches[0].to, pair.matches[1].from);
      return { distance, matches: matchesOf(text, pair.matches), exact: pair.exact };
    }
  }
  const query = pairQuery(a, b, matching);
  const found = (yield* search(document.sourceFor(matching), query, { limit: 1 })).at(0);
  return found?.distance ? { distance: found.distance, matches: found.matches, exact: true } : null;
}

/** A piece of the document, and what the search has learnt of it. */
interface Part extends Span {
  indexed?: { index: PieceIndex; sides: IndexedMatches[] };
  /** Each term's matches. They are unknown until a piece with no index has been scanned. */
  sides?: PieceMatches[];
  /** For each term: no gap that follows it in the piece is smaller, unless it has been offered. */
  bounds: number[];
}

class PairSearch {
  private readonly terms: Term[];
  /** No gap anywhere can be smaller. */
  private readonly floor: number;
  private best?: Placed[];
  private gap = Infinity;

  constructor(
    private readonly document: IndexedText,
    private readonly patterns: [string, string],
    private readonly matching: Matching,
    private readonly epsilon: number,
  ) {
    const query = pairQuery(...patterns, matching);
    this.terms = query.terms;
    this.floor = floorOf(query).characters;
  }

  *run(): Interruptible<{ matches: Placed[]; exact: boolean } | undefined> {
    const parts: Part[] = [];
    for (const block of this.document.blocks()) {
      const part = this.partOf(block);
      parts.push(part);
      // Frequent substrings mostly touch, or stand one space apart. Once it is known where they do
      // not touch, the first pair with a gap of 1 ends the search.
      if (this.floor === 0) this.walk(part, 1);
      else this.askOracle(part);
      if (this.best && this.gap === this.floor) return { matches: this.best, exact: true };
    }
    if (this.floor === 0) for (const part of parts) this.askOracle(part);
    for (const part of parts) {
      if (this.gap === this.floor) break;
      if (this.gap <= longestWalk) this.walk(part, this.gap);
      if (part.sides && this.isSettled(Math.min(...part.bounds))) continue;
      part.sides ??= yield* this.scan(part);
      this.searchExactly(part.sides);
      part.bounds = [Infinity, Infinity];
      yield;
    }
    // A closer pair across a seam would end within the overhang, where it has been seen already.
    const [a, b] = this.patterns;
    if (this.gap > this.floor && 2 * this.gap + a.length + b.length > overhang) {
      this.crossSeams(parts, 0, 1);
      this.crossSeams(parts, 1, 0);
    }
    const exact = parts.every(({ bounds }) => this.gap <= Math.min(...bounds));
    return this.best && { matches: this.best, exact };
  }

  private partOf({ from, to, index }: PieceBlock): Part {
    const bounds = [this.floor, this.floor];
    if (!index) return { from, to, bounds };
    const edges = { start: this.matching.wholeWord, end: this.matching.wholeWord };
    const sides = this.patterns.map(
      (text) => new IndexedMatches(index, from, index.patternOf(text, edges), text.length),
    );
    if (sides[0].count === 0 || sides[1].count === 0) bounds.fill(Infinity);
    return { from, to, indexed: { index, sides }, sides, bounds };
  }

  /** Whether the best pair so far is within ε of any gap that `bound` allows. */
  private isSettled(bound: number): boolean {
    return this.gap <= (1 + this.epsilon) * bound;
  }

  private askOracle(part: Part): void {
    const { from, indexed, bounds } = part;
    if (!indexed || this.gap <= Math.min(...bounds)) return;
    const { index, sides } = indexed;
    let startBound = Infinity;
    for (const rangeA of sides[0].pattern.ranges) {
      for (const rangeB of sides[1].pattern.ranges) {
        const pair = index.closest(rangeA, rangeB);
        if (!pair) continue;
        startBound = Math.min(startBound, pair.lowerBound);
        if (pair.a <= pair.b) this.offer(0, from + pair.a, from + pair.b);
        else this.offer(1, from + pair.b, from + pair.a);
      }
    }
    for (let first = 0; first < 2; first++) {
      bounds[first] = Math.max(bounds[first], startBound - countCharacters(this.patterns[first]));
    }
    // The oracle's matches may have overlapped, as `he` does in `the`, and so have made no pair.
    const mayOverlap = this.patterns.some(({ length }) => startBound < length);
    if (mayOverlap) this.walk(part, Math.min(this.gap, longestWalk));
  }

  /** Tries the gaps below `limit`, in whichever order of the two terms is not settled yet. */
  private walk({ from, indexed, bounds }: Part, limit: number): void {
    for (let first = 0; indexed && first < 2; first++) {
      if (this.isSettled(bounds[first])) continue;
      const { index, sides } = indexed;
      const [earlier, later] = [sides[first].pattern, sides[1 - first].pattern];
      const steps = sweepCost(sides) / stepCost;
      const { bound, starts } = index.walk(earlier, later, limit, steps);
      if (starts) this.offer(first, from + starts[0], from + starts[1]);
      bounds[first] = Math.max(bounds[first], bound);
    }
  }

  private *scan({ from, to }: Span): Interruptible<PieceMatches[]> {
    const reader = new TermReader(this.document, this.terms, this.matching);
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

/** What `searchExactly` would cost, in matches listed and swept. */
function sweepCost([a, b]: PieceMatches[]): number {
  return Math.min(a.count + b.count, neighborCost * Math.min(a.count, b.count));
}
