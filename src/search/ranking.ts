/**
 * The order of results, and the best rank that a query allows.
 *
 * Under `NEAR/5`, a gap of 2 words and 14 characters has the rank `{ primary: 2, characters: 14 }`.
 * Smaller is better. Bounds from an index are ranks too, so that they compare with real results.
 */
import { bisect } from "../base/bisect";
import type { Distance, Unit } from "../model/results";
import { countCharacters, joinsAt, joinsBefore } from "../text/characters";
import { searchForm } from "../text/fold";
import type { Alternative, Query } from "../query/query";

/** What results are ordered by: the distance in the query's unit, then in characters. */
export interface Rank {
  /** The distance in the query's unit. */
  primary: number;
  characters: number;
}

/** How many results a search gives, unless it is told otherwise. */
export const defaultLimit = 100;

/** Every result ranks better than this. */
export const unbounded: Rank = { primary: Infinity, characters: Infinity };

export function compareRanks(a: Rank, b: Rank): number {
  return a.primary === b.primary ? a.characters - b.characters : a.primary - b.primary;
}

/** Results with no distance all rank alike. */
export function rankOf(distance: Distance | null, unit: Unit): Rank {
  return { primary: distance?.[unit] ?? 0, characters: distance?.characters ?? 0 };
}

/** The best rank that any text could give. A search that has enough such results can stop. */
export function floorOf(query: Query): Rank {
  const { wholeWord, root, unit } = query;
  if (root.kind !== "near") return rankOf(null, unit);
  // Of a group, as of a regular expression, it is only known that its match is not empty.
  const anything: Alternative[] = [{ kind: "regex", text: "." }];
  const terms = root.operands.map((operand) => ({
    alternatives: (operand.kind === "term" ? query.terms[operand.term].alternatives : anything).map(
      ({ kind, text }) => ({ kind, text: searchForm(text, query) }),
    ),
  }));
  const endsAtWordEdges = ({ kind, text }: Alternative): boolean =>
    kind !== "regex" &&
    (wholeWord || kind === "prefix") &&
    joinsAt(text, 0) &&
    joinsBefore(text, text.length);
  const areWords = terms.every(({ alternatives }) => alternatives.every(endsAtWordEdges));
  // The two longest terms could be the outer ones; the others lie in the gap.
  const inner = terms
    .map(({ alternatives }) => Math.min(...alternatives.map(shortestMatch)))
    .sort((a, b) => b - a)
    .slice(2);
  const separators = areWords ? terms.length - 1 : 0;
  const characters = inner.reduce((sum, length) => sum + length, separators);
  return rankOf({ characters, words: areWords ? inner.length : 0, lines: 0 }, unit);
}

/** The fewest characters that a match can have. */
function shortestMatch({ kind, text }: Alternative): number {
  switch (kind) {
    case "literal":
    case "prefix":
      return countCharacters(text);
    case "phrase":
      return countCharacters(text.replace(/\s+/g, " "));
    case "regex":
      return 1;
  }
}

/** Keeps the first `limit` items in an order. It sorts only when it holds twice as many. */
export class Best<Item> {
  private readonly items: Item[] = [];
  /** What a newcomer has to beat, as of the last sorting. Undefined while there is room. */
  last?: Item;

  constructor(
    private readonly limit: number,
    private readonly compare: (a: Item, b: Item) => number,
  ) {}

  add(item: Item): void {
    if (this.items.push(item) >= (this.last ? 2 : 1) * this.limit) this.sorted();
  }

  /** Leaves `last` up to date. One item, as each file of a search gives, is put in its place. */
  addAll(items: Item[]): void {
    const isSorted = this.last !== undefined && this.items.length === this.limit;
    if (isSorted && items.length === 1) {
      const place = bisect(this.limit, (at) => this.compare(this.items[at], items[0]) <= 0);
      this.items.splice(place, 0, items[0]);
      this.items.pop();
      this.last = this.items[this.limit - 1];
      return;
    }
    for (const item of items) this.add(item);
    if (this.last) this.sorted();
  }

  sorted(): Item[] {
    this.items.sort(this.compare).splice(this.limit);
    this.last = this.items.at(this.limit - 1);
    return this.items;
  }
}
