/**
 * What every front reports: positions, distances and matches.
 *
 * A `Finding` is one result in some text. With the name of its file it is a `Result`, which is the
 * JSON that the command line and the language server document.
 */

/** A zero-based line and UTF-16 column in the original text, as in LSP. */
export interface Position {
  line: number;
  character: number;
}

export interface Range {
  start: Position;
  end: Position;
}

export const units = ["characters", "words", "lines"] as const;
export type Unit = (typeof units)[number];

/** What a gap holds: characters, whole words and line ends. */
export type Distance = Record<Unit, number>;

export interface Match {
  /** The term's place in the query, from 0. */
  term: number;
  /** The matched text as the file has it. */
  text: string;
  range: Range;
}

/** A stretch `[from, to)` of a snippet, in UTF-16 units, that shows a match. */
export interface Highlight {
  term: number;
  from: number;
  to: number;
}

export const regionKinds = ["function", "sentence", "paragraph"] as const;
export type RegionKind = (typeof regionKinds)[number];

/** The function, sentence or paragraph that holds a result. */
export interface ResultRegion {
  kind: RegionKind;
  /** A function's name, if it has one. */
  name?: string;
  range: Range;
}

/** The part of a document in which a result starts. */
export interface ResultPart {
  kind: "page" | "chapter" | "cell";
  /** From 0. */
  index: number;
}

/** A line in or round a result. */
export interface ContextLine {
  /** From 0. */
  line: number;
  /** As a snippet would show it, but with its white space, and without its line end. */
  text: string;
  /** Whether it holds a match. */
  isOwn: boolean;
}

/** One window of one text. */
export interface Finding {
  /** Null unless the outermost operator is `NEAR` or `BEFORE`. */
  distance: Distance | null;
  /** In text order. */
  matches: Match[];
  /** One line of at most 300 characters. */
  snippet: string;
  /** Only on request (`details`). */
  highlights?: Highlight[];
  /** Only if the query's limit is a region. */
  region?: ResultRegion;
  part?: ResultPart;
  /** Only on request: the UTF-8 bytes of the line before the first match. */
  byteColumn?: number;
  /** Only on request, in ascending order. */
  context?: ContextLine[];
  /** The ranges refer to text that an editor does not show when it opens the file. */
  extracted?: true;
  /** In a notebook file: the cell, from 0, that the ranges refer to. */
  cell?: number;
}

export interface Result extends Finding {
  uri: string;
}

/** A file that was not searched, or was searched on a guess, and why. */
export interface FileNote {
  uri: string;
  reason: string;
}

/** The closest pair of two literal texts: what the hover shows. */
export interface DistanceAnswer {
  distance: Distance;
  /** In text order; term 0 is `a`. */
  matches: Match[];
  exact: boolean;
}
