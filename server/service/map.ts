/** The distance map of a set of files, and the terms to suggest for one. */
import { placeInLayout } from "../../src/extract/extract";
import { arrangeByCount, arrangeByGap } from "../../src/map/arrange";
import { DistanceMap, type MapQuery } from "../../src/map/distance-map";
import type { Searched } from "../../src/model/feedback";
import type { Reach, StripSlice } from "../../src/model/map";
import type { Switches } from "../../src/model/options";
import type { Finding } from "../../src/model/results";
import { limits, matchingOf, parseTerms } from "../../src/query/parse";
import { hasRegex, type Term } from "../../src/query/query";
import { compareNames, type Note, type Reading } from "../files/inputs";
import { inBatches } from "../workers/batches";
import type { RequestContext } from "../workers/scheduling";
import type { TextOrigin } from "../workers/tasks/map";
import {
  countSearched,
  inputOf,
  notesFor,
  type FileSet,
  refuseSkipped,
  type FileScope,
} from "./file-set";
import type { TaskPool } from "./resources";
import type { Workspace } from "./workspace";

export interface MapRequest extends Switches {
  terms: string;
  scope: FileScope;
  epsilon?: number;
  binaryAsText?: boolean;
  /** How a hint names a file. */
  displayName?: (name: string) => string;
  /** Also counts how often every two terms come this near. */
  within?: Reach;
}

export interface MapOutcome {
  terms: Term[];
  /** In the order of their terms. */
  pairs: {
    name: string;
    terms: [number, number];
    finding: Finding;
    exact: boolean;
    slices: number[];
    /** Only with `within`, as is `countOrder`. */
    count?: number;
  }[];
  /** The terms, arranged so that close ones are neighbours. */
  order: number[];
  /** The terms, arranged so that those that often meet are neighbours. */
  countOrder?: number[];
  /** Only for a set of one text. */
  strips?: StripSlice[][];
  notes: Note[];
  searched: Searched;
}

const defaultSuggestions = 16;

export function mapQueryOf(request: MapRequest, defaultEpsilon: number): MapQuery {
  const { terms, within, epsilon = defaultEpsilon } = request;
  return { terms: parseTerms(terms), epsilon, within, ...matchingOf(request) };
}

export async function mapFiles(
  files: FileSet,
  query: MapQuery,
  reading: Reading,
  workers: TaskPool,
  context: RequestContext,
): Promise<MapOutcome> {
  const inputs = [...files.named, ...files.documents.map(inputOf)];
  const wantsStrips = files.folders.length === 0 && inputs.length === 1;
  for (const folder of files.folders) {
    const { encoding } = folder.settings;
    for (const { name, size } of folder.catalog.files.values()) {
      if (files.accepts(folder, name)) inputs.push({ name, size, encoding });
    }
  }
  inputs.sort((a, b) => compareNames(a.name, b.name));

  const distances = new DistanceMap<TextOrigin>(query);
  const notes: Note[] = [];
  let strips: StripSlice[][] | undefined;
  await inBatches({ inputs, isWatched: hasRegex(query.terms) }, context, async (batch, options) => {
    const part = await workers.run(
      "map",
      { query, inputs: batch.map((input) => ({ ...reading, ...input })), wantsStrips },
      options,
    );
    distances.merge(part.cells, (a, b) => a.name < b.name);
    notes.push(...part.notes);
    strips = part.strips;
  });

  const { cells } = distances;
  const { terms, within } = query;
  const pairs = cells.map(({ origin: { name, layout }, finding, ...figures }) => ({
    name,
    terms: figures.terms,
    finding: placeInLayout(finding, layout),
    exact: figures.gap <= figures.bound,
    slices: figures.places,
    count: within && figures.count,
  }));
  const order = arrangeByGap(terms.length, cells);
  const countOrder = within && arrangeByCount(terms.length, cells);
  const searched = countSearched(files, notes, reading);
  return {
    terms,
    pairs,
    order,
    countOrder,
    strips,
    searched,
    notes: notesFor(files, notes, reading),
  };
}

export async function suggestTerms(
  workspace: Workspace,
  { name, count = defaultSuggestions }: { name: string; count?: number },
  { signal }: RequestContext,
): Promise<string[]> {
  const { named, documents } = await workspace.selectText(name);
  const [input] = [...named, ...documents.map(inputOf)];
  const request = { input, count: Math.min(count, limits.mapTerms) };
  const { words, notes } = await workspace.resources.searchers.run("suggest", request, { signal });
  refuseSkipped(notes);
  return words;
}
