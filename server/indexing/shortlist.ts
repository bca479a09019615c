/** Keeps the indexed files with the best bounds, so that a search need not sort them all. */
import type { Interruptible } from "../../src/base/interruptible";
import { FileBounds } from "../../src/index/file-bounds";
import type { Query } from "../../src/query/query";
import { TopResults, type SortKey } from "../../src/search/hits";
import { unbounded } from "../../src/search/ranking";
import type { LiveSegment } from "./live-segment";

/** A file, with a rank that none of its results can beat. */
export interface Candidate<File> extends SortKey {
  file: File;
}

/** The indexed files that promise most. Those left off stand behind `cutoff`. */
export class Shortlist<File extends { name: string }> {
  readonly bounds: FileBounds;
  private readonly best: TopResults<Candidate<File>>;

  constructor(query: Query, seen: boolean[], length: number, cutoff?: SortKey) {
    this.best = new TopResults(length, cutoff);
    this.bounds = new FileBounds(query, seen);
  }

  get cutoff(): SortKey | undefined {
    return this.best.cutoff;
  }

  /** `fileOf` gives the segment's files that count, by number. Throws a `DamagedSegmentError`. */
  *add(live: LiveSegment, fileOf: (number: number) => File | undefined): Interruptible<void> {
    const { best, bounds } = this;
    const toBeatIn = (from?: number, to?: number): typeof unbounded | undefined => {
      const name = live.leastNameIn(from, to);
      const isWanted = name !== undefined && best.admits({ name, ...bounds.floor });
      return isWanted ? (best.toBeatIn(name) ?? unbounded) : undefined;
    };
    const add = (found: Uint32Array): void => {
      const candidates: Candidate<File>[] = [];
      for (let at = 0; at < found.length; at += 3) {
        const file = fileOf(found[at]);
        if (!file) continue;
        const one = { name: file.name, primary: found[at + 1], characters: found[at + 2], file };
        if (best.admits(one)) candidates.push(one);
      }
      best.add(candidates);
    };
    if (toBeatIn()) yield* bounds.search(live.file.segment, { toBeatIn, add });
  }

  sorted(): Candidate<File>[] {
    return this.best.sorted();
  }
}
