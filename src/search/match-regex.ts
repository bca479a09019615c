/**
 * The matcher for a regular expression.
 *
 * Running one is many times slower than finding a literal. So where a block can list the places of
 * a literal that every match holds, the expression runs only on the lines round those: for
 * `/timeout after \d+/`, on the lines that have `timeout after `.
 */
import type { Interruptible } from "../base/interruptible";
import { Recent } from "../base/recent";
import type { Occurrences } from "../intervals/occurrences";
import type { Offset, Span } from "../model/coordinates";
import type { Switches } from "../model/options";
import type { Alternative } from "../query/query";
import { type CompiledRegex, compileRegex } from "../query/regex";
import { lineBreaksOf, literalsOf, mostStepsOf } from "../query/regex-bounds";
import { isInsideWord, isLowSurrogate, isMarkAt } from "../text/characters";
import { foldCase, searchForm, straighten } from "../text/fold";
import type { PagedText } from "../text/paged-text";
import { Haystack } from "./match-haystack";
import { keyOf, type Matcher, placeCost } from "./matcher";
import type { Block, Source } from "./source";

/** Each literal that leads the search costs a pass over the block. */
const mostLeads = 12;

interface Plan {
  regex: CompiledRegex;
  /** Every match holds one of these, in their search form. Empty if none are known. */
  leads: string[];
  lineBreaks: number;
  mostSteps: (length: number) => number;
}

/** Hears the most steps that a run of an expression can take, and may throw to prevent it. */
export type RegexGuard = (steps: number) => void;

const plans = new Recent<Plan>();

function planOf(source: string, switches: Switches): Plan {
  const regex = compileRegex(source, switches);
  const leads = literalsOf(source)
    .map((texts) => [...new Set(texts.map((text) => searchForm(text, switches)))])
    .find((texts) => texts.length <= mostLeads && !texts.includes(""));
  return {
    regex,
    leads: leads ?? [],
    lineBreaks: lineBreaksOf(source),
    mostSteps: mostStepsOf(source),
  };
}

export class RegexMatcher implements Matcher {
  /** It makes its own haystacks. */
  readonly reach = 0;
  private readonly plan: Plan;
  /** The end of the last match, which may lie in the next block. */
  private resumeAt: Offset = 0;

  constructor(
    private readonly source: Source,
    alternative: Alternative,
    private readonly switches: Switches,
    private readonly guard?: RegexGuard,
  ) {
    this.plan = plans.get(keyOf(alternative, switches), () => planOf(alternative.text, switches));
  }

  *find(block: Block, _: unknown, found: Occurrences): Interruptible<void> {
    for (const stretch of this.stretchesOf(block)) yield* this.run(block, stretch, found);
    yield;
  }

  /** Disjoint stretches that hold every match that starts in the block, and all that it looks at. */
  private stretchesOf(block: Block): Span[] {
    const { text, context } = this.source;
    const { lineBreaks } = this.plan;
    const places = this.placesOfLeads(block);
    const isLast = block.to === text.length;
    if (isLast && places?.length === 0) return [];
    const readable = {
      from: Math.max(block.from - context, 0),
      to: Math.min(block.to + context, text.length),
    };
    if (lineBreaks === Infinity) return [readable];
    const lines = new Lines(text, readable);
    if (!places || places.length * placeCost > block.to - block.from + placeCost) {
      return [{ from: lines.above(block.from, lineBreaks), to: lines.below(block.to, lineBreaks) }];
    }
    // A match may start in this block and have its literal in the next.
    return lines.around(isLast ? places : [...places, block.to], lineBreaks);
  }

  /** Ascending; undefined if the block cannot list them. */
  private placesOfLeads(block: Block): Offset[] | undefined {
    const { leads } = this.plan;
    if (leads.length === 0) return undefined;
    if (this.switches.ignoreAccents && !block.index?.isAscii?.()) return undefined;
    const places: Offset[] = [];
    for (const lead of leads) {
      const starts = block.index?.startsOf(foldCase(lead), { start: false, end: false });
      if (!starts) return undefined;
      for (const start of starts) places.push(block.from + start);
    }
    return leads.length > 1 ? places.sort((a, b) => a - b) : places;
  }

  private *run(block: Block, stretch: Span, found: Occurrences): Interruptible<void> {
    this.guard?.(this.plan.mostSteps(stretch.to - stretch.from));
    const { wholeWord, ignoreAccents, raw } = this.switches;
    const caseSensitive = !this.plan.regex.ignoresCase;
    const haystack = Haystack.forRegex(this.source.text, stretch, { caseSensitive, ignoreAccents });
    const { text } = haystack;
    const regex = this.plan.regex.fitFor(text);
    const words = wholeWord && !raw ? straighten(text) : text;
    const stop = haystack.indexAt(block.to);
    let next = haystack.indexAt(Math.max(block.from, stretch.from, this.resumeAt));
    while (next < stop) {
      regex.lastIndex = next;
      const match = regex.exec(text);
      if (!match || match.index >= stop) break;
      const { index } = match;
      const end = (next = regex.lastIndex);
      this.resumeAt = haystack.offsetAt(end);
      const splitsWord = wholeWord && (isInsideWord(words, index) || isInsideWord(words, end));
      if (end === index) next += isLowSurrogate(text.charCodeAt(end + 1)) ? 2 : 1;
      else if (!splitsWord && !isMarkAt(text, end))
        found.push(haystack.offsetAt(index), this.resumeAt);
      yield;
    }
  }
}

/** Finds the ends of lines near an offset, reading little, and nothing outside `readable`. */
class Lines {
  constructor(
    private readonly text: PagedText,
    private readonly readable: Span,
  ) {}

  /** The lines of ascending places, and those within `breaks` line breaks, joined where they meet. */
  around(places: Offset[], breaks: number): Span[] {
    const stretches: Span[] = [];
    let lineEnd = -1;
    for (const place of places) {
      if (place < lineEnd) continue;
      lineEnd = this.below(place, 0);
      const from = this.above(place, breaks);
      const to = breaks === 0 ? lineEnd : this.below(place, breaks);
      const last = stretches.at(-1);
      if (last && from <= last.to) last.to = to;
      else stretches.push({ from, to });
    }
    return stretches;
  }

  /** The start of the line that lies `breaks` runs of white space with a line end above `offset`. */
  above(offset: Offset, breaks: number): Offset {
    for (let size = 128; ; size *= 4) {
      const from = Math.max(offset - size, this.readable.from);
      const before = this.text.slice("normal", from, offset);
      let at = before.lastIndexOf("\n");
      for (let left = breaks; left > 0 && at >= 0; left--) {
        at = before.slice(0, at).trimEnd().lastIndexOf("\n");
      }
      if (at >= 0 || from === this.readable.from) return from + at + 1;
    }
  }

  /** The end, after its line end, of the line that lies as far below `offset`. */
  below(offset: Offset, breaks: number): Offset {
    for (let size = 128; ; size *= 4) {
      const to = Math.min(offset + size, this.readable.to);
      const after = this.text.slice("normal", offset, to);
      let at = after.indexOf("\n");
      for (let left = breaks; left > 0 && at >= 0; left--) {
        at = after.indexOf("\n", after.length - after.slice(at).trimStart().length);
      }
      if (at >= 0) return offset + at + 1;
      if (to === this.readable.to) return to;
    }
  }
}
