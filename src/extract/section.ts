/** What each document format is read into. */
import type { ResultPart } from "../model/results";

/** A page, a chapter, or all of a document that has neither. */
export interface Section {
  part?: ResultPart;
  /** Whole lines, each ended by LF and none holding CR. A blank line ends a paragraph. */
  text: string;
}
