/** Why a file's text cannot be had, and the limits on size that are among the reasons. */

/** Its message is a clause about the file, such as "it is encrypted". */
export class ExtractionError extends Error {
  constructor(
    /** A `damaged` file may have given good text before the fault. */
    readonly kind: "unreadable" | "damaged" | "tooLarge",
    reason: string,
  ) {
    super(reason);
  }

  /** A library can fail in any way on a bad file, and that must cost only the one file. */
  static from(error: unknown): ExtractionError {
    if (error instanceof ExtractionError) return error;
    const detail = error instanceof Error ? error.message : String(error);
    return new ExtractionError("unreadable", `it could not be parsed (${detail})`);
  }
}

export const encrypted = (): ExtractionError =>
  new ExtractionError("unreadable", "it is encrypted");
export const cutShort = (): ExtractionError => new ExtractionError("damaged", "it is cut short");
export const damaged = (otherwise?: string): ExtractionError =>
  new ExtractionError("damaged", otherwise ? `it is damaged, ${otherwise}` : "it is damaged");

const gibibyte = 2 ** 30;
const largestArchiveText = 16 * gibibyte;
const largestRatio = 1000;
/** Below this size, no ratio is suspect. */
const harmlessSize = 256 << 20;

/** Refuses a file of `packed` bytes that unpacks to at least `unpacked`. */
export function checkUnpackedSize(packed: number, unpacked: number): void {
  if (unpacked > harmlessSize && unpacked > largestRatio * packed) {
    throw new ExtractionError("tooLarge", "it unpacks to more than 1,000 times its own size");
  }
  if (unpacked > largestArchiveText) {
    throw new ExtractionError("tooLarge", "it unpacks to more than the limit of 16 GiB");
  }
}

/** A document is held in memory, and so is its text. Neither may pass 1 GiB. */
export function checkDocumentSize(bytes: number): void {
  if (bytes > gibibyte) {
    throw new ExtractionError("tooLarge", "it is larger than the limit of 1 GiB for a document");
  }
}
