/**
 * What the user asks for: a query, its options and where to look. These are plain values, which
 * can be compared as JSON and stored.
 */
import type { Unit } from "../../src/model/results";

/** What the quick pick's buttons switch. */
export interface QueryOptions {
  caseSensitive: boolean;
  wholeWord: boolean;
  unit: Unit;
}

export const defaultOptions: QueryOptions = {
  caseSensitive: false,
  wholeWord: false,
  unit: "characters",
};

export interface TypedQuery extends QueryOptions {
  query: string;
}

/** One text (a file, an untitled document, a notebook or one of its cells). */
export interface FileScope {
  kind: "file";
  uri: string;
}

export interface WorkspaceScope {
  kind: "workspace";
  /** A folder to stay within. */
  uri?: string;
  /** Globs as the user typed them, with commas between. */
  include?: string;
  exclude?: string;
}

export type SearchScope = FileScope | WorkspaceScope;

export interface Search extends TypedQuery {
  scope: SearchScope;
}
