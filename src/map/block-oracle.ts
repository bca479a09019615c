/**
 * The closest pair of every two terms in one block of text, from one build of the paper's oracle.
 */
import { ColorDistanceOracle } from "../oracle/color-distance-oracle";
import { earliestStart, latest, type Placed, type TermOccurrences } from "../intervals/occurrences";
import { Windows } from "../intervals/windows";
import { countAtMost } from "../base/bisect";
import type { PagedText } from "../text/paged-text";

export interface TermPair {
  /** In text order. */
  matches: Placed[];
  gap: number;
  /** No gap between the two terms is smaller. */
  bound: number;
}

/** A match list's starts and ends, in characters from the first match of any term. */
type Edges = [Float64Array, Float64Array];

/**
 * One colour distance oracle over some terms' matches, with the terms as colours.
 *
 * Both ends of a match are points. The closest points of two colours are then no farther apart than
 * their smallest gap, and they are that gap's ends unless their matches overlap. So the oracle's
 * bound carries over to gaps, and only terms that overlap need a search of their own.
 */
export class BlockOracle {
  private readonly oracle: ColorDistanceOracle;
  private readonly edges: Edges[][];

  constructor(
    private readonly text: PagedText,
    private readonly terms: TermOccurrences[],
    private readonly epsilon: number,
  ) {
    // A stream has forgotten the text before its matches, so all counts begin at the first of them.
    const first = Math.min(...terms.map((lists) => earliestStart(lists, 0)));
    const last = Math.max(...terms.map((lists) => latest(lists, "ends", text.length)));
    const isPlain = text.count("characters", first, last) === last - first;
    const inCharacters = (offsets: Float64Array, length: number): Float64Array => {
      const points = new Float64Array(length);
      for (let index = 0, passed = first, characters = 0; index < length; index++) {
        const offset = offsets[index];
        characters += isPlain ? offset - passed : text.count("characters", passed, offset);
        points[index] = characters;
        passed = offset;
      }
      return points;
    };
    this.edges = terms.map((lists) =>
      lists.map(({ starts, ends, length }): Edges => [
        inCharacters(starts, length),
        inCharacters(ends, length),
      ]),
    );

    const total = this.edges.flat(2).reduce((sum, points) => sum + points.length, 0);
    const positions = new Float64Array(total);
    const colors = new Uint8Array(total);
    let filled = 0;
    for (const [term, lists] of this.edges.entries()) {
      for (const points of lists.flat()) {
        positions.set(points, filled);
        colors.fill(term, filled, (filled += points.length));
      }
    }
    this.oracle = new ColorDistanceOracle({ positions, colors }, { epsilon });
  }

  closest(a: number, b: number): TermPair | undefined {
    const points = this.oracle.closest(a, b);
    if (!points) return undefined;
    const pair = this.matchAt(a, points.a, points.a <= points.b);
    const other = this.matchAt(b, points.b, points.a > points.b);
    const matches = pair.from <= other.from ? [pair, other] : [other, pair];
    if (matches[0].to > matches[1].from) return this.searchExactly(a, b);
    const bound = points.distance / (this.oracle.isExact(a, b) ? 1 : 1 + this.epsilon);
    return {
      matches,
      gap: this.gapOf(matches[0].to, matches[1].from),
      bound: Math.floor(bound),
    };
  }

  /** A match that has the point as an edge: its end, if there is one and `prefersEnd`. */
  private matchAt(term: number, point: number, prefersEnd: boolean): Placed {
    for (const edge of prefersEnd ? [1, 0] : [0, 1]) {
      for (const [alternative, { starts, ends }] of this.terms[term].entries()) {
        const points = this.edges[term][alternative][edge];
        const index = countAtMost(points, point) - 1;
        if (points[index] === point) return { term, from: starts[index], to: ends[index] };
      }
    }
    throw new Error(`Term ${term} has no match at ${point}.`);
  }

  private searchExactly(a: number, b: number): TermPair | undefined {
    const windows = new Windows([this.terms[a], this.terms[b]], false);
    let best = { from: 0, to: 0, gap: Infinity };
    windows.sweep(0, this.text.length, {
      wants: () => true,
      take: (from, to) => {
        const gap = this.gapOf(from, to);
        if (gap < best.gap) best = { from, to, gap };
        return gap === 0;
      },
    });
    if (best.gap === Infinity) return undefined;
    const matches = windows
      .matches(best.from, best.to)
      .map((match) => ({ ...match, term: [a, b][match.term] }));
    return { matches, gap: best.gap, bound: best.gap };
  }

  private gapOf(from: number, to: number): number {
    return this.text.count("characters", from, to);
  }
}
