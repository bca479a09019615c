/**
 * What Nearpair remembers of a workspace. This is the user's data, so every release must read
 * every earlier format: change `formatVersion` only together with a step that upgrades the last.
 */
import type { Memento } from "vscode";
import { units } from "../../src/model/results";
import { defaultOptions, type QueryOptions, type TypedQuery } from "./search";

const key = "nearpair.data";
const formatVersion = 1;
const historyLength = 50;

interface Data {
  /** Literal texts, oldest first. */
  pins: string[];
  /** Newest first. */
  history: TypedQuery[];
  options: QueryOptions;
}

export class Store {
  private data: Data;
  /** Data from a later release is left as it is, so that going back a version loses nothing. */
  private readonly isWritable: boolean;

  constructor(private readonly memento: Pick<Memento, "get" | "update">) {
    const { version, pins, history, options } = fieldsOf(memento.get(key));
    this.isWritable = typeof version !== "number" || version <= formatVersion;
    this.data = {
      pins: itemsOf(pins).filter((pin) => typeof pin === "string"),
      history: itemsOf(history).flatMap((entry) => {
        const { query } = fieldsOf(entry);
        return typeof query === "string" ? [{ query, ...readOptions(entry) }] : [];
      }),
      options: readOptions(options),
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

  setPins(pins: readonly string[]): void {
    this.save({ pins: [...new Set(pins)] });
  }

  setOptions(options: QueryOptions): void {
    this.save({ options: readOptions(options) });
  }

  remember({ query, ...options }: TypedQuery): void {
    const entry = { query: query.trim(), ...readOptions(options) };
    this.save({ history: [entry, ...this.historyWithout(entry.query)].slice(0, historyLength) });
  }

  forget(query: string): void {
    this.save({ history: this.historyWithout(query) });
  }

  private historyWithout(query: string): TypedQuery[] {
    return this.data.history.filter((entry) => entry.query !== query);
  }

  private save(change: Partial<Data>): void {
    this.data = { ...this.data, ...change };
    if (this.isWritable) void this.memento.update(key, { version: formatVersion, ...this.data });
  }
}

function fieldsOf(value: unknown): Record<string, unknown> {
  return typeof value === "object" ? { ...value } : {};
}

function itemsOf(value: unknown): unknown[] {
  return Array.isArray(value) ? value : [];
}

function readOptions(value: unknown): QueryOptions {
  const { caseSensitive, wholeWord, unit } = fieldsOf(value);
  return {
    caseSensitive: caseSensitive === true,
    wholeWord: wholeWord === true,
    unit: units.find((known) => known === unit) ?? defaultOptions.unit,
  };
}
