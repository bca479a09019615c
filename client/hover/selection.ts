import type * as vscode from "vscode";
import { isOwnSelection } from "../pairs/own-selection";

/** The server's idea of a word, and not the language's. */
const ideograph = String.raw`[\p{sc=Han}\p{sc=Hiragana}\p{sc=Katakana}]`;
const word = new RegExp(
  String.raw`${ideograph}\p{M}*|(?:(?!${ideograph})[\p{L}\p{M}\p{N}_])+`,
  "gu",
);

/** A longer selection was made for some other purpose. */
export const longestTerm = 200;

export function wordRangeAt(
  document: vscode.TextDocument,
  position: vscode.Position,
): vscode.Range | undefined {
  return document.getWordRangeAtPosition(position, word);
}

/** What the user has selected, a text for each cursor, if it could be meant as a term. */
export function selectedTerms(editor: vscode.TextEditor | undefined): string[] {
  if (!editor || isOwnSelection(editor)) return [];
  const texts = editor.selections
    .filter(
      ({ isSingleLine, start, end }) =>
        isSingleLine && end.character - start.character <= longestTerm,
    )
    .map((selection) => editor.document.getText(selection).trim());
  return [...new Set(texts)].filter((text) => text !== "");
}
