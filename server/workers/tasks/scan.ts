/** The task that searches a batch of files, and gives back only the results that can still count. */
import { type Interruptible, runToEnd } from "../../../src/base/interruptible";
import { placeInLayout, type TextLayout } from "../../../src/extract/extract";
import { type Query, usesFunctions } from "../../../src/query/query";
import { type Hit, hitOf, type SortKey, TopResults } from "../../../src/search/hits";
import { Prefilter } from "../../../src/search/prefilter";
import { search } from "../../../src/search/search";
import { Deferred, type Input, isSkipped, type Note, type Reading } from "../../files/inputs";
import { type Content, readTexts, sourceOf } from "../../files/read";
import type { Monitor } from "../monitor";
import { type CodeInput, FileFunctions } from "../regions/file-functions";
import type { KnownFunctions } from "../regions/function-cache";

/** What a request wants of each file, beside its query. */
export interface ScanOptions {
  /** Adds `context` to each result: its own lines, and this many round them. */
  context?: number;
  /** Adds `byteColumn` to each result. */
  byteColumn?: boolean;
  /** Gives only each file's best result, with the `count` of all its results. */
  countsByFile?: boolean;
}

/** With a rank that none of its results can beat. */
export type ScanInput = Input &
  CodeInput &
  SortKey & {
    /** An index has found the terms in it. */
    isLikely?: boolean;
  };

export interface ScanRequest extends ScanOptions {
  query: Query;
  inputs: ScanInput[];
  /** Holds for each input that does not say otherwise. */
  reading: Reading;
  limit: number;
  perFile: number;
  /** What a result has to beat, because of those that other tasks have found. */
  cutoff?: SortKey;
  /** Which terms are known to occur somewhere. The task adds those that it meets. */
  seen: boolean[];
}

export interface CountedHit extends Hit {
  count?: number;
}

export interface ScanOutcome {
  hits: CountedHit[];
  notes: Note[];
  seen: boolean[];
  /** The functions that were parsed, for the next search. */
  learned: [name: string, known: KnownFunctions][];
  /** The names of the inputs that threw `Deferred`. */
  deferred: string[];
}

/** At worst, this many take about a tenth of a second. */
const quickRegexSteps = 2e7;

export const scanTasks = {
  scan: (request: ScanRequest, monitor: Monitor): ScanOutcome =>
    runToEnd(scanSteps(request, monitor)),
};

/** One step reads one file. */
export function* scanSteps(request: ScanRequest, monitor: Monitor): Interruptible<ScanOutcome> {
  const scan = new Scan(request, monitor);
  const deferred: string[] = [];
  for (const input of request.inputs) {
    if (!scan.best.admits(input)) continue;
    try {
      scan.read(Object.assign({}, request.reading, input));
    } catch (error) {
      if (!(error instanceof Deferred)) throw error;
      deferred.push(input.name);
    }
    yield;
  }
  const { best, notes, learned } = scan;
  return { hits: best.sorted(), notes, seen: request.seen, learned, deferred };
}

class Scan {
  readonly best: TopResults<CountedHit>;
  readonly notes: Note[] = [];
  readonly learned: ScanOutcome["learned"] = [];
  private readonly parses: boolean;
  private readonly prefilter: Prefilter;

  constructor(
    private readonly request: ScanRequest,
    private readonly monitor: Monitor,
  ) {
    this.best = new TopResults(request.limit, request.cutoff);
    this.parses = usesFunctions(request.query);
    this.prefilter = new Prefilter(request.query, request.seen);
  }

  read(input: ScanInput): void {
    const { monitor, best } = this;
    const { query, perFile, seen, context, byteColumn, countsByFile } = this.request;
    const { name } = input;
    const limit = countsByFile ? 1 : Math.min(this.request.limit, perFile);
    const functions = this.parses ? new FileFunctions(input, monitor.beat) : undefined;
    const tally = countsByFile ? { count: 0 } : undefined;
    const exclusion = { isMet: false };
    const ofFile = new TopResults<CountedHit>(limit);
    let regexSteps = 0;
    const deferRunaway = (steps: number): void => {
      if ((regexSteps += steps) > quickRegexSteps) throw new Deferred();
    };
    const searchText = (content: Content, layout?: TextLayout): void => {
      const source = sourceOf(content, query);
      const cell =
        layout?.cell === undefined
          ? undefined
          : {
              index: layout.cell,
              languageId: layout.languageId,
              outputLine: layout.firstExtractedLine,
            };
      const steps = search(source, query, {
        limit,
        tally,
        seen,
        context,
        byteColumn,
        // A count takes in the results that are too poor to be shown.
        toBeat: tally ? undefined : best.toBeatIn(name),
        floor: input,
        exclusion: cell && exclusion,
        regexGuard: input.onlyQuick ? deferRunaway : undefined,
        functions: functions?.finderFor(source.text, cell),
      });
      const findings = runToEnd(steps, monitor.beat);
      ofFile.add(
        findings.map((finding) => hitOf(name, placeInLayout(finding, layout), query.unit)),
      );
    };
    const readingNote = readTexts(
      input,
      monitor,
      searchText,
      input.isLikely ? undefined : this.prefilter,
    );
    const note = functions?.failure ? { name, ...functions.failure } : readingNote;
    if (note) this.notes.push(note);
    if (functions?.learned) this.learned.push([name, functions.learned]);
    if (exclusion.isMet || (readingNote && isSkipped(readingNote))) return;
    const hits = ofFile.sorted();
    if (tally) for (const hit of hits) hit.count = Math.min(tally.count, perFile);
    best.add(hits);
  }
}
