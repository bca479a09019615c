/** What a user is told about a query, beside its results. */

/** Where a malformed query goes wrong. */
export interface QueryErrorData {
  /** Where the fault is, in UTF-16 units of the query. */
  offset: number;
  length: number;
  /** More typing could mend it: too few terms, an open quote, a last operator. */
  incomplete: boolean;
}
