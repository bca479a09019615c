/**
 * Sentences and paragraphs, found from the text round one offset.
 *
 * Nothing is segmented ahead of time, so a search pays only for the matches that could be results,
 * and a stream needs no more than the text near them. That works because a boundary is a local
 * fact: it follows a *mark* (a line end or a full stop), and a few hundred characters decide it.
 *
 * Regions tile the text. The white space between two belongs to the earlier one, so in
 * `It rained. We left.` the only boundary is at `We`.
 */
import type { Offset, Span } from "../model/coordinates";
import type { PagedText } from "../text/paged-text";
import { sentenceEndAt, sentenceMarks } from "./sentences";

export type ProseKind = "sentence" | "paragraph";

/** How far beyond the span that it is given `proseAround` may read. */
export const proseReach = 256;

/** A boundary lies at most this far after its mark. The rest of the reach is for the rules. */
const longestLead = 80;
const whiteSpace = /\s{0,64}/y;

/** Most regions are short, so the search for a boundary starts with small steps. */
const firstStep = 256;
const largestStep = 1 << 16;

interface Rules {
  /** Matches the single characters at which a region may end. */
  marks: RegExp;
  /** Where the region's own text stops, if it ends at this mark. */
  endAt(text: string, mark: number): number | undefined;
}

const rules: Record<ProseKind, Rules> = {
  paragraph: { marks: /\n(?<=\n[^\S\n]{0,160}\n)|\u2029/g, endAt: (_, mark) => mark + 1 },
  sentence: { marks: sentenceMarks, endAt: sentenceEndAt },
};

/**
 * The last boundary in `(within.from, offset]` and the first in `(offset, within.to]`. Each is
 * undefined if there is none. Whether an offset is a boundary depends on neither argument.
 */
export function proseAround(
  text: PagedText,
  kind: ProseKind,
  offset: Offset,
  within: Span,
): { from?: Offset; to?: Offset } {
  return {
    from: lastBoundary(text, rules[kind], { from: within.from, to: offset }),
    to: firstBoundary(text, rules[kind], { from: offset, to: within.to }),
  };
}

/** The first boundary in `(from, to]`. */
function firstBoundary(text: PagedText, rules: Rules, { from, to }: Span): Offset | undefined {
  let start = Math.max(from - longestLead, 0);
  for (let step = firstStep; start < to; start += step, step = Math.min(2 * step, largestStep)) {
    const passage = new Passage(text, rules, { from: start, to: Math.min(start + step, to) });
    for (const mark of passage.marks) {
      const boundary = passage.boundaryAfter(mark);
      if (boundary !== undefined && boundary > from) return boundary <= to ? boundary : undefined;
    }
  }
  return undefined;
}

/** The last boundary in `(from, to]`. */
function lastBoundary(text: PagedText, rules: Rules, { from, to }: Span): Offset | undefined {
  const start = Math.max(from - longestLead, 0);
  let end = to;
  for (let step = firstStep; end > start; end -= step, step = Math.min(2 * step, largestStep)) {
    const passage = new Passage(text, rules, { from: Math.max(end - step, start), to: end });
    for (const mark of passage.marks.reverse()) {
      const boundary = passage.boundaryAfter(mark);
      if (boundary !== undefined && boundary <= to) return boundary > from ? boundary : undefined;
    }
  }
  return undefined;
}

/** The marks in one span, with enough text on both sides to judge each of them. */
class Passage {
  /** Indexes into the passage's own string, ascending. */
  readonly marks: number[] = [];
  private readonly string: string;
  private readonly start: Offset;

  constructor(
    text: PagedText,
    private readonly rules: Rules,
    { from, to }: Span,
  ) {
    this.start = Math.max(from - (proseReach - longestLead), 0);
    this.string = text.slice("normal", this.start, to + proseReach);
    const { marks } = rules;
    marks.lastIndex = from - this.start;
    while (marks.test(this.string) && marks.lastIndex <= to - this.start) {
      this.marks.push(marks.lastIndex - 1);
    }
  }

  /** Where the next region starts, if one ends at this mark. Later marks give no earlier offsets. */
  boundaryAfter(mark: number): Offset | undefined {
    const end = this.rules.endAt(this.string, mark);
    if (end === undefined) return undefined;
    whiteSpace.lastIndex = end;
    whiteSpace.test(this.string);
    return this.start + whiteSpace.lastIndex;
  }
}
