import { arrange } from "../../src/map/arrange";
import { DistanceMap, type MapQuery } from "../../src/map/distance-map";
import type { StripSlice } from "../../src/model/map";
import type { Finding } from "../../src/model/results";
import { hasRegex } from "../../src/query/query";
import { inBatches } from "../workers/batches";
import type { RequestContext } from "../workers/request-context";
import { compareNames, type Note } from "../files/inputs";
import { inputOf, notesFor, type FileSet } from "./file-set";
import type { Origin } from "../workers/tasks/map";
import type { Workers } from "../workers/pool";

export interface MapOutcome {
  /** In the order of their terms. */
  pairs: {
    name: string;
    terms: [number, number];
    finding: Finding;
    exact: boolean;
    slices: number[];
  }[];
  /** The terms, arranged so that close ones are neighbours. */
  order: number[];
  /** Only for a selection of one text. */
  strips?: StripSlice[][];
  notes: Note[];
}

export async function mapSelection(
  selection: FileSet,
  query: MapQuery,
  workers: Workers,
  job: RequestContext,
): Promise<MapOutcome> {
  const inputs = [...selection.named, ...selection.documents.map(inputOf)];
  const wantsStrips = selection.folders.length === 0 && inputs.length === 1;
  for (const folder of selection.folders) {
    const { encoding } = folder.settings;
    for (const { name, size } of folder.catalog.files.values()) {
      if (selection.accepts(folder, name)) inputs.push({ name, size, encoding });
    }
  }
  inputs.sort((a, b) => compareNames(a.name, b.name));

  const distances = new DistanceMap<Origin>(query);
  const notes: Note[] = [];
  let strips: StripSlice[][] | undefined;
  await inBatches({ inputs, isWatched: hasRegex(query.terms) }, job, async (batch, options) => {
    const part = await workers.run("map", { query, inputs: batch, wantsStrips }, options);
    distances.merge(part.cells, (a, b) => a.name < b.name);
    notes.push(...part.notes);
    strips = part.strips;
  });

  const { cells } = distances;
  const pairs = cells.map(({ terms, origin: { name, cell }, finding, gap, bound, places }) => ({
    name,
    terms,
    finding: cell === undefined ? finding : { ...finding, cell },
    exact: gap <= bound,
    slices: places,
  }));
  const order = arrange(query.terms.length, cells);
  return { pairs, order, strips, notes: notesFor(selection, notes) };
}
