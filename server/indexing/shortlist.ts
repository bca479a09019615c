/** Keeps the indexed files with the best bounds, so that a search need not sort them all. */
import { FileBounds } from "../../src/index/file-bounds";
import type { Segment } from "../../src/index/segment";
import type { Query } from "../../src/query/query";
import { TopResults, type SortKey } from "../../src/search/hits";

/** A file, with a rank that none of its results can beat. */
export interface Candidate<File> extends SortKey {
  file: File;
}

/** The indexed files that promise most. Those left off stand behind `cutoff`. */
export class Shortlist<File extends { name: string }> {
  private readonly best: TopResults<Candidate<File>>;
  private readonly bounds: FileBounds;

  constructor(query: Query, seen: boolean[], length: number, cutoff?: SortKey) {
    this.best = new TopResults(length, cutoff);
    this.bounds = new FileBounds(query, seen);
  }

  get cutoff(): SortKey | undefined {
    return this.best.cutoff;
  }

  /** `fileOf` gives the segment's files that count, by number. None has a name before `firstName`. */
  add(segment: Segment, firstName: string, fileOf: (file: number) => File | undefined): void {
    const { best } = this;
    if (!best.admits({ name: firstName, ...this.bounds.floor })) return;
    const bounds = this.bounds.boundsIn(segment, best.toBeatIn(firstName));
    const candidates: Candidate<File>[] = [];
    for (const { file: number, primary, characters } of bounds) {
      const file = fileOf(number);
      if (file) candidates.push({ name: file.name, primary, characters, file });
    }
    best.add(candidates.filter((candidate) => best.admits(candidate)));
  }

  sorted(): Candidate<File>[] {
    return this.best.sorted();
  }
}
