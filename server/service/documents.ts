/**
 * Open documents, whose text wins over the disk. One gets an index of its own once it is queried, or
 * at once if it is so long that a scan would be felt. Indexes share a memory budget.
 */
import { IndexedText, type Piece, type PieceBlock } from "../../src/documents/indexed-text";
import { PieceIndex } from "../../src/documents/piece-index";
import { warmUp } from "../../src/documents/warm-up";
import { formatOf } from "../../src/extract/extract";
import type { Range } from "../../src/model/results";
import { PagedText } from "../../src/text/paged-text";
import { concurrently } from "../workers/pool";
import { BackgroundJob, runPaced } from "../workers/scheduling";
import type { Resources } from "./resources";

/** An edit as LSP sends it. Without a range it is the whole new text. */
export interface DocumentEdit {
  range?: Range;
  text: string;
}

export interface DocumentSettings {
  epsilon: number;
  /** For all documents' indexes together, in bytes. */
  memoryBudget: number;
}

/** A piece to index. */
interface Wanted {
  name: string;
  document: IndexedText;
  block: PieceBlock;
}

/** An upper estimate, for deciding whether one more piece fits the budget. */
const indexBytesPerCharacter = 10;

/** A text of this many characters takes a few milliseconds to scan. */
const longDocument = 2_000_000;

/** A piece that is being typed in is indexed again at most this often. */
const editDelay = 500;

/** The texts that the editor has open, and the indexes of those that have been queried. */
export class OpenDocuments {
  private readonly texts = new Map<string, IndexedText>();
  /** The documents to keep indexed, least recently queried first. */
  private readonly queried = new Set<string>();
  private readonly building = new Set<Piece>();
  private readonly job: BackgroundJob;
  private isWarm = false;

  constructor(
    private readonly resources: Resources,
    public settings: DocumentSettings,
  ) {
    this.job = new BackgroundJob((signal) => this.indexPieces(signal), resources);
  }

  get isIndexing(): boolean {
    return this.job.isBusy;
  }

  get usage(): { indexed: number; indexBytes: number } {
    const sizes = [...this.texts.values()].map(indexBytesOf).filter((bytes) => bytes > 0);
    return { indexed: sizes.length, indexBytes: sizes.reduce((sum, bytes) => sum + bytes, 0) };
  }

  get all(): ReadonlyMap<string, IndexedText> {
    return this.texts;
  }

  configure(settings: DocumentSettings): void {
    this.settings = settings;
    this.makeRoom(0, undefined);
  }

  open(name: string, text: string, languageId: string): void {
    this.resources.languageIds.set(name, languageId);
    this.texts.set(name, IndexedText.of(PagedText.of(text)));
    if (text.length >= longDocument && !formatOf(name)) this.noteQuery(name);
  }

  edit(name: string, edits: DocumentEdit[]): void {
    for (const { range, text } of edits) {
      const current = this.texts.get(name);
      if (current && range) this.texts.set(name, current.replace(range, text));
      else if (current) this.texts.set(name, IndexedText.of(PagedText.of(text)));
    }
    if (this.queried.has(name)) this.job.schedule(editDelay);
  }

  close(name: string): void {
    this.texts.delete(name);
    this.resources.languageIds.delete(name);
    this.queried.delete(name);
    this.resources.onChange();
  }

  /** Marks a document as worth indexing. */
  noteQuery(name: string): void {
    this.queried.delete(name);
    this.queried.add(name);
    if (!this.job.isBusy && this.nextPiece(name)) this.job.schedule(0);
  }

  dispose(): void {
    this.job.cancel();
  }

  private async indexPieces(signal: AbortSignal): Promise<void> {
    // An edit has scheduled another run for each of these.
    const beingTyped = new Set<string>();
    const next = (): Wanted | undefined => {
      for (const name of [...this.queried].reverse()) {
        const wanted = beingTyped.has(name) ? undefined : this.nextPiece(name);
        if (wanted) return wanted;
      }
      return undefined;
    };
    const index = async ({ name, document, block }: Wanted, signal: AbortSignal): Promise<void> => {
      const { piece } = block;
      // Half of ε is left for turning the oracle's start distances into gaps.
      const request = { piece: document.textToIndex(block), epsilon: this.settings.epsilon / 2 };
      this.building.add(piece);
      const data = await this.resources.indexers
        .run("indexPiece", request, { signal })
        .finally(() => this.building.delete(piece));
      const isCurrent = this.queried.has(name) && this.texts.get(name)?.pieces.includes(piece);
      if (isCurrent) piece.index = new PieceIndex(data);
      else beingTyped.add(name);
    };
    await concurrently(next, index, signal);
    await this.warmUpOnce(signal);
  }

  /** Only on a long document is the index's speed of any account. */
  private async warmUpOnce(signal: AbortSignal): Promise<void> {
    if (this.isWarm) return;
    const document = [...this.texts.values()].find(
      ({ text, pieces }) => text.length >= longDocument && pieces.every(({ index }) => index),
    );
    if (!document) return;
    this.isWarm = true;
    await runPaced(warmUp(document, this.settings.epsilon), { signal });
  }

  /** A piece with no index, if there is room for one. */
  private nextPiece(name: string): Wanted | undefined {
    const document = this.texts.get(name);
    if (!document) return undefined;
    const place = document.pieces.findIndex(
      (piece) => !piece.index && piece.length > 0 && !this.building.has(piece),
    );
    if (place < 0) return undefined;
    const block = document.blocks()[place];
    const characters = [block.piece, ...this.building].reduce((sum, { length }) => sum + length, 0);
    const fits = this.makeRoom(indexBytesPerCharacter * characters, name);
    return fits ? { name, document, block } : undefined;
  }

  /** Drops the indexes of documents that were queried less recently than `needer`, as needed. */
  private makeRoom(bytes: number, needer: string | undefined): boolean {
    const fits = (): boolean => this.usage.indexBytes + bytes <= this.settings.memoryBudget;
    for (const name of this.queried) {
      if (fits() || name === needer) break;
      for (const piece of this.texts.get(name)?.pieces ?? []) piece.index = undefined;
      this.queried.delete(name);
    }
    return fits();
  }
}

function indexBytesOf({ pieces }: IndexedText): number {
  return pieces.reduce((sum, { index }) => sum + (index?.byteLength ?? 0), 0);
}
