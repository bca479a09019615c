/** The task that searches a batch of files, and gives back only the results that can still count. */
import { runToEnd } from "../../../src/base/interruptible";
import type { Query } from "../../../src/query/query";
import { type Hit, hitOf, type SortKey, TopResults } from "../../../src/search/hits";
import { search } from "../../../src/search/search";
import type { Input, Note } from "../../files/inputs";
import { readTexts, sourceOf } from "../../files/read";
import type { Monitor } from "../monitor";

/** What a request wants of each file, beside its query. */
export interface ScanOptions {
  /** Adds `context` to each result: its own lines, and this many round them. */
  context?: number;
  /** Adds `byteColumn` to each result. */
  byteColumn?: boolean;
  /** Gives only each file's best result, with the `count` of all its results. */
  countsByFile?: boolean;
}

export interface ScanRequest extends ScanOptions {
  query: Query;
  /** Each with a rank that none of its results can beat. */
  inputs: (Input & SortKey)[];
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
}

export const scanTasks = { scan };

function scan(request: ScanRequest, monitor: Monitor): ScanOutcome {
  const best = new TopResults<CountedHit>(request.limit, request.cutoff);
  const notes: Note[] = [];
  for (const input of request.inputs) {
    if (best.admits(input)) best.add(scanFile(input, request, best, notes, monitor));
  }
  return { hits: best.sorted(), notes, seen: request.seen };
}

/** The file's results that may get into `best`. What there is to say about it goes to `notes`. */
function scanFile(
  input: Input,
  { query, limit, perFile, seen, context, byteColumn, countsByFile }: ScanRequest,
  best: TopResults,
  notes: Note[],
  monitor: Monitor,
): CountedHit[] {
  const { name } = input;
  // A count takes in the results that are too poor to be shown.
  const most = countsByFile ? perFile : Math.min(limit, perFile);
  const toBeat = countsByFile ? undefined : best.toBeatIn(name);
  const ofFile = new TopResults(most);
  const note = readTexts(input, monitor, (content, cell) => {
    const options = { limit: most, toBeat, seen, context, byteColumn };
    const findings = runToEnd(search(sourceOf(content), query, options), monitor.beat);
    if (cell !== undefined) {
      for (const finding of findings)
        Object.assign(finding, { cell, part: { kind: "cell", index: cell } });
    }
    ofFile.add(findings.map((finding) => hitOf(name, finding, query.unit)));
  });
  if (note) notes.push(note);
  const hits = ofFile.sorted();
  return countsByFile && hits.length > 0 ? [{ ...hits[0], count: hits.length }] : hits;
}
