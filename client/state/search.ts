import type { Unit } from "../../src/model/results";

/** What the quick pick's buttons switch. */
export interface Options {
  caseSensitive: boolean;
  wholeWord: boolean;
  unit: Unit;
}

export const defaultOptions: Options = {
  caseSensitive: false,
  wholeWord: false,
  unit: "characters",
};

export interface Query extends Options {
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

export type Scope = FileScope | WorkspaceScope;

export interface Search extends Query {
  scope: Scope;
}
