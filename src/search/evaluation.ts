/**
 * A query's tree, made into operators over one text's matches. This is the one place that knows
 * which operator a node of the query stands for.
 */
import type { Interruptible } from "../base/interruptible";
import {
  AnyOf,
  type Confines,
  type IntervalSource,
  spansOf,
  TermIntervals,
} from "../intervals/interval-source";
import { Near, NearGroup, type NearOptions } from "../intervals/near";
import { NotNear } from "../intervals/not-near";
import { occurs, type Placed, type TermOccurrences } from "../intervals/occurrences";
import type { Span } from "../model/coordinates";
import type { Finding } from "../model/results";
import { type Limit, limitOf, type NearNode, type Query, type QueryNode } from "../query/query";
import type { FunctionFinder } from "../regions/region";
import type { PagedText } from "../text/paged-text";
import { ClosestWindows, type Collector, type CollectorOptions, FirstMatches } from "./collectors";
import { FunctionRegions, ProseRegions } from "./confines";
import { describe, type Extras } from "./describe";
import { floorOf, type Rank, unbounded } from "./ranking";

export interface EvaluationOptions extends Extras, Pick<CollectorOptions, "limit" | "tally"> {
  /** Only results that rank better than this are wanted. */
  toBeat?: Rank;
  /** It is known that no result ranks better than this. */
  floor?: Rank;
  /** Without it, the text has no functions. */
  functions?: FunctionFinder;
}

export class Evaluation {
  /** The text has a match of a `NOT` clause. */
  isExcluded = false;
  private readonly confines = new Map<Limit, Confines>();
  private readonly prose: ProseRegions[] = [];
  private readonly excluded: IntervalSource[];
  private readonly collector: Collector;

  constructor(
    private readonly text: PagedText,
    private readonly terms: TermOccurrences[],
    private readonly query: Query,
    private readonly options: EvaluationOptions,
  ) {
    this.excluded = query.excluded.map((node) => this.sourceOf(node));
    this.collector = this.collectorOf(query.root);
  }

  /** Only the `NOT` clauses' terms need still be read. */
  get hasEnough(): boolean {
    return this.collector.isDone;
  }

  /** The rest of the text cannot change the findings. */
  get isDone(): boolean {
    if (this.isExcluded) return true;
    return this.hasEnough && this.excluded.length === 0 && !this.prose.some((one) => one.isAwaited);
  }

  /** Takes in the matches that start in `block`. */
  *advance(block: Span, isLast: boolean): Interruptible<void> {
    const progress = { end: block.to, isLast };
    for (const regions of this.prose) regions.enter(block, isLast);
    for (const source of this.excluded) {
      yield* source.advance(progress);
      if ((this.isExcluded = occurs(source.lists))) return;
    }
    if (!this.hasEnough) yield* this.collector.collect(progress);
    if (!isLast) for (const regions of this.prose) regions.leave(this.spans());
  }

  /** The matches whose text must stay readable. */
  spans(): Span[] {
    return [...(this.hasEnough ? [] : this.collector.spans()), ...this.excluded.flatMap(spansOf)];
  }

  findings(): Finding[] {
    return this.isExcluded ? [] : this.collector.findings();
  }

  private collectorOf(root: QueryNode): Collector {
    const { limit, tally, toBeat = unbounded, floor = floorOf(this.query) } = this.options;
    const describe = this.describe.bind(this);
    if (root.kind !== "near") {
      return new FirstMatches(this.sourceOf(root, tally ? Infinity : limit), {
        limit,
        tally,
        describe,
      });
    }
    // Ranking counts each gap anyway, and so sees to a distance limit.
    const within = root.limit?.kind === "distance" ? root.limit.amount : Infinity;
    const near = new Near(this.nearOptions(root, within < Infinity ? undefined : root.limit));
    const { unit } = this.query;
    return new ClosestWindows(this.text, near, {
      limit,
      tally,
      describe,
      unit,
      within,
      toBeat,
      floor,
    });
  }

  private sourceOf(node: QueryNode, capacity?: number): IntervalSource {
    switch (node.kind) {
      case "term":
        return new TermIntervals(node.term, this.terms[node.term]);
      case "or":
        return new AnyOf(node.operands.map((operand) => this.sourceOf(operand)));
      case "near":
        return new NearGroup(this.nearOptions(node, node.limit));
      case "notNear": {
        const [wanted, unwanted] = [this.sourceOf(node.wanted), this.sourceOf(node.unwanted)];
        const confines = this.confinesOf(node.limit);
        return new NotNear({ wanted, unwanted, ordered: node.ordered, confines, capacity });
      }
    }
  }

  private nearOptions({ operands, ordered, barriers }: NearNode, limit?: Limit): NearOptions {
    return {
      operands: operands.map((operand) => this.sourceOf(operand)),
      barriers: barriers.map((barrier) => this.sourceOf(barrier)),
      confines: limit && this.confinesOf(limit),
      ordered,
    };
  }

  private confinesOf(limit: Limit): Confines {
    const { text } = this;
    let confines: Confines;
    switch (limit.kind) {
      case "distance": {
        const { unit, amount } = limit;
        return {
          kind: "distance",
          allows: (from, to) => text.countUpTo(unit, from, to, amount) <= amount,
        };
      }
      case "function":
        confines = new FunctionRegions(text, this.options.functions ?? (() => []));
        break;
      case "sentence":
      case "paragraph":
        confines = this.prose[this.prose.push(new ProseRegions(text, limit.kind)) - 1];
    }
    this.confines.set(limit, confines);
    return confines;
  }

  private describe(matches: Placed[], gap?: Span): Finding {
    const finding = describe(this.text, matches, gap, this.options);
    const limit = limitOf(this.query.root);
    const regions = limit && this.confines.get(limit);
    if (regions instanceof ProseRegions || regions instanceof FunctionRegions) {
      finding.region = regions.describe(matches[0].from);
    }
    return finding;
  }
}
