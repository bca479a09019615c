/**
 * One search over many files. They are read in the order of the best rank that each could have,
 * until the next cannot improve the results. An index only supplies those bounds: every result
 * comes from the text as it is now.
 */
import { formatOf } from "../../src/extract/extract";
import type { Searched } from "../../src/model/feedback";
import { hasRegex, type Query } from "../../src/query/query";
import { TopResults, compareSortKeys, type Hit, hitOf } from "../../src/search/hits";
import { floorOf } from "../../src/search/ranking";
import { search } from "../../src/search/search";
import type { Note, SizedInput } from "../files/inputs";
import { type CandidateFile, candidatesIn } from "../indexing/candidates";
import { Shortlist } from "../indexing/shortlist";
import { inBatches } from "../workers/batches";
import { type RequestContext, runPaced } from "../workers/scheduling";
import { countSearched } from "./explain";
import { allNotes, sizeOf, inputOf, notesFor, type FileSet } from "./file-set";
import type { TaskPool } from "./resources";
import { defaultLimit } from "./settings";

/** As users give them: 0 means all. */
export interface ResultLimits {
  limit?: number;
  perFile?: number;
}

export interface SearchOutcome {
  hits: Hit[];
  /** There are results beyond `limit`. */
  truncated: boolean;
  notes: Note[];
  searched: Searched;
  /** When there is no hit: the terms that are known to occur nowhere. */
  missing: number[];
}

export async function searchFiles(
  files: FileSet,
  query: Query,
  limits: ResultLimits,
  workers: TaskPool,
  context: RequestContext,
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
  const unindexed = files.named.map((input): CandidateFile => ({ ...input, ...floor }));

  for (const document of files.documents) {
    const [name, text] = document;
    // A runaway regular expression can only be stopped by ending its thread.
    if (isWatched || formatOf(name)) {
      unindexed.push({ ...inputOf(document), ...floor });
      continue;
    }
    const options = { limit: Math.min(limit, perFile), toBeat: best.toBeatIn(name), seen };
    const findings = await runPaced(search(text, query, options), context);
    best.add(findings.map((finding) => hitOf(name, finding, query.unit)));
  }

  const read = (inputs: CandidateFile[]): Promise<void> => {
    inputs.sort(compareSortKeys);
    const plan = { inputs, isNeeded: best.admits.bind(best), likelyEnough: limit, isWatched };
    return inBatches(plan, context, async (batch, options) => {
      const request = { query, inputs: batch, limit, perFile, cutoff: best.cutoff, seen };
      const found = await workers.run("scan", request, options);
      best.add(found.hits);
      notes.push(...found.notes);
      for (const term of seen.keys()) seen[term] ||= found.seen[term];
    });
  };

  const folders = files.folders.map((folder) => ({
    index: folder.index,
    encoding: folder.settings.encoding,
    accepts: (name: string) => files.accepts(folder, name),
  }));
  // Bounds are mostly true ranks, so a few more files than results are mostly enough.
  const shortlist = new Shortlist<SizedInput>(query, seen, Math.ceil(1.25 * limit));
  const likely = await runPaced(candidatesIn(folders, shortlist, floor), context);
  await read([...unindexed, ...likely]);
  if (shortlist.cutoff && best.admits(shortlist.cutoff)) {
    const everything = new Shortlist<SizedInput>(query, seen, Infinity, best.cutoff);
    const done = new Set(likely.map(({ name }) => name));
    const all = await runPaced(candidatesIn(folders, everything, floor), context);
    await read(all.filter(({ name }) => !done.has(name)));
  }

  const hits = best.sorted();
  const required = query.negated ? [0] : [...seen.keys()];
  return {
    hits: hits.slice(0, shown),
    truncated: hits.length > shown,
    notes: notesFor(files, notes),
    searched: countSearched(sizeOf(files), allNotes(files, notes)),
    missing: hits.length > 0 ? [] : required.filter((term) => !seen[term]),
  };
}

function orAll(count: number): number {
  return count === 0 ? Infinity : count;
}
