/**
 * Which files a folder has, kept fresh without making a search wait.
 *
 * The folder is listed once. After that a watcher says where to look again, and a search waits only
 * until the events so far are in and those places have been looked at. Sweeps of every stamp run
 * behind the answer, as a net for what no event reports, such as a write through a hard link.
 *
 * Where the watcher cannot be relied on, sweeps take its place. They repeat while somebody is
 * searching, and a search waits for one only if the last is old.
 */
import { setTimeout as delay } from "node:timers/promises";
import type { FileEntry } from "./directory";
import type { Note } from "./inputs";
import { type Omission, tally, type TalliedOmission } from "./omissions";
import { isWithin, pathIn } from "./paths";
import { stampAt, statsAt } from "./stamp";
import { stampAll, type Stamper, sweep } from "./sweep";
import { FileTree, identityOf, type ListedFolder } from "./tree";
import { Watcher } from "./watch";

export type { FileEntry };

export interface CatalogHost {
  /** Takes stamps off the main thread. */
  stamper: Stamper;
  /** How many threads may do so at once, while a search waits for them. */
  concurrency: number;
  /** False for a folder that is searched once. */
  isWatching: boolean;
  /** Files have come, gone or changed since the first listing. */
  onChange: () => void;
  onError: (error: unknown) => void;
}

/** Events are gathered for this long, unless a search wants them sooner. */
const eventDelay = 100;
/** A sweep starts this long after a search, when the answer is out. */
const sweepDelay = 1000;
/** The least time between two sweeps, and the most of that time that a sweep may take up. */
const spacing = { asNet: { least: 3000, share: 1 / 20 }, asWatcher: { least: 1500, share: 1 / 4 } };
/** In the watcher's place, sweeps go on for this long after a search. */
const pollingTime = 60_000;
/** A search does not wait longer for a sweep of a slow disk. `onChange` tells what it missed. */
const longestWait = 2000;
/** So few files are stamped sooner than a thread starts. */
export const fewFiles = 2000;

export class Catalog {
  readonly files: FileTree;
  private readonly watcher?: Watcher;
  /** The last of the updates, which run one after another. */
  private updating?: Promise<void>;
  private stamping?: Promise<void>;
  private sweeping?: Promise<void>;
  /** When the last whole look at the folder began, and how long it took. */
  private swept = { at: -Infinity, took: 0 };
  private lostEventsAt = -Infinity;
  private searchedAt = -Infinity;
  private eventTimer?: NodeJS.Timeout;
  private sweepTimer?: NodeJS.Timeout;
  private isDisposed = false;
  /** What the directories say, gathered once for each state of the tree. */
  private gathered?: { readings: number; notes: Note[]; omissions: TalliedOmission[] };

  constructor(
    readonly folder: ListedFolder,
    private readonly host: CatalogHost,
  ) {
    if (host.isWatching) {
      this.watcher = new Watcher({
        onEvent: (directory, path, isWrite) => {
          this.files.suspect(directory, path, isWrite);
          this.updateSoon();
        },
        onLoss: () => this.distrust(),
      });
    }
    this.files = new FileTree(folder, this.watcher);
  }

  /** The entries that no index has taken. It fills while the first listing runs. */
  get unindexed(): Set<FileEntry> {
    return this.files.unindexed;
  }

  /** What could not be listed. */
  get notes(): Note[] {
    return this.gather().notes;
  }

  /** What the rules leave out, of the whole folder or of one directory in it. */
  omissions(within?: string): TalliedOmission[] {
    const isWhole = within === undefined || isWithin(within, this.folder.root);
    return isWhole ? this.gather().omissions : tally(this.omitted(within));
  }

  /** Each name that the rules leave out, but none that lies inside another. */
  *omitted(within = this.folder.root): Iterable<[name: string, omission: Omission]> {
    for (const { name, prefix, omitted } of this.files.root.withDescendants()) {
      if (!omitted || !isWithin(within, name)) continue;
      for (const [basename, omission] of omitted) yield [prefix + basename, omission];
    }
  }

  /** Resolves once the files are as a search must see them. */
  async refresh(): Promise<void> {
    this.searchedAt = performance.now();
    if (!this.updating) await this.list();
    else if (this.watcher) {
      await this.watcher.drain();
      const isOverdue = performance.now() - this.swept.at > this.sweepSpacing() + sweepDelay;
      if (!this.watcher.isReliable && isOverdue) {
        await Promise.race([
          this.sweep(this.host.concurrency),
          delay(longestWait, 0, { ref: false }),
        ]);
      }
      this.suspectUnwatched();
      await this.catchUp();
    } else await this.update();
    this.sweepLater();
  }

  /** Resolves once every file has its stamp and its size. Call it after `refresh`. */
  stampAll(): Promise<void> {
    return (this.stamping ??= this.sweep(this.host.concurrency).catch((error: unknown) => {
      this.stamping = undefined;
      throw error;
    }));
  }

  /** Takes anybody's word that something happened at `name`. With `isWrite`, nothing came or went. */
  suspect(name: string, isWrite = false): void {
    const { root } = this.files;
    if (!this.updating || !isWithin(root.name, name)) return;
    this.files.suspect(root, pathIn(root.name, name), isWrite);
    this.updateSoon();
  }

  /** Anything may have changed unheard, so the next search waits for a sweep. */
  distrust(): void {
    this.lostEventsAt = performance.now();
    this.updateSoon();
  }

  dispose(): void {
    this.isDisposed = true;
    this.watcher?.close();
    clearTimeout(this.eventTimer);
    clearTimeout(this.sweepTimer);
  }

  private async list(): Promise<void> {
    const at = performance.now();
    await (this.updating = this.files.update());
    this.swept = { at, took: performance.now() - at };
    // Sizes let a search share out a few large files fairly, and say how far it has come.
    if (this.isSmall) await this.stampAll();
  }

  private get isSmall(): boolean {
    return this.files.size <= fewFiles && !this.watcher?.isRemote;
  }

  /** No watch covers the folder's own place, the rules above it, or what its links lead to. */
  private suspectUnwatched(): void {
    const { root, links } = this.files;
    const hasMoved = identityOf(statsAt(root.name)) !== root.identity;
    const hasNewRules = [...(root.sources ?? [])].some(([name, stamp]) => stampAt(name) !== stamp);
    if (hasMoved || hasNewRules) this.files.suspectDirectory(root);
    if (this.watcher?.isReliable) for (const link of links) this.files.suspectFile(link);
  }

  private async catchUp(): Promise<void> {
    const { lostEventsAt } = this;
    while (this.swept.at < lostEventsAt) await this.sweep(this.host.concurrency);
    await this.update();
  }

  private update(): Promise<void> {
    const mend = async (): Promise<void> => {
      const { version } = this.files;
      await this.files.update();
      if (this.files.version !== version) this.host.onChange();
    };
    return (this.updating = Promise.resolve(this.updating).then(mend));
  }

  private updateSoon(): void {
    const hasWork = this.files.isStale || this.swept.at < this.lostEventsAt;
    if (!hasWork || !this.updating || this.isDisposed) return;
    this.eventTimer ??= setTimeout(() => {
      this.eventTimer = undefined;
      this.catchUp().catch(this.onError);
    }, eventDelay).unref();
  }

  /** Joins the sweep that is running, if there is one. */
  private sweep(lanes: number): Promise<void> {
    const run = async (): Promise<void> => {
      // A sweep of half a listing would leave the other half without stamps.
      await this.updating;
      const at = performance.now();
      const inThread: Stamper = (request) => Promise.resolve(stampAll(request));
      await sweep(this.files, this.isSmall ? inThread : this.host.stamper, lanes);
      await this.update();
      this.swept = { at, took: performance.now() - at };
    };
    return (this.sweeping ??= run().finally(() => (this.sweeping = undefined)));
  }

  private sweepSpacing(): number {
    const { least, share } = this.watcher?.isReliable ? spacing.asNet : spacing.asWatcher;
    return Math.max(least, this.swept.took / share);
  }

  private sweepLater(): void {
    if (!this.watcher || this.isDisposed) return;
    const wait = Math.max(sweepDelay, this.swept.at + this.sweepSpacing() - performance.now());
    this.sweepTimer ??= setTimeout(() => void this.sweepBehind(), wait).unref();
  }

  private async sweepBehind(): Promise<void> {
    await this.sweep(1).catch(this.onError);
    this.sweepTimer = undefined;
    const isPolling =
      !this.watcher?.isReliable && performance.now() < this.searchedAt + pollingTime;
    if (isPolling || this.searchedAt > this.swept.at) this.sweepLater();
  }

  /** The threads end with the service, and a sweep that they cut short is no fault. */
  private readonly onError = (error: unknown): void => {
    if (!this.isDisposed) this.host.onError(error);
  };

  private gather(): { notes: Note[]; omissions: TalliedOmission[] } {
    const { readings, root } = this.files;
    if (this.gathered?.readings !== readings) {
      const notes = root.withDescendants().flatMap((directory) => directory.notes ?? []);
      this.gathered = { readings, notes, omissions: tally(this.omitted()) };
    }
    return this.gathered;
  }
}
