/**
 * The ways in which a request fails. They are apart from the language client, so that a module
 * can tell them apart without loading it.
 */
import type { QueryErrorData } from "../../src/model/feedback";

/** The server could not read the query. */
export class RejectedQuery extends Error {
  constructor(
    message: string,
    readonly fault: QueryErrorData,
  ) {
    super(message);
  }
}

export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}
