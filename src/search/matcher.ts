/**
 * Matchers find where one alternative of a term occurs. This module has what they share, and the
 * matcher for literals, prefixes and phrases. `match-regex.ts` has the other.
 */
import type { Interruptible } from "../base/interruptible";
import { Recent } from "../base/recent";
import type { Occurrences } from "../intervals/occurrences";
import type { Offset } from "../model/coordinates";
import type { Switches } from "../model/options";
import type { Alternative } from "../query/query";
import { type Edges, endOfWord, isInsideWord, isMarkAt } from "../text/characters";
import { foldCase, searchForm } from "../text/fold";
import type { PagedText } from "../text/paged-text";
import { Haystack } from "./match-haystack";
import type { Block } from "./source";

/** Finds one alternative in the blocks of one text, taken in order. */
export interface Matcher {
  /** How much of the shared haystack it would read after a block's end. */
  readonly reach: number;
  /** `haystack` is costly, and not called if the block's index is enough. */
  find(block: Block, haystack: () => Haystack, found: Occurrences): Interruptible<void>;
}

/** Enough to see the character beside a match, past any accents that are ignored. */
export const oneCharacter = 32;

/** Reading the text round one place costs about as much as reading this much in one go. */
export const placeCost = 1024;
/** Nearly every phrase and word ends within this much of its head. */
const usualReach = 256;

/** A key for what is worked out once for an alternative, and then serves every file. */
export function keyOf({ kind, text }: Alternative, switches: Switches): string {
  const { caseSensitive, wholeWord, ignoreAccents, raw } = switches;
  const flags =
    (caseSensitive ? 1 : 0) | (wholeWord ? 2 : 0) | (ignoreAccents ? 4 : 0) | (raw ? 8 : 0);
  return `${flags} ${kind} ${text}`;
}

/** A literal, prefix or phrase, ready to be compared. */
interface Pattern {
  /** What every match starts with. */
  head: string;
  /** The whole of a phrase, as a sticky expression. */
  phrase?: RegExp;
  /** The phrase's second part. */
  next?: string;
  /** Sticky. It matches at the head if the text goes on far enough to decide on a match there. */
  enough?: RegExp;
  isPrefix: boolean;
  isEmpty: boolean;
  edges: Edges;
}

const patterns = new Recent<Pattern>();

function patternOf({ kind, text }: Alternative, switches: Switches): Pattern {
  const compared = searchForm(text, switches);
  const parts = kind === "phrase" ? compared.split(/\s+/) : [compared];
  const startOfRun = parts[0] === "" ? String.raw`(?<!\s)` : "";
  const { wholeWord = false } = switches;
  return {
    head: parts[0],
    phrase:
      parts.length > 1
        ? new RegExp(startOfRun + parts.map(escapeRegex).join(String.raw`\s+`), "y")
        : undefined,
    next: parts.at(1),
    enough:
      kind === "literal"
        ? undefined
        : new RegExp(String.raw`(?:\S*\s+(?=\S)){${parts.length}}`, "y"),
    isPrefix: kind === "prefix",
    isEmpty: compared === "",
    edges: { start: wholeWord || kind === "prefix", end: wholeWord },
  };
}

function escapeRegex(text: string): string {
  return text.replace(/[\\^$.*+?()[\]{}|]/g, "\\$&");
}

/** Looks for a pattern's head, by index or by `indexOf`, and then checks what must follow it. */
export class TextMatcher implements Matcher {
  readonly reach: number;
  private readonly pattern: Pattern;

  constructor(
    private readonly text: PagedText,
    alternative: Alternative,
    private readonly switches: Switches,
  ) {
    this.pattern = patterns.get(keyOf(alternative, switches), () =>
      patternOf(alternative, switches),
    );
    const { head, phrase, isPrefix } = this.pattern;
    this.reach =
      phrase || isPrefix || switches.ignoreAccents ? Infinity : head.length + oneCharacter;
  }

  *find(block: Block, haystack: () => Haystack, found: Occurrences): Interruptible<void> {
    if (!this.pattern.isEmpty && !this.lookUp(block, haystack, found)) {
      this.scan(block, haystack(), found);
    }
    yield;
  }

  /** False if the block has no index that can tell. */
  private lookUp(block: Block, haystack: () => Haystack, found: Occurrences): boolean {
    const { caseSensitive, ignoreAccents } = this.switches;
    if (!block.index || (ignoreAccents && !block.index.isAscii?.())) return false;
    const { head, phrase, isPrefix, edges } = this.pattern;
    const isLiteral = !phrase && !isPrefix;
    const starts = block.index.startsOf(foldCase(head), { ...edges, end: edges.end && isLiteral });
    if (!starts) return false;
    if (starts.length === 0) return true;
    if (
      isLiteral &&
      !caseSensitive &&
      !this.text.hasMarks(block.from, block.to + head.length + 1)
    ) {
      found.pushAll(starts, block.from, head.length);
      return true;
    }
    const isDense = (places: Int32Array): boolean =>
      places.length * placeCost > block.to - block.from;
    const heads = isDense(starts) ? this.followedByNext(starts, block) : starts;
    for (const start of heads) {
      const offset = block.from + start;
      const within = (isDense(heads) ? undefined : this.haystackAt(offset)) ?? haystack();
      const at = within.indexAt(offset);
      if (within.text.startsWith(head, at)) this.complete(within, at, found);
    }
    return true;
  }

  /** Of a phrase's heads, only the last before each place of its second part can begin a match. */
  private followedByNext(starts: Int32Array, { index }: Block): Int32Array {
    const { next } = this.pattern;
    if (!next) return starts;
    const heads = starts.slice();
    const nexts = index?.startsOf(foldCase(next), { start: false, end: false });
    if (!nexts) return heads;
    let ahead = 0;
    return heads.filter((start, place) => {
      while (ahead < nexts.length && nexts[ahead] <= start) ahead++;
      return place + 1 === heads.length || nexts[ahead] <= heads[place + 1];
    });
  }

  /** The little text round one head. Undefined if a match could run past that. */
  private haystackAt(offset: Offset): Haystack | undefined {
    const { text, pattern, switches } = this;
    const span = {
      from: Math.max(offset - oneCharacter, 0),
      to: offset + pattern.head.length + usualReach,
    };
    const haystack = Haystack.forText(text, span, switches);
    if (!pattern.enough || span.to >= text.length) return haystack;
    pattern.enough.lastIndex = haystack.indexAt(offset);
    return pattern.enough.test(haystack.text) ? haystack : undefined;
  }

  private scan(block: Block, haystack: Haystack, found: Occurrences): void {
    const { head } = this.pattern;
    const stop = haystack.indexAt(block.to);
    const searched = haystack.text.slice(0, stop + head.length);
    let at = searched.indexOf(head, haystack.indexAt(block.from));
    for (; at >= 0 && at < stop; at = searched.indexOf(head, at + 1)) {
      this.complete(haystack, at, found);
    }
  }

  /** Records the match whose head is at `at`, if there is one. */
  private complete(haystack: Haystack, at: number, found: Occurrences): void {
    const { text } = haystack;
    const { head, phrase, isPrefix, edges } = this.pattern;
    if (edges.start && isInsideWord(text, at)) return;
    let end = at + head.length;
    if (phrase) {
      phrase.lastIndex = at;
      if (!phrase.test(text)) return;
      end = phrase.lastIndex;
    } else if (isPrefix) {
      end = endOfWord(text, end);
    }
    if (isMarkAt(text, end) || (edges.end && isInsideWord(text, end))) return;
    found.push(haystack.offsetAt(at), haystack.offsetAt(end));
  }
}
