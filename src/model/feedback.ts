/** What a user is told about a query, beside its results. */
import type { Switches } from "./options";

/**
 * Something that explains an answer, often with a way to a better one. The message reads alike in
 * every front: the command line appends the rewrite or the flags, and the editor offers a click.
 */
export interface Hint {
  message: string;
  /** The whole query, rewritten. */
  query?: string;
  /** The switches to change, with their new values. */
  switches?: Switches;
}

/** How many files an answer covers, and how many were passed over, by reason. Zeros are left out. */
export interface Searched {
  /** A file counts if it was read, or is known to hold no better result. */
  files: number;
  binary?: number;
  /** Archives and documents, which the *documents* switch would search. */
  documents?: number;
  /** Files that hold the terms of a function query, in a language that has no grammar. */
  noGrammar?: number;
  tooLarge?: number;
  unreadable?: number;
  /** Left out by ignore files, by excludes or globs, and as links. A whole folder counts once. */
  ignored?: number;
  excluded?: number;
  links?: number;
}

/** Where a malformed query goes wrong. */
export interface QueryErrorData {
  /** Where the fault is, in UTF-16 units of the query. */
  offset: number;
  length: number;
  /** More typing could mend it: too few terms, an open quote, a last operator. */
  incomplete: boolean;
  /** What was probably meant, if the query is in another engine's syntax. */
  query?: string;
}
