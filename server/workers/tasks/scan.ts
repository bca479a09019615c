/** The task that searches a batch of files, and gives back only the results that can still count. */
import { runToEnd } from "../../../src/base/interruptible";
import type { Query } from "../../../src/query/query";
import { TopResults, type Hit, hitOf, type SortKey } from "../../../src/search/hits";
import { search } from "../../../src/search/search";
import type { Input, Note } from "../../files/inputs";
import { readTexts, sourceOf } from "../../files/read";
import type { Monitor } from "../monitor";

export interface ScanRequest {
  query: Query;
  /** Each with a rank that none of its results can beat. */
  inputs: (Input & SortKey)[];
  limit: number;
  perFile: number;
  cutoff?: SortKey;
  /** Which terms are known to occur somewhere. */
  seen: boolean[];
}

export const scanTasks = { scan };

function scan(
  { query, inputs, limit, perFile, cutoff, seen }: ScanRequest,
  monitor: Monitor,
): { hits: Hit[]; notes: Note[]; seen: boolean[] } {
  const best = new TopResults(limit, cutoff);
  const notes: Note[] = [];
  for (const input of inputs) {
    if (!best.admits(input)) continue;
    const options = { limit: Math.min(limit, perFile), toBeat: best.toBeatIn(input.name), seen };
    const ofFile = new TopResults(options.limit);
    const note = readTexts(input, monitor, (content, cell) => {
      const findings = runToEnd(search(sourceOf(content), query, options), monitor.beat);
      if (cell !== undefined) for (const finding of findings) finding.cell = cell;
      ofFile.add(findings.map((finding) => hitOf(input.name, finding, query.unit)));
    });
    if (note) notes.push(note);
    best.add(ofFile.sorted());
  }
  return { hits: best.sorted(), notes, seen };
}
