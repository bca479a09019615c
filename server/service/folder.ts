import { basename } from "node:path";
import { BackgroundJob } from "../workers/background";
import { guessed, type Note } from "../files/inputs";
import type { Services } from "./services";
import type { ListingRules } from "../files/sweep";
import { cacheFolderFor, loadSegments } from "../indexing/cache";
import { Catalog, type FileEntry } from "../files/catalog";
import { FolderIndex, type LiveSegment } from "../indexing/folder-index";
import { isWithin, pathIn } from "../files/paths";

export interface FolderSettings {
  /** An absolute path. */
  root: string;
  rules: ListingRules;
  encoding?: string;
}

/** Changes are gathered for this long, so that a branch switch is one batch. */
const changeDelay = 500;
const ignoreFile = /^\.(git|rg)?ignore$/;

/** A folder on disk: its files, and their index. It does nothing until it is first searched. */
export class Folder {
  readonly catalog: Catalog;
  readonly index: FolderIndex;
  private readonly job: BackgroundJob;
  private readonly cacheFolder?: string;
  private opening?: Promise<void>;
  private isPaused = false;

  /** `fenced` lists folders inside it whose files are not its own. */
  constructor(
    readonly settings: FolderSettings,
    readonly fenced: string[],
    private readonly services: Services,
  ) {
    const { root, rules, encoding } = settings;
    const { cacheDir } = services;
    this.cacheFolder = cacheDir && cacheFolderFor(cacheDir, [root, encoding, rules.useIgnoreFiles]);
    this.catalog = new Catalog({ root, rules, fenced }, services, () => this.changed());
    const place = { root, encoding, cacheFolder: this.cacheFolder };
    this.index = new FolderIndex(place, this.catalog, services);
    this.job = new BackgroundJob((signal) => this.maintain(signal), services);
  }

  get isIndexing(): boolean {
    return this.job.isBusy;
  }

  owns(name: string): boolean {
    return (
      isWithin(this.settings.root, name) && !this.fenced.some((inner) => isWithin(inner, name))
    );
  }

  /** Resolves once the folder can be searched. */
  async prepare(): Promise<void> {
    if (this.opening) return this.opening.then(() => this.catalog.freshen());
    this.opening = this.open();
    await this.opening.catch((error: unknown) => {
      this.opening = undefined;
      throw error;
    });
  }

  /** Each file once, however the index changes while a search goes through them. */
  snapshot(): { unindexed: FileEntry[]; segments: LiveSegment[] } {
    const unindexed: FileEntry[] = [];
    for (const entry of this.catalog.files.values()) {
      if (entry.state !== "indexed") unindexed.push(entry);
    }
    const segments = this.index.segments.map((live) => ({
      ...live,
      entries: live.entries.map((entry) => (entry?.state === "indexed" ? entry : undefined)),
    }));
    return { unindexed, segments };
  }

  /** What is known about the files without reading them. */
  notes(): Note[] {
    const guesses = this.index.segments
      .flatMap((segment) => segment.guessed)
      .filter(({ state }) => state === "indexed");
    return [...this.catalog.notes, ...guesses.map(({ name }) => guessed(name))];
  }

  /** Takes a watcher's word, or the editor's, that something happened at `name`. */
  noteChange(name: string, kind: "content" | "presence"): void {
    const { root } = this.settings;
    if (!this.opening || pathIn(root, name).split(/[\\/]/).includes(".git")) return;
    const isListed = this.catalog.touch(name);
    const affectsListing = kind === "presence" || ignoreFile.test(basename(name));
    if (affectsListing) this.catalog.invalidate();
    if (isListed) this.changed();
    else if (affectsListing && !this.isPaused) this.job.schedule(changeDelay);
  }

  /** Indexes in the background whatever is waiting. */
  keepIndexed(): void {
    if (this.isPaused || this.job.isBusy || this.index.waiting().length === 0) return;
    this.job.schedule(0);
  }

  pause(): void {
    this.isPaused = true;
    this.job.cancel();
  }

  async rebuild(): Promise<void> {
    this.pause();
    this.catalog.invalidate();
    await this.prepare();
    await this.index.clear();
    this.isPaused = false;
    this.job.schedule(0);
  }

  private async open(): Promise<void> {
    const listing = this.catalog.freshen();
    this.services.searchers.warmUp();
    const loading = this.cacheFolder ? loadSegments(this.cacheFolder) : [];
    const [stored] = await Promise.all([loading, listing]);
    this.index.restore(stored);
  }

  private changed(): void {
    this.services.onFilesChanged();
    if (!this.isPaused) this.job.schedule(changeDelay);
  }

  private async maintain(signal: AbortSignal): Promise<void> {
    await this.catalog.catchUp();
    await this.index.compact();
    await this.index.build(signal);
    await this.services.indexers.rest();
  }
}
