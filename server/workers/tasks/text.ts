/** The task that gives a file's extracted text, for an editor to show a result in. */
import type { DocumentText, DocumentTextParams } from "../../../src/protocol/messages";
import type { Input, Note } from "../../files/inputs";
import { readTexts } from "../../files/read";
import type { Monitor } from "../monitor";

/** An editor can still show this much. In UTF-16 units. */
const longestText = 32 << 20;

export const textTasks = { documentText };

/** There is no answer if the file has no text with that `cell`. */
function documentText(
  { input, cell, lines }: Omit<DocumentTextParams, "uri"> & { input: Input },
  monitor: Monitor,
): { answer?: DocumentText; note?: Note } {
  let answer: DocumentText | undefined;
  const note = readTexts({ ...input, notebookOutputs: true }, monitor, ({ chunks }, layout) => {
    if (layout?.cell !== cell) return;
    const parts = layout?.parts?.filter(({ line }) => line < (lines?.to ?? Infinity)) ?? [];
    answer = { ...linesOf(chunks, lines), parts };
  });
  return { answer, note };
}

/** The lines `[from, to)` with their line ends. It reads no further than it has to. */
function linesOf(
  chunks: Iterable<string>,
  { from, to } = { from: 0, to: Infinity },
  longest = longestText,
): Omit<DocumentText, "parts"> {
  let [text, line] = ["", 0];
  for (const chunk of withWholeLineEnds(chunks)) {
    const lineEnd = /\r\n?|\n/g;
    /** Passes line ends until the line `wanted` starts, and gives that place in the chunk. */
    const startOf = (wanted: number): number => {
      for (; line < wanted; line++) if (!lineEnd.test(chunk)) return chunk.length;
      return lineEnd.lastIndex;
    };
    const start = startOf(from);
    if (line < from) continue;
    const end = startOf(to);
    text += chunk.slice(start, end);
    if (end < chunk.length || text.length > longest) {
      return { text: text.slice(0, longest), firstLine: from, truncated: true };
    }
  }
  return { text, firstLine: from, truncated: false };
}

/** The same text, in chunks of which none ends between CR and LF. */
function* withWholeLineEnds(chunks: Iterable<string>): Iterable<string> {
  let carried = "";
  for (const chunk of chunks) {
    const joined = carried + chunk;
    carried = joined.endsWith("\r") ? "\r" : "";
    yield carried ? joined.slice(0, -1) : joined;
  }
  yield carried;
}
