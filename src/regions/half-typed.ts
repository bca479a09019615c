/**
 * Where half-typed code lacks its closing brackets, going by its indentation.
 *
 *     function a() {
 *       if (x) {          this brace is never closed: the next one is less indented
 *         go();           so its closer belongs at the end of this line
 *     }
 *
 * The brackets come from the syntax tree, so those in strings and comments do not count.
 */
import type { Node } from "@vscode/tree-sitter-wasm";

export interface MissingCloser {
  /** The end of the last line that belongs inside the bracket. */
  at: number;
  closer: string;
}

const closerOf: Partial<Record<string, string>> = {
  "{": "}",
  "${": "}",
  "#{": "}",
  "$(": ")",
  "(": ")",
  "[": "]",
};
const bracketTypes = [...Object.keys(closerOf), "}", ")", "]"];

/** More open brackets than this are not somebody's typing, and no guess would help. */
const mostMissing = 20;

interface OpenBracket {
  closer: string;
  offset: number;
  /** That of the line on which its statement starts. */
  indent: number;
}

/** In text order. It is empty if no kind of bracket is opened more often than it is closed. */
export function missingClosers(root: Node, source: string): MissingCloser[] {
  const brackets = root
    .descendantsOfType(bracketTypes)
    .flatMap((node) => (node && node.endIndex > node.startIndex ? [node] : []));
  const owed: Record<string, number> = { "}": 0, ")": 0, "]": 0 };
  for (const { type } of brackets) owed[closerOf[type] ?? type] += type in closerOf ? 1 : -1;
  if (Object.values(owed).some((count) => count > mostMissing)) return [];

  const missing: MissingCloser[] = [];
  const open: OpenBracket[] = [];
  /** Closes what a line with this indentation cannot be inside of. */
  const closeBefore = (lineStart: number, indent: number, firstCharacter: string): void => {
    for (let last; (last = open.at(-1)) && owed[last.closer] > 0 && indent <= last.indent;) {
      if (indent === last.indent && firstCharacter === last.closer) return;
      const at = Math.max(endOfContent(source, last, lineStart), missing.at(-1)?.at ?? 0);
      // A brace goes on a new line, since this one may end in a comment.
      missing.push({ at, closer: last.closer === "}" ? "\n}" : last.closer });
      owed[last.closer]--;
      open.pop();
    }
  };

  let row = -1;
  let indent = 0;
  for (const { type, startIndex, startPosition } of brackets) {
    if (startPosition.row !== row) {
      row = startPosition.row;
      const lineStart = startIndex - startPosition.column;
      const lead = source.slice(lineStart, startIndex + 1);
      indent = lead.search(/\S/);
      if (!/^\s*(?:case|default)\b/.test(lead)) closeBefore(lineStart, indent, lead[indent]);
    }
    const closer = closerOf[type];
    if (closer) open.push({ closer, offset: startIndex, indent });
    else if (open.at(-1)?.closer === type) indent = Math.min(indent, open.pop()?.indent ?? indent);
  }
  closeBefore(source.length + 1, -1, "");
  return missing;
}

/** The end of the last line before `limit` that is indented under the bracket, or of its own line. */
function endOfContent(source: string, { offset, indent }: OpenBracket, limit: number): number {
  const [ownLine, ...lines] = source.slice(offset, limit - 1).split("\n");
  let lineEnd = offset + ownLine.length;
  let end = lineEnd;
  for (const line of lines) {
    lineEnd += 1 + line.length;
    const lineIndent = line.search(/\S/);
    if (lineIndent > indent) end = lineEnd;
    else if (lineIndent >= 0) break;
  }
  return end;
}
