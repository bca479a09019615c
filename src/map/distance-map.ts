/**
 * The distance map: for every two of up to 64 terms, their closest pair in a set of texts,
 * and on request how often they come within a given distance.
 *
 * Each text is read once, block by block, for all terms together. Threads can map different texts
 * and merge their cells afterwards.
 */
import type { Reach, StripSlice } from "../model/map";
import type { Finding } from "../model/results";
import { describe } from "../search/describe";
import { occurs } from "../intervals/occurrences";
import type { Matching, Term } from "../query/query";
import type { Source } from "../search/source";
import { TermReader } from "../search/term-reader";
import type { Interruptible } from "../base/interruptible";
import { BlockOracle } from "./block-oracle";
import { MeetingCounter } from "./meetings";
import { StripCounter } from "./strips";

export interface MapQuery extends Matching {
  terms: Term[];
  epsilon: number;
  within?: Reach;
}

/** What is known of two terms so far. */
export interface CellFigures {
  /** The lower number first. */
  terms: [number, number];
  gap: number;
  /** No gap between the two terms, in any text so far, is smaller. */
  bound: number;
  /** How often the terms have come `within` reach. It stays 0 if the query has none. */
  count: number;
}

/** The figures with the closest pair itself. `Origin` says which text that is from. */
export interface MapCell<Origin> extends CellFigures {
  finding: Finding;
  origin: Origin;
  /** Where the matches start; then, once the text's length is known, their strip slices. */
  places: number[];
}

/** Large, so that one oracle serves a whole book. */
const blockSize = 6 << 20;

/** The closest pair of every two terms, over any number of texts. */
export class DistanceMap<Origin> {
  /** Sparse: by the two terms' numbers. */
  private readonly table: (MapCell<Origin> | undefined)[] = [];

  constructor(private readonly query: MapQuery) {}

  get cells(): MapCell<Origin>[] {
    return this.table.filter((cell) => cell !== undefined);
  }

  /** Adds a text. Returns where each term occurs in it, if asked to. */
  *add(source: Source, origin: Origin, wantsStrips: boolean): Interruptible<StripSlice[][]> {
    const { text } = source;
    const { terms, epsilon, within } = this.query;
    const reader = new TermReader(source, terms, this.query);
    const strips = new StripCounter(text);
    const meetings = within && new MeetingCounter(text, reader.terms, within);
    const added: MapCell<Origin>[] = [];
    for (const block of source.blocks(blockSize, () => reader.spans())) {
      for (const term of terms.keys()) yield* reader.read(block, term);
      if (wantsStrips) strips.add(block, reader.terms);
      const present = [...terms.keys()].filter((term) => occurs(reader.terms[term]));
      const oracle = present.length > 1 && new BlockOracle(text, reader.terms, epsilon);
      for (const [place, a] of present.entries()) {
        for (const b of present.slice(place + 1)) {
          const pair = oracle && oracle.closest(a, b);
          if (!pair) continue;
          const { matches, gap, bound } = pair;
          const count = meetings?.count(a, b, block) ?? 0;
          if (!this.improves({ terms: [a, b], gap, bound, count })) continue;
          const places = matches.map(({ from }) => from);
          const finding = describe(text, matches, { from: matches[0].to, to: matches[1].from });
          added.push(this.put({ terms: [a, b], gap, bound, count, finding, origin, places }));
        }
        yield;
      }
      if (block.to < text.length) reader.leave(block);
    }
    for (const cell of added) cell.places = cell.places.map((offset) => strips.sliceAt(offset));
    return strips.finish();
  }

  /** Takes in the cells of a map of other texts. A tie goes to the text that `comesFirst`. */
  merge(cells: MapCell<Origin>[], comesFirst: (a: Origin, b: Origin) => boolean): void {
    for (const cell of cells) {
      const known = this.table[this.indexOf(cell.terms)];
      const winsTie = known?.gap === cell.gap && comesFirst(cell.origin, known.origin);
      if (this.improves(cell) || winsTie) this.put(cell);
    }
  }

  /** Also takes in the bound and the count, which hold whether or not the pair is kept. */
  private improves({ terms, gap, bound, count }: CellFigures): boolean {
    const known = this.table[this.indexOf(terms)];
    if (!known) return true;
    known.bound = Math.min(known.bound, bound);
    known.count += count;
    return gap < known.gap;
  }

  /** Replaces a cell's pair, once `improves` has taken in its figures. */
  private put(cell: MapCell<Origin>): MapCell<Origin> {
    const index = this.indexOf(cell.terms);
    const { bound, count } = this.table[index] ?? cell;
    return (this.table[index] = { ...cell, bound, count });
  }

  private indexOf([a, b]: [number, number]): number {
    return a * this.query.terms.length + b;
  }
}
