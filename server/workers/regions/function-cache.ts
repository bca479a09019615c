/**
 * Keeps files' functions on the main thread between searches, in bounded memory. It never checks
 * that they are still true: whoever reads the file does, by their `version`.
 */
import type { FunctionTable } from "../../../src/regions/function-table";

/** What has been parsed of one state of one file. */
export interface KnownFunctions {
  version: string;
  /** A notebook has one for each cell. */
  tables: Map<string, FunctionTable>;
}

const bytesPerFunction = 150;
const bytesPerTable = 600;

export class FunctionCache {
  /** The least recently used comes first. */
  private readonly entries = new Map<string, KnownFunctions>();
  private bytes = 0;

  constructor(private readonly capacity = 32 << 20) {}

  get(name: string): KnownFunctions | undefined {
    const known = this.entries.get(name);
    if (known && this.entries.delete(name)) this.entries.set(name, known);
    return known;
  }

  set(name: string, known: KnownFunctions): void {
    this.delete(name);
    this.entries.set(name, known);
    this.bytes += sizeOf(known);
    for (const oldest of this.entries.keys()) {
      if (this.bytes <= this.capacity) break;
      this.delete(oldest);
    }
  }

  private delete(name: string): void {
    const known = this.entries.get(name);
    if (known) this.bytes -= sizeOf(known);
    this.entries.delete(name);
  }
}

/** An estimate, in bytes. */
function sizeOf({ tables }: KnownFunctions): number {
  let bytes = 0;
  for (const { pieces, functions } of tables.values()) {
    bytes += bytesPerTable + pieces.byteLength;
    for (const found of functions.values()) bytes += bytesPerFunction * (1 + found.length);
  }
  return bytes;
}
