/** What a user can ask for beside the query itself, alike in every front. */

/** All are off by default. */
export interface Switches {
  caseSensitive?: boolean;
  /** A match may not begin or end inside a word. */
  wholeWord?: boolean;
  /** `resume` finds `résumé`, and the reverse. */
  ignoreAccents?: boolean;
  /** Invisible characters count, and typography is told apart from plain punctuation. */
  raw?: boolean;
  /** Archives and documents in folders are searched by their text. */
  documents?: boolean;
}
