/**
 * What the user asks for: a query, its options and where to look. These are plain values, which
 * can be compared as JSON and stored.
 */
import type { Hint } from "../../src/model/feedback";
import { type Unit, units } from "../../src/model/results";

export const switchNames = [
  "caseSensitive",
  "wholeWord",
  "ignoreAccents",
  "raw",
  "documents",
] as const;
export type SwitchName = (typeof switchNames)[number];

/** What the buttons of the quick pick and of the query box set. */
export interface QueryOptions extends Record<SwitchName, boolean> {
  unit: Unit;
}

export const defaultOptions: QueryOptions = {
  caseSensitive: false,
  wholeWord: false,
  ignoreAccents: false,
  raw: false,
  documents: false,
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

export function isSameSearch(a: Search | undefined, b: Search | undefined): boolean {
  // Reading a search puts its fields in one order.
  return JSON.stringify(readSearch(a)) === JSON.stringify(readSearch(b));
}

/** The search that a hint proposes in place of `search`, if it proposes one. */
export function takeHint(search: Search, { query, switches }: Hint): Search | undefined {
  if (query === undefined && !switches) return undefined;
  return { ...search, ...switches, query: query ?? search.query };
}

/** An item of a comma-separated list. Commas within `{}` or `[]` belong to the glob. */
const listItem = /(?:\{[^}]*\}|\[[^\]]*\]|[^,])+/g;

/** The globs of a "files to include" or "files to exclude" box. The server interprets each. */
export function splitGlobs(list = ""): string[] | undefined {
  const globs = (list.match(listItem) ?? []).map((item) => item.trim()).filter(Boolean);
  return globs.length > 0 ? globs : undefined;
}

/** A file or folder that has moved. */
export interface Rename {
  from: string;
  to: string;
}

/** Where `uri` is once it, or a folder above it, has been renamed. */
export function renamedUri(uri: string, renames: readonly Rename[]): string {
  const rename = renames.find(({ from }) => uri === from || uri.startsWith(`${from}/`));
  return rename ? rename.to + uri.slice(rename.from.length) : uri;
}

export function renamedScope(scope: SearchScope, renames: readonly Rename[]): SearchScope {
  return scope.uri === undefined ? scope : { ...scope, uri: renamedUri(scope.uri, renames) };
}

// The readers below take stored data and commands' arguments, which may hold anything. Each
// keeps what is sound, and gives a missing option its default.

export function fieldsOf(value: unknown): Record<string, unknown> {
  return typeof value === "object" ? { ...value } : {};
}

export function readOptions(value: unknown): QueryOptions {
  const fields = fieldsOf(value);
  const options = { ...defaultOptions };
  for (const name of switchNames) options[name] = fields[name] === true;
  return { ...options, unit: units.find((unit) => unit === fields.unit) ?? options.unit };
}

export function readQuery(value: unknown): TypedQuery | undefined {
  const { query } = fieldsOf(value);
  return typeof query === "string" ? { query, ...readOptions(value) } : undefined;
}

export function readSearch(value: unknown): Search | undefined {
  const query = readQuery(value);
  return query && { ...query, scope: readScope(fieldsOf(value).scope) };
}

function readScope(value: unknown): SearchScope {
  const fields = fieldsOf(value);
  const [uri, include, exclude] = [fields.uri, fields.include, fields.exclude].map((field) =>
    typeof field === "string" && field.trim() !== "" ? field.trim() : undefined,
  );
  return fields.kind === "file" && uri !== undefined
    ? { kind: "file", uri }
    : { kind: "workspace", uri, include, exclude };
}
