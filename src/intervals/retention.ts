/**
 * What keeps a search of a stream in bounded memory: between two blocks, all matches are dropped but
 * the few that a later window could use.
 *
 * A minimal window packs its matches as tightly as it can. So if it is known to touch an *anchor*,
 * such as the end of the block, each of its matches is among the nearest to that anchor, or the
 * nearest to one of those, and so on once for each operand.
 */
import type { Offset, Span } from "../model/coordinates";
import { earliestEnd, latest, none, type TermOccurrences } from "./occurrences";

/** Keeps the matches that reach across an anchor, and those within `steps` matches of one. */
export function shed(operands: readonly TermOccurrences[], anchors: Offset[], steps: number): void {
  const lists = operands.flat();
  const kept = lists.map(() => new Set<number>());
  const bounds = new Set(anchors);
  for (const anchor of new Set(anchors)) {
    for (const [place, list] of lists.entries()) {
      for (let index = list.endedBy(anchor); index < list.startedBefore(anchor); index++) {
        kept[place].add(index);
        bounds.add(list.starts[index]).add(list.ends[index]);
      }
    }
  }

  let ahead = new Set(bounds);
  for (let step = 0; step < steps; step++) {
    for (const bound of ahead) {
      for (const [place, list] of lists.entries()) {
        const index = list.startedBefore(bound);
        if (index === list.length) continue;
        kept[place].add(index);
        bounds.add(list.starts[index]);
      }
    }
    ahead = new Set([...ahead].flatMap((bound) => operands.map((one) => earliestEnd(one, bound))));
  }

  let behind = bounds;
  for (let step = 0; step < steps; step++) {
    for (const bound of behind) {
      for (const [place, list] of lists.entries()) kept[place].add(list.endedBy(bound) - 1);
    }
    const starts = [...behind].flatMap((bound) =>
      operands.map((one) => latest(one, "starts", bound)),
    );
    behind = new Set(starts);
  }

  for (const [place, list] of lists.entries()) {
    kept[place].delete(none);
    list.retain([...kept[place]].sort((a, b) => a - b));
  }
}

export function edgesOf(spans: Span[]): Offset[] {
  return spans.flatMap(({ from, to }) => [from, to]);
}
