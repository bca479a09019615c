/**
 * A string with some stretches replaced, which can translate offsets between before and after.
 *
 *     const spelled = new Rewritten("ﬁx", [{ from: 0, to: 1, text: "fi" }]);
 *     spelled.text; // "fix"
 *     spelled.before(2, "start"); // 1, where the x was
 */
import { countAtMost } from "../base/bisect";

/** Which end of a stretch an offset is. It decides what happens where two forms do not line up. */
export type Side = "start" | "end";

/** Puts `text` in the place of `[from, to)`. */
export interface Replacement {
  from: number;
  to: number;
  text: string;
}

/** Where the replacements that change a length lie in one of the two strings. */
interface Shifts {
  starts: number[];
  ends: number[];
}

export class Rewritten {
  readonly text: string;
  private readonly old: Shifts = { starts: [], ends: [] };
  private readonly new: Shifts = { starts: [], ends: [] };

  /** The replacements ascend, and do not overlap. */
  constructor(source: string, replacements: Iterable<Replacement>) {
    let result = "";
    let copied = 0;
    for (const { from, to, text } of replacements) {
      result += source.slice(copied, from) + text;
      copied = to;
      if (text.length === to - from) continue;
      this.old.starts.push(from);
      this.old.ends.push(to);
      this.new.starts.push(result.length - text.length);
      this.new.ends.push(result.length);
    }
    this.text = result + source.slice(copied);
  }

  /** Replaces every match of a global pattern. */
  static replacing(source: string, pattern: RegExp, replace: (match: string) => string): Rewritten {
    const replacements = Array.from(source.matchAll(pattern), ({ 0: match, index }) => ({
      from: index,
      to: index + match.length,
      text: replace(match),
    }));
    return new Rewritten(source, replacements);
  }

  /**
   * Where an offset of `text` was. A stretch takes in the whole of a replacement that it reaches
   * into, and leaves out what was deleted just outside it.
   */
  before(offset: number, side: Side): number {
    return translate(offset, side, this.new, this.old);
  }

  /** Where an offset of the old string is in `text`. */
  after(offset: number): number {
    return translate(offset, "start", this.old, this.new);
  }
}

function translate(offset: number, side: Side, from: Shifts, to: Shifts): number {
  const last = countAtMost(from.starts, side === "start" ? offset : offset - 1) - 1;
  if (last < 0) return offset;
  if (offset >= from.ends[last]) return to.ends[last] + offset - from.ends[last];
  return side === "start" ? to.starts[last] : to.ends[last];
}
