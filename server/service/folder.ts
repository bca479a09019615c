/** Joins a folder's list of files to its index, and keeps both up to date. */
import { Catalog, fewFiles } from "../files/catalog";
import { isWithin } from "../files/paths";
import type { ListingRules } from "../files/rules";
import { cacheFolderFor } from "../indexing/cache";
import { FolderIndex } from "../indexing/folder-index";
import { checkStored, openStored, type StoredSegment } from "../indexing/restore";
import { concurrency } from "../workers/pool";
import { BackgroundJob } from "../workers/scheduling";
import type { Resources } from "./resources";
import { WarmUp } from "./warm-up";

export interface FolderSettings {
  /** An absolute path. */
  root: string;
  /** What the editor calls it. */
  name?: string;
  rules: ListingRules;
  encoding?: string;
}

/** Changes are gathered for this long, so that a branch switch is one batch. */
const changeDelay = 500;

/** A folder on disk: its files, and their index. It does nothing until it is first searched. */
export class Folder {
  readonly catalog: Catalog;
  readonly index: FolderIndex;
  /** It has been listed, and has taken on its stored index. */
  isOpen = false;
  /** It is known to have no stored index. */
  lacksIndex = false;
  private readonly job: BackgroundJob;
  private readonly warming: WarmUp;
  private readonly cacheFolder?: string;
  private opening?: Promise<void>;
  private isPaused = false;

  /** `fenced` lists folders inside it whose files are not its own. */
  constructor(
    readonly settings: FolderSettings,
    readonly fenced: string[],
    private readonly resources: Resources,
  ) {
    const { root, rules, encoding } = settings;
    const { cacheDir } = resources;
    this.cacheFolder = cacheDir && cacheFolderFor(cacheDir, [root, encoding, rules.useIgnoreFiles]);
    this.catalog = new Catalog(
      { root, rules, fenced },
      {
        stamper: (request) => resources.searchers.run("stampAll", request),
        concurrency,
        isWatching: resources.isWatching ?? false,
        onChange: () => this.changed(),
        onError: resources.onError,
      },
    );
    const cache = cacheDir && this.cacheFolder ? { cacheDir, folder: this.cacheFolder } : undefined;
    this.index = new FolderIndex({ root, encoding, cache }, this.catalog, resources);
    this.job = new BackgroundJob((signal) => this.maintain(signal), resources);
    this.warming = new WarmUp(this, resources);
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
    // A real search comes first.
    this.warming.pause();
    if (this.opening) return this.opening.then(() => this.catalog.refresh());
    this.opening = this.open();
    await this.opening.catch((error: unknown) => {
      this.opening = undefined;
      throw error;
    });
  }

  /** Takes the editor's word that something happened at `name`. */
  noteChange(name: string, kind: "content" | "presence"): void {
    this.catalog.suspect(name, kind === "content");
  }

  /** Indexes in the background whatever is waiting. */
  keepIndexed(): void {
    if (this.isPaused || this.job.isBusy) return;
    if (this.index.waiting().length > 0) this.job.schedule(0);
    else this.warmUp();
  }

  /** Gets a large folder's search compiled, once it is indexed. */
  warmUp(): void {
    const { files, unindexed } = this.catalog;
    if (!this.isPaused && files.size > fewFiles && unindexed.size <= files.size / 100)
      this.warming.resume();
  }

  pause(): void {
    this.isPaused = true;
    this.job.cancel();
    this.warming.pause();
  }

  /** For a folder that will not be searched again. */
  dispose(): void {
    this.pause();
    this.catalog.dispose();
    this.index.close();
  }

  async rebuild(): Promise<void> {
    this.pause();
    if (this.opening) this.catalog.distrust();
    await this.prepare();
    await this.index.clear();
    this.isPaused = false;
    this.job.schedule(0);
  }

  private async open(): Promise<void> {
    const listing = this.catalog.refresh();
    const [stored] = await Promise.all([this.loadIndex(listing), listing]);
    this.index.restore(stored);
    this.isOpen = true;
  }

  private async loadIndex(listing: Promise<void>): Promise<StoredSegment[]> {
    const stored =
      this.cacheFolder && this.index.isWritable ? await openStored(this.cacheFolder) : [];
    this.lacksIndex = stored.length === 0;
    await checkStored(stored, this.settings.root, this.resources.searchers, listing);
    return stored;
  }

  private changed(): void {
    this.resources.onFilesChanged();
    if (!this.isPaused) this.job.schedule(changeDelay);
  }

  private async maintain(signal: AbortSignal): Promise<void> {
    await this.catalog.stampAll();
    await this.index.build(signal);
    await this.index.compact(signal);
    await this.resources.indexers.rest();
    this.warmUp();
  }
}
