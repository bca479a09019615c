import { hasRegex, type Query } from "../../src/query/query";
import { floorOf } from "../../src/query/ranking";
import { search } from "../../src/query/search";
import { isNotebookName } from "../../src/text/notebook";
import { FileBounds } from "../../src/words/file-bounds";
import { inBatches, type Job } from "./batches";
import { BestHits, compareStandings, type Hit, hitOf, type Standing } from "./hits";
import type { Note } from "./inputs";
import { runPaced } from "./pacing";
import { inputOf, notesFor, type Selection, type SizedInput } from "./selection";
import type { Workers } from "./workers";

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

export const defaultLimit = 100;

/**
 * Reads files in the order of the best rank that each could have, and stops when the next cannot
 * improve the results. Whatever an index says, every result comes from the text as it is now.
 */
export async function searchSelection(
  selection: Selection,
  query: Query,
  limits: Limits,
  workers: Workers,
  job: Job,
): Promise<SearchOutcome> {
  const shown = orAll(limits.limit ?? defaultLimit);
  const perFile = orAll(limits.perFile ?? 0);
  // One more than is shown tells whether there are more.
  const limit = shown + 1;
  const best = new BestHits(limit);
  const seen = query.terms.map(() => false);
  const notes: Note[] = [];
  const floor = floorOf(query);
  const isWatched = hasRegex(query.terms);
  const inputs = selection.named.map((input): SizedInput & Standing => ({ ...input, ...floor }));

  for (const document of selection.documents) {
    const [name, text] = document;
    // A runaway regular expression can only be stopped by ending its thread.
    if (isWatched || isNotebookName(name)) {
      inputs.push({ ...inputOf(document), ...floor });
      continue;
    }
    const options = { limit: Math.min(limit, perFile), toBeat: best.toBeatIn(name), seen };
    const findings = await runPaced(search(text, query, options), job.signal);
    best.add(findings.map((finding) => hitOf(name, finding, query.unit)));
  }

  const bounds = new FileBounds(query, seen);
  for (const folder of selection.folders) {
    const { encoding } = folder.settings;
    const steps = folder.candidates(bounds, ({ name, size }, { primary, characters } = floor) => {
      if (selection.accepts(folder, name))
        inputs.push({ name, size, encoding, primary, characters });
    });
    await runPaced(steps, job.signal);
  }

  inputs.sort(compareStandings);
  const plan = { inputs, isNeeded: best.admits.bind(best), likelyEnough: limit, isWatched };
  await inBatches(plan, job, async (batch, options) => {
    const request = { query, inputs: batch, limit, perFile, cutoff: best.cutoff, seen };
    const found = await workers.run("scan", request, options);
    best.add(found.hits);
    notes.push(...found.notes);
    for (const term of seen.keys()) seen[term] ||= found.seen[term];
  });

  const hits = best.sorted();
  const required = query.negated ? [0] : [...seen.keys()];
  return {
    hits: hits.slice(0, shown),
    truncated: hits.length > shown,
    notes: notesFor(selection, notes),
    missing: hits.length > 0 ? [] : required.filter((term) => !seen[term]),
  };
}

function orAll(count: number): number {
  return count === 0 ? Infinity : count;
}
