/**
 * Merges the results of many files into the best few.
 *
 * Once enough results are held, the worst of them is a cutoff. A file whose best possible rank does
 * not beat it need not be read, and a search in a file can pass over every window that does not.
 */
import type { Finding, Unit } from "../model/results";
import { Best, compareRanks, type Rank, rankOf } from "./ranking";

/** A place in the order of results: a rank, then the name of a file. */
export interface SortKey extends Rank {
  name: string;
}

/** A finding in a named file. It keeps this shape from the worker to the front. */
export interface Hit extends SortKey {
  finding: Finding;
}

export function compareSortKeys(a: SortKey, b: SortKey): number {
  return compareRanks(a, b) || (a.name < b.name ? -1 : Number(a.name > b.name));
}

export function hitOf(name: string, finding: Finding, unit: Unit): Hit {
  return { name, finding, ...rankOf(finding.distance, unit) };
}

/** The best items of many files. The sort is stable, so one file's items keep their order. */
export class TopResults<Item extends SortKey = Hit> {
  private readonly best: Best<Item>;

  /** `cutoff` is what an item has to beat, because of items that are kept elsewhere. */
  constructor(
    limit: number,
    public cutoff?: SortKey,
  ) {
    this.best = new Best<Item>(limit, compareSortKeys);
  }

  add(items: Item[]): void {
    if (items.length === 0) return;
    this.best.addAll(items);
    const { last } = this.best;
    if (!last || !this.admits(last)) return;
    this.cutoff = { name: last.name, primary: last.primary, characters: last.characters };
  }

  /** Whether an item with this key could still be among the best. */
  admits(key: SortKey): boolean {
    return !this.cutoff || compareSortKeys(key, this.cutoff) < 0;
  }

  /** The rank that a result in this file has to beat. An earlier name wins a tie. */
  toBeatIn(name: string): Rank | undefined {
    const { cutoff } = this;
    if (!cutoff) return undefined;
    return { primary: cutoff.primary, characters: cutoff.characters + Number(name < cutoff.name) };
  }

  sorted(): Item[] {
    return this.best.sorted();
  }
}

/** A finding as the documented JSON has it. */
export function withoutHighlights(finding: Finding): Finding {
  const documented = { ...finding };
  delete documented.highlights;
  return documented;
}
