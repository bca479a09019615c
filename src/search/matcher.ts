/**
 * Matchers find where one alternative of a term occurs: a literal, a prefix, a phrase or a regular
 * expression. Each asks the block's index first, if it has one, and reads the text otherwise.
 */
import { type Edges, endOfWord, isInsideWord, isLowSurrogate } from "../text/characters";
import { foldCase } from "../text/fold";
import type { Interruptible } from "../base/interruptible";
import type { Occurrences } from "../intervals/occurrences";
import type { Alternative, Matching } from "../query/query";
import type { Block } from "./source";

/** The text around a block, folded unless case matters. `text[0]` is at `offset`. */
export interface Haystack {
  text: string;
  offset: number;
}

/** Finds one alternative in the blocks of one text, taken in order. */
export interface Matcher {
  /** How much text it would read before a block's start and after its end. */
  readonly context: { before: number; after: number };
  /** `haystack` is costly, and not called if the block's index is enough. */
  find(block: Block, haystack: () => Haystack, found: Occurrences): Interruptible<void>;
}

export function createMatcher(alternative: Alternative, matching: Matching): Matcher {
  return alternative.kind === "regex"
    ? new RegexMatcher(alternative.text, matching)
    : new TextMatcher(alternative, matching);
}

/** Enough to see the character beside a match. */
const oneCharacter = 2;

/** Looks for a literal head, by index or by `indexOf`, and then checks what must follow it. */
class TextMatcher implements Matcher {
  readonly context: Matcher["context"];
  private readonly head: string;
  private readonly phrase?: RegExp;

  constructor(
    private readonly alternative: Alternative,
    private readonly matching: Matching,
  ) {
    const { kind } = alternative;
    const text = matching.caseSensitive ? alternative.text : foldCase(alternative.text);
    const parts = kind === "phrase" ? text.split(/\s+/) : [text];
    this.head = parts[0];
    if (kind === "phrase") {
      const startOfRun = this.head === "" ? String.raw`(?<!\s)` : "";
      this.phrase = new RegExp(startOfRun + parts.map(escapeRegex).join(String.raw`\s+`), "y");
    }
    const after = kind === "literal" ? text.length + oneCharacter : Infinity;
    this.context = { before: oneCharacter, after };
  }

  *find(block: Block, haystack: () => Haystack, found: Occurrences): Interruptible<void> {
    const { head } = this;
    const { kind } = this.alternative;
    const { caseSensitive, wholeWord } = this.matching;
    const edges: Edges = {
      start: wholeWord || kind === "prefix",
      end: wholeWord && kind === "literal",
    };
    const starts = block.index?.startsOf(foldCase(head), edges);
    if (!starts) {
      this.scan(block, haystack(), found);
    } else if (kind === "literal" && !caseSensitive) {
      found.pushAll(starts, block.from, head.length);
    } else if (starts.length > 0) {
      const { text, offset } = haystack();
      for (const start of starts) {
        const at = block.from + start - offset;
        if (text.startsWith(head, at)) this.complete(text, offset, at, found);
      }
    }
    yield;
  }

  private scan(block: Block, { text, offset }: Haystack, found: Occurrences): void {
    const { head } = this;
    const stop = block.to - offset;
    const searched = text.slice(0, stop + head.length);
    let at = searched.indexOf(head, block.from - offset);
    for (; at >= 0 && at < stop; at = searched.indexOf(head, at + 1)) {
      this.complete(text, offset, at, found);
    }
  }

  /** Records the match whose head is at `at`, if there is one. */
  private complete(text: string, offset: number, at: number, found: Occurrences): void {
    const { phrase } = this;
    const { wholeWord } = this.matching;
    const isPrefix = this.alternative.kind === "prefix";
    if ((wholeWord || isPrefix) && isInsideWord(text, at)) return;
    let end = at + this.head.length;
    if (isPrefix) {
      end = endOfWord(text, end);
    } else if (phrase) {
      phrase.lastIndex = at;
      if (!phrase.test(text)) return;
      end = phrase.lastIndex;
    }
    if (!wholeWord || !isInsideWord(text, end)) found.push(offset + at, offset + end);
  }
}

class RegexMatcher implements Matcher {
  readonly context = { before: Infinity, after: Infinity };
  private readonly regex: RegExp;
  /** The end of the last match, which may lie in the next block. */
  private resumeAt = 0;

  constructor(
    source: string,
    private readonly matching: Matching,
  ) {
    this.regex = matching.caseSensitive
      ? new RegExp(source, "gum")
      : new RegExp(source.replaceAll("İ", "i"), "gumi");
  }

  *find(block: Block, haystack: () => Haystack, found: Occurrences): Interruptible<void> {
    const { regex } = this;
    const { text, offset } = haystack();
    regex.lastIndex = Math.max(block.from, this.resumeAt) - offset;
    for (let match; (match = regex.exec(text)) && match.index < block.to - offset;) {
      const end = regex.lastIndex;
      if (end === match.index) {
        regex.lastIndex += isLowSurrogate(text.charCodeAt(end + 1)) ? 2 : 1;
      } else if (
        !this.matching.wholeWord ||
        !(isInsideWord(text, match.index) || isInsideWord(text, end))
      ) {
        found.push(offset + match.index, offset + end);
      }
      this.resumeAt = offset + end;
      yield;
    }
    yield;
  }
}

function escapeRegex(text: string): string {
  return text.replace(/[\\^$.*+?()[\]{}|]/g, "\\$&");
}
