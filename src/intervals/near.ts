/**
 * `NEAR` and `BEFORE`, with their limits and `NOT ACROSS`.
 *
 * `Windows` finds the minimal gaps, and this module turns away those that are too long, that hold a
 * barrier, or that leave their region. Any gap that contains a refused one would be refused too, so
 * refusing comes after the sweep and hides no result. Regions need more care, since a match from
 * outside a region must not make one of its windows look less than minimal.
 */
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
  type Placed,
  spansIn,
  type TermOccurrences,
} from "./occurrences";
import type { Preference } from "./placement";
import { edgesOf, shed } from "./retention";
import { Windows, type WindowSink } from "./windows";

export interface NearOptions {
  operands: IntervalSource[];
  ordered: boolean;
  barriers: IntervalSource[];
  confines?: Confines;
}

/** A minimal gap, with the sweep that found it. */
type Gap = Span & { windows: Windows };

/** A dense text can have a window at every character, so a block is swept in steps this long. */
const stride = 1 << 15;

export class Near {
  /** Every window whose gap ends before this has been reported. */
  frontier: Offset = 0;
  private readonly lists: TermOccurrences[];
  /** The sweep that found the gap that is being reported. */
  private windows: Windows;

  constructor(private readonly options: NearOptions) {
    this.lists = options.operands.map(({ lists }) => lists);
    this.windows = new Windows(this.lists, options.ordered);
  }

  /** Reports the gaps that have become certain, in order, until the sink has had enough. */
  *sweep(progress: Progress, sink: WindowSink): Interruptible<void> {
    const { operands, barriers, confines } = this.options;
    for (const source of [...operands, ...barriers]) yield* source.advance(progress);
    for (const [operand, { lists }] of operands.entries()) this.lists[operand] = lists;
    const from = this.frontier;
    this.frontier = Math.min(
      ...operands.map(({ settled }) => settled),
      ...barriers.map(({ complete }) => complete),
    );
    if (confines?.kind === "nested") yield* this.sweepEachRegion(confines, sink);
    else yield* this.sweepText(from, sink);
    if (!progress.isLast) this.shed(progress.end);
  }

  /** The matches of terms in the window whose gap the sink is taking, in text order. */
  leavesOf(from: Offset, to: Offset, preference: Preference): Placed[] {
    const { operands } = this.options;
    const matches = this.windows.matches(from, to, preference);
    return matches.flatMap((match) => operands[match.term].leavesOf(match));
  }

  held(): Span[] {
    return [...this.options.operands, ...this.options.barriers].flatMap(spansOf);
  }

  /** No window that is still to be reported has a match that starts before this. */
  earliestLead(): Offset {
    const { frontier, lists, windows } = this;
    const { ordered, confines } = this.options;
    const mayLead = ({ from, to }: Span): boolean => {
      if (from >= frontier || to <= windows.latestGapStart) return false;
      if (confines?.kind === "tiles") return confines.at(frontier).from <= from;
      return confines?.kind !== "distance" || to >= frontier || confines.allows(to, frontier);
    };
    const leads = (ordered ? lists.slice(0, 1) : lists)
      .flatMap((one) => spansIn(one))
      .filter(mayLead);
    return leads.reduce((earliest, { from }) => Math.min(earliest, from), frontier);
  }

  private *sweepText(from: Offset, sink: WindowSink): Interruptible<void> {
    const { confines } = this.options;
    const { frontier, windows } = this;
    const wants = (start: Offset, end: Offset): boolean =>
      sink.wants(start, end) && (confines?.kind !== "distance" || confines.allows(start, end));
    const turn: { resumeAt?: Offset } = {};
    const take = (start: Offset, end: Offset): boolean => {
      if (!wants(start, end) || this.holdsBarrier(start, end)) return false;
      // Asking last spares finding the regions of all the windows that are too poor anyway.
      const regionStart = confines?.kind === "tiles" ? confines.at(end).from : -1;
      if (start <= regionStart) return false;
      if (!this.dropIntruders(regionStart)) return sink.take(start, end);
      windows.retract();
      turn.resumeAt = end;
      return true;
    };
    while (from < frontier) {
      const to = Math.min(from + stride, frontier);
      const isStopped = windows.sweep(from, to, { wants, take });
      if (isStopped && turn.resumeAt === undefined) return;
      // A stretch with no match is passed in one step.
      from = turn.resumeAt ?? Math.min(...this.lists.map((lists) => earliestStart(lists, to)));
      turn.resumeAt = undefined;
      yield;
    }
  }

  /** If a match reaches into a region from before, drops all that start before it, and says so. */
  private dropIntruders(regionStart: Offset): boolean {
    if (regionStart <= 0) return false;
    const lists = this.lists.flat();
    if (lists.every((one) => one.endedBy(regionStart) === one.startedBefore(regionStart)))
      return false;
    for (const list of lists) list.dropBefore(regionStart);
    return true;
  }

  private *sweepEachRegion(
    confines: Confines & { kind: "nested" },
    sink: WindowSink,
  ): Interruptible<void> {
    const gapsIn = (lists: TermOccurrences[], { from, to }: Span, isOneEnough = false): Gap[] => {
      const windows = new Windows(lists, this.options.ordered);
      const gaps: Gap[] = [];
      const wants = (start: Offset, end: Offset): boolean => start > from && sink.wants(start, end);
      windows.sweep(from, to, {
        wants,
        take: (start, end) =>
          wants(start, end) &&
          !this.holdsBarrier(start, end) &&
          gaps.push({ from: start, to: end, windows }) > 0 &&
          isOneEnough,
      });
      return gaps;
    };
    // A window in a region contains a minimal one of the whole text, so most spans need no parsing.
    const stretches = confines.stretches((span) => gapsIn(this.lists, span, true).length > 0);
    const gaps = [...byRegion(this.lists, stretches).values()].flatMap((lists) =>
      gapsIn(lists, { from: 0, to: this.frontier }),
    );
    for (const { from, to, windows } of gaps.sort((a, b) => a.to - b.to)) {
      this.windows = windows;
      if (sink.wants(from, to) && sink.take(from, to)) return;
      yield;
    }
  }

  private holdsBarrier(from: Offset, to: Offset): boolean {
    return this.options.barriers.some(({ lists }) => latest(lists, "starts", to) >= from);
  }

  private shed(end: Offset): void {
    const { operands, barriers } = this.options;
    const { frontier } = this;
    // Every window has a match of the slowest operand, which has few beyond the frontier.
    const slowest = operands.reduce((a, b) => (b.settled < a.settled ? b : a));
    const unswept = spansIn(slowest.lists, frontier);
    const held = operands.flatMap((operand) => operand.held());
    shed(this.lists, [end, frontier, ...edgesOf([...unswept, ...held])], operands.length - 1);
    if (barriers.length === 0) return;
    const lists = barriers.map((barrier) => barrier.lists);
    shed(lists, [end, ...edgesOf(operands.flatMap(spansOf))], 1);
  }
}

/** `NEAR` or `BEFORE` in parentheses: its windows are the matches of an outer operator. */
export class NearGroup implements IntervalSource {
  settled: Offset = 0;
  private readonly near: Near;
  private readonly matches = new GroupMatches();
  readonly lists = this.matches.lists;

  constructor(options: NearOptions) {
    this.near = new Near(options);
  }

  get complete(): Offset {
    return this.near.frontier;
  }

  *advance(progress: Progress): Interruptible<void> {
    const { near, matches } = this;
    matches.compact();
    yield* near.sweep(progress, {
      wants: () => true,
      take: (from, to) => {
        matches.add(near.leavesOf(from, to, "shortest"));
        return false;
      },
    });
    this.settled = progress.isLast ? progress.end : near.earliestLead();
  }

  leavesOf(match: Span): Placed[] {
    return this.matches.leavesOf(match);
  }

  held(): Span[] {
    return this.near.held();
  }
}
