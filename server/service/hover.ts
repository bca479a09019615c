/**
 * The hover for editors other than VS Code, whose extension builds its own from the same parts. For
 * each anchor it gives the nearest match on each side of the word, and then the closest pair:
 *
 *     otter: 12 lines above, 4 lines below. Closest in this file: ≈ 5 characters, on line 307.
 */
import { wordAt } from "../../src/documents/nearest";
import { formatOf } from "../../src/extract/extract";
import { sideInWords, sides } from "../../src/model/nearest";
import type { Position, Range } from "../../src/model/results";
import { limits } from "../../src/query/parse";
import { foldCase, normalize } from "../../src/text/fold";
import type { RequestContext } from "../workers/scheduling";
import { measureDistance } from "./distance";
import { findNearest } from "./nearest";
import type { Workspace } from "./workspace";

export interface HoverRequest {
  name: string;
  position: Position;
  /** The literal terms to measure to. */
  anchors: string[];
}

export interface HoverText {
  /** Of the word. */
  range: Range;
  /** One for each anchor. */
  lines: string[];
}

/** Undefined if there is no word at the position, or no anchor in its file. */
export async function describeHover(
  workspace: Workspace,
  { name, position, anchors }: HoverRequest,
  context: RequestContext,
): Promise<HoverText | undefined> {
  // A position in a notebook's JSON is in none of its cells.
  if (anchors.length === 0 || formatOf(name)) return undefined;
  const text = workspace.documents.all.get(name)?.text;
  if (!text) return undefined;
  const { from, to } = wordAt(text, position);
  if (from === to || to - from > limits.characters) return undefined;
  const word = text.original(from, to);

  const describe = async (anchor: string): Promise<string | undefined> => {
    // `in` should not be found in `begin`, yet half a word may be an anchor too.
    for (const wholeWord of [true, false]) {
      const [nearest, closest] = await Promise.all([
        findNearest(workspace, { name, position, term: anchor, wholeWord }, context),
        measureDistance(workspace, { name, a: word, b: anchor, wholeWord }, context),
      ]);
      const places = sides.flatMap((side) =>
        nearest[side] ? sideInWords(nearest[side], side) : [],
      );
      if (!closest || places.length === 0) continue;
      const { characters } = closest.distance;
      const gap = `${closest.exact ? "" : "≈ "}${characters} character${characters === 1 ? "" : "s"}`;
      const line = closest.matches[0].range.start.line + 1;
      return `${anchor}: ${places.join(", ")}. Closest in this file: ${gap}, on line ${line}.`;
    }
    return undefined;
  };

  const others = anchors.filter(
    (anchor) => foldCase(normalize(anchor)) !== foldCase(normalize(word)),
  );
  const found = await Promise.all(others.map(describe));
  if (!found.some(Boolean)) return undefined;
  return {
    range: { start: text.positionAt(from), end: text.positionAt(to) },
    lines: others.map((anchor, index) => found[index] ?? `${anchor}: not in this file.`),
  };
}
