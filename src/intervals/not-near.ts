/**
 * `NOT NEAR` and `NOT BEFORE`: the matches of one operand that another is not near.
 *
 * A match near the end of a block is in doubt, since the next block may bring the other operand. It
 * waits as a candidate until the search has passed the limit.
 */
import { bisect } from "../base/bisect";
import type { Interruptible } from "../base/interruptible";
import type { Offset, Span } from "../model/coordinates";
import {
  type Confines,
  GroupMatches,
  type IntervalSource,
  type Progress,
  spansOf,
} from "./interval-source";
import {
  byRegion,
  earliestStart,
  latest,
  longestAtEachStart,
  none,
  type Placed,
  type TermOccurrences,
} from "./occurrences";
import { edgesOf, shed } from "./retention";

export interface NotNearOptions {
  wanted: IntervalSource;
  unwanted: IntervalSource;
  /** Only what follows a match counts against it. */
  ordered: boolean;
  confines: Confines;
  /** No more matches than this are of interest. */
  capacity?: number;
}

interface Candidate extends Span {
  leaves: Placed[];
  isCertain: boolean;
}

type Verdict = "near" | "far" | "unknown";

/** Looks to the two sides of a match. Only what lies ahead can be unknown. */
interface Judge {
  isNearBehind(match: Span): boolean;
  ahead(match: Span): Verdict;
}

export class NotNear implements IntervalSource {
  settled: Offset = 0;
  private readonly matches = new GroupMatches();
  readonly lists = this.matches.lists;
  private candidates: Candidate[] = [];
  private room: number;

  constructor(private readonly options: NotNearOptions) {
    this.room = options.capacity ?? Infinity;
  }

  get complete(): Offset {
    return this.settled;
  }

  *advance(progress: Progress): Interruptible<void> {
    const { wanted, unwanted, ordered } = this.options;
    yield* wanted.advance(progress);
    yield* unwanted.advance(progress);
    this.matches.compact();
    const judge = this.judge();
    const ahead = (match: Span): Verdict => {
      const verdict = judge.ahead(match);
      return verdict === "unknown" && progress.isLast ? "far" : verdict;
    };
    this.candidates = this.candidates.filter((candidate) => {
      const verdict = candidate.isCertain ? "far" : ahead(candidate);
      candidate.isCertain = verdict === "far";
      return verdict !== "near";
    });
    this.release();

    const frontier = Math.min(wanted.settled, unwanted.settled);
    let latestEnd = this.candidates.reduce((end, { to }) => Math.max(end, to), 0);
    for (const match of longestAtEachStart(wanted.lists, frontier)) {
      if (this.room <= 0) break;
      yield;
      // With enough candidates, this one matters only if one of them falls and it does not.
      const isSpare = latestEnd <= match.to && match.to <= unwanted.settled;
      if (isSpare && this.candidates.length >= this.room) continue;
      if (liesInside(match, unwanted.lists) || (!ordered && judge.isNearBehind(match))) continue;
      const verdict = ahead(match);
      if (verdict === "near") continue;
      this.candidates.push({
        ...match,
        leaves: wanted.leavesOf(match),
        isCertain: verdict === "far",
      });
      latestEnd = Math.max(latestEnd, match.to);
      this.release();
    }
    this.settled = this.candidates.at(0)?.from ?? frontier;
    if (progress.isLast) return;
    for (const list of wanted.lists) list.dropBefore(frontier);
    shed([unwanted.lists], [progress.end, ...edgesOf([...this.candidates, ...spansOf(wanted)])], 1);
  }

  leavesOf(match: Span): Placed[] {
    return this.matches.leavesOf(match);
  }

  held(): Span[] {
    const { wanted, unwanted } = this.options;
    const waiting = this.candidates.flatMap(({ leaves }) => leaves);
    return [...waiting, ...spansOf(wanted), ...spansOf(unwanted)];
  }

  /** Lists the candidates that are certain, and have none in doubt before them. */
  private release(): void {
    const { candidates } = this;
    const inDoubt = candidates.findIndex(({ isCertain }) => !isCertain);
    for (const { leaves } of candidates.splice(0, inDoubt < 0 ? Infinity : inDoubt)) {
      this.matches.add(leaves);
      this.room--;
    }
  }

  private judge(): Judge {
    const { wanted, unwanted, confines } = this.options;
    const { lists, settled } = unwanted;
    switch (confines.kind) {
      case "distance":
        return {
          isNearBehind: ({ from }) => {
            const end = latest(lists, "ends", from);
            return end !== none && confines.allows(end, from);
          },
          ahead: ({ to }) => {
            const next = earliestStart(lists, to);
            if (next < Infinity && confines.allows(to, next)) return "near";
            return next <= settled || (to < settled && !confines.allows(to, settled))
              ? "far"
              : "unknown";
          },
        };
      case "tiles":
        return {
          isNearBehind: ({ from }) => latest(lists, "starts", from) >= confines.at(from).from,
          ahead: ({ from, to }) => {
            const region = confines.at(from);
            if (earliestStart(lists, to) < region.to) return "near";
            return region.to <= settled ? "far" : "unknown";
          },
        };
      case "nested": {
        const stretches = confines.stretches(
          ({ from, to }) => earliestStart(wanted.lists, from) < to,
        );
        const regions = byRegion([lists], stretches);
        const besideIt = ({ from }: Span): TermOccurrences | undefined => {
          const stretch = stretches.at(
            bisect(stretches.length, (one) => stretches[one].to <= from),
          );
          return stretch && stretch.from <= from ? regions.get(stretch.region)?.[0] : undefined;
        };
        return {
          isNearBehind: (match) => latest(besideIt(match) ?? [], "ends", match.from) !== none,
          ahead: (match) => {
            // A match outside every region is in no result.
            const others = besideIt(match);
            return others && earliestStart(others, match.to) === Infinity ? "far" : "near";
          },
        };
      }
    }
  }
}

/** As `lock` lies inside `unlock`. */
function liesInside({ from, to }: Span, others: TermOccurrences): boolean {
  return others.some((list) => {
    const last = list.startedBefore(from + 1) - 1;
    const isLonger = (index: number): boolean =>
      index >= 0 && list.ends[index] >= to && list.ends[index] - list.starts[index] > to - from;
    return isLonger(last) || isLonger(last - 1);
  });
}
