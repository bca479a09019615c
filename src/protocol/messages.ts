/** Nearpair's additions to the Language Server Protocol, declared once for both sides. */
import type { Hint, Searched } from "../model/feedback";
import type { Reach, StripSlice } from "../model/map";
import type { NearestAnswer } from "../model/nearest";
import type { Switches } from "../model/options";
import type {
  Distance,
  DistanceAnswer,
  FileNote,
  Position,
  Result,
  ResultPart,
  Unit,
} from "../model/results";

export interface InitializationOptions {
  /** Where the workspace index is kept. The user's cache folder by default. */
  cacheDir?: string;
  epsilon?: number;
}

/** Which files a request covers. */
export interface Scope {
  /** This file, document or folder alone. The whole workspace if absent. */
  uri?: string;
  /** Globs, relative to each workspace folder. */
  include?: string[];
  exclude?: string[];
  /** Patterns as VS Code's Search view reads them, one for each of the user's commas. */
  filesToInclude?: string[];
  filesToExclude?: string[];
  /** LSP's token for `$/progress`, sent while a long scan runs. */
  workDoneToken?: number | string;
}

export interface SearchParams extends Switches, Scope {
  query: string;
  unit?: Unit;
  /** Results in all: 100 by default, 0 for all. */
  limit?: number;
  /** Results a file: all by default, and for 0. */
  perFile?: number;
  /** Adds `context` to each result: its own lines, and this many round them. */
  context?: number;
  /** Adds `details` to the answer and `highlights` to each result. */
  details?: boolean;
  /** LSP's token for `$/progress` with `PartialResults`. The answer is complete all the same. */
  partialResultToken?: number | string;
}

/** The whole list of the best results so far. It replaces the one before it. */
export interface PartialResults {
  results: Result[];
}

export interface TermInfo {
  /** The term as the query writes it. */
  text: string;
  /** The text it matches, if it is one literal: what `nearpair/distance` takes. */
  literal?: string;
}

export interface SearchDetails {
  terms: TermInfo[];
  /** The unit that the results are ranked by. */
  unit: Unit;
  /** When there is no result: the terms that are known to occur nowhere. */
  missing: number[];
  /** Files whose encoding was guessed. */
  warnings: FileNote[];
}

export interface SearchAnswer {
  results: Result[];
  truncated: boolean;
  skipped: FileNote[];
  searched: Searched;
  hints: Hint[];
  details?: SearchDetails;
}

export interface DistanceParams extends Switches {
  uri: string;
  a: string;
  b: string;
}

export interface NearestParams extends Switches {
  uri: string;
  position: Position;
  term: string;
  /** Reads `term` as a term of a query (a phrase, prefix, regular expression or `OR`), not as literal text. */
  syntax?: boolean;
}

export interface MapParams extends Switches, Scope {
  /** Two to 64 terms, written as in a query, with no operator but `OR`. */
  terms: string;
  /** The setting's value by default. */
  epsilon?: number;
  /** Also counts how often every two terms come this near. */
  within?: Reach;
}

/** The closest pair of two terms; each match's `term` says which. Has `highlights`. */
export interface MapPair extends Result {
  distance: Distance;
  exact: boolean;
  /** With `within`: how many results `A NEAR/within B` has. */
  count?: number;
}

export interface MapAnswer {
  terms: TermInfo[];
  /** The terms, arranged so that close ones are neighbours. */
  order: number[];
  /** With `within`: the terms, arranged so that those that often meet are neighbours. */
  countOrder?: number[];
  /** One for every two terms that share a file. Within a strip, a match lies at `slices[i]`. */
  pairs: (MapPair & { slices?: number[] })[];
  /** For each term, where it occurs. Only when `uri` names one text. */
  strips?: StripSlice[][];
  skipped: FileNote[];
  /** With no pair: what was not searched. */
  hints?: Hint[];
}

export interface SuggestTermsParams {
  uri: string;
  /** 16 by default, 64 at most. */
  count?: number;
}

export interface DocumentTextParams {
  uri: string;
  /** Of a notebook: the cell whose source and outputs are wanted. */
  cell?: number;
  /** Only the lines `[from, to)`, for an archive that is too long to show whole. */
  lines?: { from: number; to: number };
}

/** The text that the ranges of an archive's or a document's results refer to. */
export interface DocumentText {
  text: string;
  /** The line of the whole text at which `text` starts. */
  firstLine: number;
  /** The whole text goes on after `text`. */
  truncated: boolean;
  /** The pages or chapters up to the end of `text`, each with the line of the whole text that it starts on. */
  parts: (ResultPart & { line: number })[];
}

export interface Status {
  /** True while any index work is queued or running. */
  indexing: boolean;
  /** Files of the workspace. While `indexed < total` and `indexing`, a build is under way. */
  files: { indexed: number; total: number; indexBytes: number };
  /** Open documents that have an index. */
  documents: { indexed: number; indexBytes: number };
  /** The server's resident memory, workers included. */
  memoryBytes: number;
}

/** Requests from the client, each with its parameters and its answer. */
export interface Requests {
  "nearpair/search": { params: SearchParams; answer: SearchAnswer };
  "nearpair/distance": { params: DistanceParams; answer: DistanceAnswer | null };
  /** The term's closest match on each side of the word at the position. */
  "nearpair/nearest": { params: NearestParams; answer: NearestAnswer };
  "nearpair/map": { params: MapParams; answer: MapAnswer };
  /** A text's most frequent distinctive words, most telling first. */
  "nearpair/suggestTerms": { params: SuggestTermsParams; answer: string[] };
  "nearpair/documentText": { params: DocumentTextParams; answer: DocumentText };
  "nearpair/status": { params: undefined; answer: Status };
  /** Drops the workspace index and its cache, and starts a new build. */
  "nearpair/rebuildIndex": { params: undefined; answer: null };
  /** Lists the folders and opens their stored indexes, so that the first search need not. */
  "nearpair/prepare": { params: undefined; answer: null };
  /** Stops the workspace build until the next rebuild or restart. Searches scan the rest. */
  "nearpair/cancelIndexing": { params: undefined; answer: null };
}

/** The extension draws a hover of its own, so it never sends these, and none is shown twice. */
export interface OtherEditorsRequests {
  /** The literal terms that `textDocument/hover` measures to. With none, it answers null. */
  "nearpair/setAnchors": { params: { terms: string[] }; answer: null };
}

/** Notifications from the server, each with its parameters. */
export interface Notifications {
  "nearpair/statusChanged": Status;
  /** Files of the workspace changed on disk: results on show may be out of date. */
  "nearpair/filesChanged": Record<string, never>;
}
