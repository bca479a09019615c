/** What a user can ask for beside the query itself, alike in every front. */

/** All are off by default. */
export interface Switches {
  caseSensitive?: boolean;
  wholeWord?: boolean;
}
