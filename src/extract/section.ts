/** What each document format is read into. */
import type { ResultPart } from "../model/results";

/** A page, a chapter, or all of a document that has neither. */
export interface Section {
  part?: ResultPart;
  /** Whole lines, each ended by LF and none holding CR. A blank line ends a paragraph. */
  text: string;
}

export interface SectionedText {
  sections: Section[];
  /** What a reader sees and the text lacks. */
  warning?: string;
}

/** Such as "pages 1, 2, 3, 4, 5 and 2 more". */
export function partList(kind: ResultPart["kind"], numbers: number[]): string {
  const more = numbers.length > 5 ? ` and ${numbers.length - 5} more` : "";
  return `${kind}${numbers.length > 1 ? "s" : ""} ${numbers.slice(0, 5).join(", ")}${more}`;
}
