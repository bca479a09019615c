/**
 * What Nearpair remembers of a workspace. This is the user's data, so every release must read
 * every earlier format, and none may write over a later one.
 *
 * Format 1 had `pins`, `history` and `options`. Format 2 adds `saved`, `kept`, and three switches
 * in each set of options. It only adds, so reading is the whole migration: what format 1 lacks
 * gets its default, and the next change writes format 2.
 */
import type { Memento } from "vscode";
import {
  fieldsOf,
  type QueryOptions,
  readOptions,
  readQuery,
  readSearch,
  type Search,
  type TypedQuery,
} from "./search";

const key = "nearpair.data";
const formatVersion = 2;
const historyLength = 50;

export interface SavedSearch {
  name: string;
  search: Search;
}

interface StoredData {
  /** Literal texts, oldest first. */
  pins: string[];
  /** Newest first. */
  history: TypedQuery[];
  options: QueryOptions;
  /** In the order of their names. */
  saved: SavedSearch[];
  /** The search in the results view. */
  kept?: Search;
}

export class Store {
  private data: StoredData;
  /** Data from a later release is left as it is, so that going back a version loses nothing. */
  private readonly isWritable: boolean;
  private readonly listeners = new Set<() => void>();

  constructor(private readonly memento: Pick<Memento, "get" | "update">) {
    const { version, pins, history, options, saved, kept } = fieldsOf(memento.get(key));
    this.isWritable = typeof version !== "number" || version <= formatVersion;
    this.data = {
      pins: itemsOf(pins).filter((pin) => typeof pin === "string"),
      history: itemsOf(history).flatMap((entry) => readQuery(entry) ?? []),
      options: readOptions(options),
      saved: itemsOf(saved).flatMap((entry) => readSavedSearch(entry) ?? []),
      kept: readSearch(kept),
    };
  }

  get pins(): readonly string[] {
    return this.data.pins;
  }

  get history(): readonly TypedQuery[] {
    return this.data.history;
  }

  get options(): QueryOptions {
    return this.data.options;
  }

  get saved(): readonly SavedSearch[] {
    return this.data.saved;
  }

  get kept(): Search | undefined {
    return this.data.kept;
  }

  onDidChange(listener: () => void): { dispose: () => void } {
    this.listeners.add(listener);
    return { dispose: () => this.listeners.delete(listener) };
  }

  setPins(pins: readonly string[]): void {
    this.update({ pins: [...new Set(pins)] });
  }

  setOptions(options: QueryOptions): void {
    this.update({ options: readOptions(options) });
  }

  setKept(search: Search | undefined): void {
    this.update({ kept: readSearch(search) });
  }

  /** Of two searches with one name, the later stays. */
  setSaved(searches: readonly SavedSearch[]): void {
    const byName = new Map(searches.map((entry) => [entry.name, entry]));
    this.update({ saved: [...byName.values()].sort((a, b) => a.name.localeCompare(b.name)) });
  }

  remember({ query, ...options }: TypedQuery): void {
    const entry = { query: query.trim(), ...readOptions(options) };
    this.update({ history: [entry, ...this.historyWithout(entry.query)].slice(0, historyLength) });
  }

  forget(query: string): void {
    this.update({ history: this.historyWithout(query) });
  }

  private historyWithout(query: string): TypedQuery[] {
    return this.data.history.filter((entry) => entry.query !== query);
  }

  private update(change: Partial<StoredData>): void {
    const data = { ...this.data, ...change };
    if (JSON.stringify(data) === JSON.stringify(this.data)) return;
    this.data = data;
    if (this.isWritable) void this.memento.update(key, { version: formatVersion, ...data });
    for (const listener of this.listeners) listener();
  }
}

function itemsOf(value: unknown): unknown[] {
  return Array.isArray(value) ? value : [];
}

function readSavedSearch(value: unknown): SavedSearch | undefined {
  const { name, search: stored } = fieldsOf(value);
  const search = readSearch(stored);
  return search && typeof name === "string" ? { name, search } : undefined;
}
