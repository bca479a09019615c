/**
 * A stretch of a text as one string, in the form that a matcher compares.
 *
 * Mostly an index into that string is an offset less the stretch's start. It is not where accents
 * are dropped or ligatures are put back, so matchers go through `offsetAt` and `indexAt`.
 */
import type { Offset, Span } from "../model/coordinates";
import type { Switches } from "../model/options";
import { traceWithoutAccents } from "../text/accents";
import type { PagedText } from "../text/paged-text";
import { Rewritten } from "../text/rewritten";

export class Haystack {
  private readonly steps: Rewritten[] = [];

  private constructor(
    public text: string,
    private readonly start: Offset,
  ) {}

  /** For literals, prefixes and phrases: the form that `searchForm` gives their text. */
  static forText(text: PagedText, { from, to }: Span, switches: Switches): Haystack {
    const form = switches.caseSensitive ? "straight" : "folded";
    return new Haystack(text.slice(form, from, to), from).withAccentsAs(switches);
  }

  /** For regular expressions, which see typography as it is written, and ignore case by themselves. */
  static forRegex(text: PagedText, { from, to }: Span, switches: Switches): Haystack {
    const normal = text.slice("normal", from, to);
    const haystack = new Haystack(
      switches.caseSensitive ? normal : normal.replaceAll("İ", "i"),
      from,
    );
    const ligatures = text.ligaturesIn(from, to);
    if (ligatures.length > 0) haystack.apply(new Rewritten(haystack.text, ligatures));
    return haystack.withAccentsAs(switches);
  }

  /** Dropped accents lie before the offset, so a match takes in those of its last letter. */
  offsetAt(index: number): Offset {
    const { steps } = this;
    for (let step = steps.length - 1; step >= 0; step--) index = steps[step].before(index, "start");
    return this.start + index;
  }

  /** The first index that stands for `offset` or a later one. */
  indexAt(offset: Offset): number {
    const index = this.steps.reduce((at, step) => step.after(at), offset - this.start);
    return index + Number(this.offsetAt(index) < offset);
  }

  private withAccentsAs({ ignoreAccents }: Switches): this {
    if (ignoreAccents) this.apply(traceWithoutAccents(this.text));
    return this;
  }

  private apply(step: Rewritten): void {
    this.steps.push(step);
    this.text = step.text;
  }
}
