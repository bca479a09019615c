/**
 * Turns matches, which are offsets of the normal form, into what a user is shown.
 *
 * This is the one place where a result gets its positions, distance and snippet. The text round the
 * matches must still be readable. What comes out holds no reference to that text.
 */
import type { Span } from "../model/coordinates";
import type { Finding, Match } from "../model/results";
import type { PagedText } from "../text/paged-text";
import type { Placed } from "../intervals/occurrences";
import { contextLines } from "./context-lines";
import { snippetOf } from "./snippet";

/** What a finding holds only on request. */
export interface Extras {
  byteColumn?: boolean;
  /** How many lines to add on either side of the result's own. */
  context?: number;
}

/** The matches with their text and range as the file has them. */
export function matchesOf(text: PagedText, placed: Placed[]): Match[] {
  return placed.map(({ term, from, to }) => ({
    term,
    text: detached(text.original(from, to)),
    range: text.rangeOf(from, to),
  }));
}

/** Turns matches, in text order, into what a user is shown. With no `gap`, there is no distance. */
export function describe(text: PagedText, placed: Placed[], gap?: Span, extras?: Extras): Finding {
  const { snippet, highlights } = snippetOf(text, placed);
  const finding: Finding = {
    distance: gap ? text.distance(gap.from, gap.to) : null,
    matches: matchesOf(text, placed),
    snippet: detached(snippet),
    highlights,
  };
  if (extras?.byteColumn) finding.byteColumn = text.byteColumn(placed[0].from);
  if (extras?.context !== undefined) {
    finding.context = contextLines(text, placed, finding.matches, extras.context);
    for (const line of finding.context) line.text = detached(line.text);
  }
  return finding;
}

/** V8's substrings keep their whole parent alive. This one has a parent of its own size. */
function detached(text: string): string {
  return ` ${text}`.slice(1);
}
