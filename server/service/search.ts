import { hasRegex, type Query } from "../../src/query/query";
import { floorOf, type Rank } from "../../src/search/ranking";
import { search } from "../../src/search/search";
import { isNotebookName } from "../../src/extract/notebook";
import type { Interruptible } from "../../src/base/interruptible";
import { inBatches } from "../workers/batches";
import type { RequestContext } from "../workers/request-context";
import type { FileEntry } from "../files/catalog";
import { TopResults, compareSortKeys, type Hit, hitOf, type SortKey } from "../../src/search/hits";
import type { Note } from "../files/inputs";
import { runPaced } from "../workers/pacing";
import { inputOf, notesFor, type FileSet, type SizedInput } from "./file-set";
import { Shortlist } from "../indexing/shortlist";
import type { Workers } from "../workers/pool";

/** As users give them: 0 means all. */
export interface Limits {
  limit?: number;
  perFile?: number;
}

export interface SearchOutcome {
  hits: Hit[];
  /** There are results beyond `limit`. */
  truncated: boolean;
  notes: Note[];
  /** When there is no hit: the terms that are known to occur nowhere. */
  missing: number[];
}

/** An input, with a rank that none of its results can beat. */
type CandidateFile = SizedInput & SortKey;

export const defaultLimit = 100;

/**
 * Reads files in the order of the best rank that each could have, and stops when the next cannot
 * improve the results. Whatever an index says, every result comes from the text as it is now.
 */
export async function searchSelection(
  selection: FileSet,
  query: Query,
  limits: Limits,
  workers: Workers,
  job: RequestContext,
): Promise<SearchOutcome> {
  const shown = orAll(limits.limit ?? defaultLimit);
  const perFile = orAll(limits.perFile ?? 0);
  // One more than is shown tells whether there are more.
  const limit = shown + 1;
  const best = new TopResults(limit);
  const seen = query.terms.map(() => false);
  const notes: Note[] = [];
  const floor = floorOf(query);
  const isWatched = hasRegex(query.terms);
  const unindexed = selection.named.map((input): CandidateFile => ({ ...input, ...floor }));

  for (const document of selection.documents) {
    const [name, text] = document;
    // A runaway regular expression can only be stopped by ending its thread.
    if (isWatched || isNotebookName(name)) {
      unindexed.push({ ...inputOf(document), ...floor });
      continue;
    }
    const options = { limit: Math.min(limit, perFile), toBeat: best.toBeatIn(name), seen };
    const findings = await runPaced(search(text, query, options), job);
    best.add(findings.map((finding) => hitOf(name, finding, query.unit)));
  }

  const read = (inputs: CandidateFile[]): Promise<void> => {
    inputs.sort(compareSortKeys);
    const plan = { inputs, isNeeded: best.admits.bind(best), likelyEnough: limit, isWatched };
    return inBatches(plan, job, async (batch, options) => {
      const request = { query, inputs: batch, limit, perFile, cutoff: best.cutoff, seen };
      const found = await workers.run("scan", request, options);
      best.add(found.hits);
      notes.push(...found.notes);
      for (const term of seen.keys()) seen[term] ||= found.seen[term];
    });
  };

  // Bounds are mostly true ranks, so a few more files than results are mostly enough.
  const shortlist = new Shortlist<SizedInput>(query, seen, Math.ceil(1.25 * limit));
  const likely = await runPaced(candidatesIn(selection, shortlist, floor), job);
  await read([...unindexed, ...likely]);
  if (shortlist.cutoff && best.admits(shortlist.cutoff)) {
    const everything = new Shortlist<SizedInput>(query, seen, Infinity, best.cutoff);
    const done = new Set(likely.map(({ name }) => name));
    const all = await runPaced(candidatesIn(selection, everything, floor), job);
    await read(all.filter(({ name }) => !done.has(name)));
  }

  const hits = best.sorted();
  const required = query.negated ? [0] : [...seen.keys()];
  return {
    hits: hits.slice(0, shown),
    truncated: hits.length > shown,
    notes: notesFor(selection, notes),
    missing: hits.length > 0 ? [] : required.filter((term) => !seen[term]),
  };
}

/** The folders' files that no index covers, and those that make the shortlist. */
function* candidatesIn(
  selection: FileSet,
  shortlist: Shortlist<SizedInput>,
  floor: Rank,
): Interruptible<CandidateFile[]> {
  const candidates: CandidateFile[] = [];
  for (const folder of selection.folders) {
    const { encoding } = folder.settings;
    const accepted = (entry?: FileEntry): SizedInput | undefined =>
      entry && selection.accepts(folder, entry.name)
        ? { name: entry.name, size: entry.size, encoding }
        : undefined;
    const { unindexed, segments } = folder.snapshot();
    for (const input of unindexed.map(accepted)) if (input) candidates.push({ ...input, ...floor });
    for (const { segment, firstName, entries } of segments) {
      shortlist.add(segment, firstName, (file) => accepted(entries[file]));
      yield;
    }
  }
  for (const { file, primary, characters } of shortlist.sorted()) {
    candidates.push({ ...file, primary, characters });
  }
  return candidates;
}

function orAll(count: number): number {
  return count === 0 ? Infinity : count;
}
