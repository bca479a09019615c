import type { QueryErrorData } from "../src/model/feedback";

/** The server could not read the query. */
export class QueryError extends Error {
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
