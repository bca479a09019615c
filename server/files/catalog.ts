/** The list of a folder's files, and what is known of each one's state. */
import { setTimeout } from "node:timers/promises";
import { UserError } from "../../src/base/errors";
import type { Interruptible } from "../../src/base/interruptible";
import type { Note } from "./inputs";
import { nameIn } from "./paths";
import type { Listing, SweepRequest } from "./sweep";

/** One state of a file. A change makes a new entry, so whatever holds the old one can tell. */
export interface FileEntry {
  readonly name: string;
  readonly size: number;
  stamp: string;
  /** `unfit`: the index cannot take it, so every search reads it. `gone`: it is out of date. */
  state: "waiting" | "indexed" | "unfit" | "gone";
}

/** What a catalog needs from the layers above it. */
export interface CatalogHost {
  /** Runs a sweep off the main thread. */
  sweep: (request: SweepRequest) => Promise<Listing | undefined>;
  /** Runs long work on the main thread without holding up other requests. */
  pace: (steps: Interruptible<void>) => Promise<void>;
  onChange: () => void;
  onError: (error: unknown) => void;
}

/** A search this long after the last sweep starts another in the background. */
const sweepAfter = 1500;
/** This long after, it waits for that sweep, though not for ever. */
const trustedFor = 4000;
const longestWait = 1500;

/** Which files a folder has, kept fresh by sweeps, since watchers lose events. */
export class Catalog {
  readonly files = new Map<string, FileEntry>();
  /** The files that cannot be searched at all. */
  notes: Note[] = [];
  private digest?: string;
  /** When the last finished sweep began, and how long it took. */
  private swept = { at: -Infinity, took: 0 };
  /** When a file was last reported to have come or gone. */
  private invalidatedAt = 0;
  private sweeping?: Promise<void>;

  constructor(
    private readonly request: SweepRequest,
    private readonly host: CatalogHost,
  ) {}

  /** Resolves once the list is good enough to search. */
  async freshen(): Promise<void> {
    if (this.swept.at < this.invalidatedAt) return this.catchUp();
    const age = performance.now() - this.swept.at;
    // Sweeps of a very large or slow folder are spaced out, to leave time for searching.
    if (age < Math.max(sweepAfter, 3 * this.swept.took)) return;
    const sweeping = this.sweep().catch(this.host.onError);
    if (age > trustedFor)
      await Promise.race([sweeping, setTimeout(longestWait, 0, { ref: false })]);
  }

  /** Resolves once the list shows every change that has been reported so far. */
  async catchUp(): Promise<void> {
    const { invalidatedAt } = this;
    while (this.swept.at < invalidatedAt) await this.sweep();
  }

  /** Files may have come or gone: the next search waits for a sweep. */
  invalidate(): void {
    this.invalidatedAt = performance.now();
  }

  /** Forgets what is known of a file's content. Returns false if it is not listed. */
  touch(name: string): boolean {
    const entry = this.files.get(name);
    if (!entry) return false;
    entry.state = "gone";
    this.files.set(name, { name, size: entry.size, stamp: "", state: "waiting" });
    return true;
  }

  private sweep(): Promise<void> {
    return (this.sweeping ??= this.sweepNow().finally(() => (this.sweeping = undefined)));
  }

  private async sweepNow(): Promise<void> {
    const at = performance.now();
    const { request, digest } = this;
    const listing = await this.host.sweep({ ...request, digest }).catch((error: unknown) => {
      throw new UserError(`Cannot list ${request.root}: ${(error as Error).message}`);
    });
    if (listing) await this.host.pace(this.adopt(listing));
    this.swept = { at, took: performance.now() - at };
    if (listing && digest) this.host.onChange();
  }

  private *adopt({ paths, stamps, notes, digest }: Listing): Interruptible<void> {
    const names = paths.map((path) => nameIn(this.request.root, path));
    // Searches go on meanwhile, so the list is mended in place and is whole at every step.
    for (const [index, name] of names.entries()) {
      const stamp = stamps[index];
      const known = this.files.get(name);
      if (known?.stamp !== stamp) {
        if (known) known.state = "gone";
        this.files.set(name, { name, size: parseInt(stamp), stamp, state: "waiting" });
      }
      if (index % 1024 === 0) yield;
    }
    if (this.files.size > names.length) {
      const listed = new Set(names);
      for (const entry of this.files.values()) {
        if (listed.has(entry.name)) continue;
        entry.state = "gone";
        this.files.delete(entry.name);
      }
    }
    this.notes = notes;
    this.digest = digest;
  }
}
