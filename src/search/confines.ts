/**
 * The regions of one text, as the operators ask for them and as a result reports them.
 *
 * Sentences and paragraphs are found only round the matches that could be results. A stream forgets
 * its past, so at the end of each block those that are still needed are worked out and remembered.
 */
import { bisect } from "../base/bisect";
import type { Offset, Span } from "../model/coordinates";
import type { Position, Range, ResultRegion } from "../model/results";
import { proseAround, type ProseKind, proseReach } from "../regions/prose";
import type { FunctionFinder, Stretch } from "../regions/region";
import type { PagedText } from "../text/paged-text";

interface Passage extends Span {
  /** While the passage is open, its range ends where it starts. */
  range?: Range;
}

export class ProseRegions {
  readonly kind = "tiles";
  private block: Span = { from: 0, to: 0 };
  private isLast = false;
  /** Those that began before this block, in order. */
  private earlier: Passage[] = [];
  private recent?: Passage;
  /** The one that runs on past this block. */
  private open?: Passage;
  private isOpenReported = false;

  constructor(
    private readonly text: PagedText,
    private readonly unit: ProseKind,
  ) {}

  /** A result has been described, and the end of its region has not been read yet. */
  get isAwaited(): boolean {
    return this.isOpenReported;
  }

  enter(block: Span, isLast: boolean): void {
    this.block = block;
    this.isLast = isLast;
    const { open } = this;
    if (!open) return;
    open.to = this.endOf(proseAround(this.text, this.unit, block.from, block).to);
    if (open.to === Infinity) return;
    if (open.range) open.range.end = this.endPosition(open);
    this.open = undefined;
    this.isOpenReported = false;
  }

  /** `spans` are the matches that may yet be asked about. */
  leave(spans: Span[]): void {
    const offsets = [...spans.map(({ from }) => from), this.block.to].sort((a, b) => a - b);
    this.earlier = [...new Set(offsets.map((offset) => this.at(offset)))];
    for (const passage of this.earlier) this.rangeOf(passage);
  }

  at(offset: Offset): Passage {
    const { earlier, open, recent } = this;
    const passed = earlier.at(bisect(earlier.length, (index) => earlier[index].to <= offset));
    const known = [recent, open, passed].find(
      (one) => one && one.from <= offset && offset < one.to,
    );
    if (known) return known;
    const { from = 0, to } = proseAround(this.text, this.unit, offset, this.block);
    this.recent = { from, to: this.endOf(to) };
    if (this.recent.to === Infinity) this.open = this.recent;
    return this.recent;
  }

  describe(offset: Offset): ResultRegion {
    const passage = this.at(offset);
    this.isOpenReported ||= passage === this.open;
    return { kind: this.unit, range: this.rangeOf(passage) };
  }

  private endOf(boundary: Offset | undefined): Offset {
    return boundary ?? (this.isLast ? this.text.length : Infinity);
  }

  private rangeOf(passage: Passage): Range {
    if (passage.range) return passage.range;
    const start = this.text.positionAt(passage.from);
    return (passage.range = {
      start,
      end: passage === this.open ? start : this.endPosition(passage),
    });
  }

  /** Without the white space that parts it from the next. */
  private endPosition({ from, to }: Span): Position {
    const tailStart = Math.max(from, to - proseReach);
    const end = tailStart + this.text.slice("normal", tailStart, to).trimEnd().length;
    return this.text.positionAt(end, "end");
  }
}

export class FunctionRegions {
  readonly kind = "nested";
  private found: Stretch[] = [];

  constructor(
    private readonly text: PagedText,
    private readonly finder: FunctionFinder,
  ) {}

  stretches(mayHoldResult: (span: Span) => boolean): Stretch[] {
    return (this.found = this.finder(mayHoldResult));
  }

  /** `offset` lies in one of the stretches that were asked for last. */
  describe(offset: Offset): ResultRegion {
    const { found } = this;
    const { name, from, to } = found[bisect(found.length, (one) => found[one].to <= offset)].region;
    return { kind: "function", ...(name && { name }), range: this.text.rangeOf(from, to) };
  }
}
