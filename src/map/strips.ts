/**
 * The strips under the map, which show where in a text each term occurs. The text is cut into equal
 * slices, and a strip holds the number of a term's matches in each.
 */
import { type StripSlice, stripSlices } from "../model/map";
import { earliestStart, type TermOccurrences } from "../intervals/occurrences";
import type { PagedText } from "../text/paged-text";
import type { Offset, Span } from "../model/coordinates";

/** Where each term occurs in one text, in equal slices. */
export class StripCounter {
  /** The text's length is not known until its end, so early blocks are counted in finer slices. */
  private readonly tallies: (Omit<StripSlice, "slice"> & { offset: number })[][] = [];

  constructor(private readonly text: PagedText) {}

  add(block: Span, terms: TermOccurrences[]): void {
    const { text } = this;
    for (const [term, lists] of terms.entries()) {
      const tallies = (this.tallies[term] ??= []);
      for (let from = block.from; (from = earliestStart(lists, from)) < block.to;) {
        const to = Math.ceil(((this.sliceAt(from) + 1) * text.length) / stripSlices);
        let count = 0;
        for (const list of lists) count += list.startedBefore(to) - list.startedBefore(from);
        tallies.push({ offset: from, count, first: text.positionAt(from) });
        from = to;
      }
    }
  }

  sliceAt(offset: Offset): number {
    return Math.floor((offset * stripSlices) / this.text.length);
  }

  finish(): StripSlice[][] {
    return this.tallies.map((tallies) => {
      const strip: StripSlice[] = [];
      for (const { offset, count, first } of tallies) {
        const slice = this.sliceAt(offset);
        const last = strip.at(-1);
        if (last?.slice === slice) last.count += count;
        else strip.push({ slice, count, first });
      }
      return strip;
    });
  }
}
