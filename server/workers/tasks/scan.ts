/** The task that searches a batch of files, and gives back only the results that can still count. */
import { type Interruptible, runToEnd } from "../../../src/base/interruptible";
import { placeInLayout } from "../../../src/extract/extract";
import { type Query, usesFunctions } from "../../../src/query/query";
import { type Hit, hitOf, type SortKey, TopResults } from "../../../src/search/hits";
import { search } from "../../../src/search/search";
import { type Input, isSkipped, type Note, type Reading } from "../../files/inputs";
import { readTexts, sourceOf } from "../../files/read";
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
export type ScanInput = Input & CodeInput & SortKey;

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
}

export const scanTasks = {
  scan: (request: ScanRequest, monitor: Monitor): ScanOutcome =>
    runToEnd(scanSteps(request, monitor)),
};

/** One step reads one file. */
export function* scanSteps(request: ScanRequest, monitor: Monitor): Interruptible<ScanOutcome> {
  const best = new TopResults<CountedHit>(request.limit, request.cutoff);
  const outcome: ScanOutcome = { hits: [], notes: [], seen: request.seen, learned: [] };
  const parses = usesFunctions(request.query);
  for (const given of request.inputs) {
    if (!best.admits(given)) continue;
    const input = Object.assign({}, request.reading, given);
    const functions = parses ? new FileFunctions(input, monitor.beat) : undefined;
    const { hits, note } = scanFile(input, request, best, functions, monitor);
    best.add(hits);
    if (functions?.failure) outcome.notes.push({ name: input.name, ...functions.failure });
    else if (note) outcome.notes.push(note);
    if (functions?.learned) outcome.learned.push([input.name, functions.learned]);
    yield;
  }
  return { ...outcome, hits: best.sorted() };
}

/** The file's results that may get into `best`. */
function scanFile(
  input: Input,
  { query, limit, perFile, seen, context, byteColumn, countsByFile }: ScanRequest,
  best: TopResults,
  functions: FileFunctions | undefined,
  monitor: Monitor,
): { hits: CountedHit[]; note?: Note } {
  const { name } = input;
  const options = {
    limit: countsByFile ? 1 : Math.min(limit, perFile),
    // A count takes in the results that are too poor to be shown.
    toBeat: countsByFile ? undefined : best.toBeatIn(name),
    tally: countsByFile ? { count: 0 } : undefined,
    seen,
    context,
    byteColumn,
  };
  const exclusion = { isMet: false };
  const ofFile = new TopResults(options.limit);
  const note = readTexts(input, monitor, (content, layout) => {
    const source = sourceOf(content, query);
    const cell =
      layout?.cell === undefined
        ? undefined
        : { index: layout.cell, languageId: layout.languageId };
    const steps = search(source, query, {
      ...options,
      exclusion: cell && exclusion,
      functions: functions?.finderFor(source.text, cell),
    });
    const findings = runToEnd(steps, monitor.beat);
    ofFile.add(findings.map((finding) => hitOf(name, placeInLayout(finding, layout), query.unit)));
  });
  const hits = exclusion.isMet || (note && isSkipped(note)) ? [] : ofFile.sorted();
  const { tally } = options;
  return {
    note,
    hits: tally ? hits.map((hit) => ({ ...hit, count: Math.min(tally.count, perFile) })) : hits,
  };
}
