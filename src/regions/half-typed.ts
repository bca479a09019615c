/**
 * Where half-typed code lacks its closing brackets, going by its indentation.
 *
 *     function a() {
 *       if (x) {          this brace is never closed: the next one is less indented
 *         go();           so its closer belongs at the end of this line
 *     }
 *
 * The brackets come from the syntax tree, so those in strings and comments do not count. Keywords
 * such as Ruby's `if` and `end` are brackets too.
 */
import type { Node } from "@vscode/tree-sitter-wasm";
import type { LanguageName } from "./languages";

export interface MissingCloser {
  /** The end of the last line that belongs inside the bracket. */
  at: number;
  closer: string;
}

interface Blocks {
  /** By the token that opens each kind of block. */
  closerOf: Partial<Record<string, string>>;
  /** A line that goes on with a block, though it is indented no further than the opener. */
  goesOn: RegExp;
  /** False for a keyword that opens nothing here. `lead` is its line up to its end. */
  opens?: (token: Node, lead: string) => boolean;
}

const brackets = { "{": "}", "${": "}", "#{": "}", "$(": ")", "(": ")", "[": "]" };
const rubyOpeners = "def class module begin case do if unless while until for".split(" ");

function blocksOf(language: LanguageName): Blocks {
  if (language === "bash") {
    const closerOf = { ...brackets, if: "fi", do: "done", case: "esac" };
    return { closerOf, goesOn: /^\s*(?:then|elif|else|[^\s(]+\))/ };
  }
  if (language === "ruby") {
    const closerOf = { ...brackets, ...Object.fromEntries(rubyOpeners.map((key) => [key, "end"])) };
    const goesOn = /^\s*(?:else|elsif|when|in|rescue|ensure|private|protected)\b/;
    return { closerOf, goesOn, opens: opensInRuby };
  }
  return { closerOf: brackets, goesOn: /^\s*(?:case|default)\b/ };
}

/** No `end` belongs to the `if` in `go if x`, the `do` in `while x do`, or `def a = 1`. */
function opensInRuby({ type, parent }: Node, lead: string): boolean {
  if (type === "do") return !/^\s*(?:while|until|for)\b/.test(lead);
  if (type === "def") return !parent?.children.some((child) => child?.type === "=");
  return !/^(?:if|unless|while|until)$/.test(type) || /(?:^|[=(;])\s*\w+$/.test(lead);
}

/** More open brackets than this are not somebody's typing, and no guess would help. */
const mostMissing = 20;

interface OpenBracket {
  closer: string;
  offset: number;
  /** That of the line on which its statement starts. */
  indent: number;
}

/** In text order. It is empty if no kind of bracket is opened more often than it is closed. */
export function missingClosers(
  root: Node,
  source: string,
  language: LanguageName,
): MissingCloser[] {
  const { closerOf, goesOn, opens } = blocksOf(language);
  const leadOf = ({ startIndex, startPosition, endIndex }: Node): string =>
    source.slice(startIndex - startPosition.column, endIndex);
  const tokens = root
    .descendantsOfType([...new Set(Object.entries(closerOf).flat())] as string[])
    .flatMap((node) => (node && !node.isNamed && !node.isMissing ? [node] : []))
    .filter((token) => opens?.(token, leadOf(token)) ?? true);
  const owed = new Map<string, number>();
  const owe = (closer: string, count: number): unknown =>
    owed.set(closer, (owed.get(closer) ?? 0) + count);
  for (const { type } of tokens) owe(closerOf[type] ?? type, type in closerOf ? 1 : -1);
  const mostOwed = Math.max(0, ...owed.values());
  if (mostOwed === 0 || mostOwed > mostMissing) return [];

  const missing: MissingCloser[] = [];
  const open: OpenBracket[] = [];
  /** Closes what a line that starts so cannot be inside of. */
  const closeBefore = (lineStart: number, lead: string): void => {
    const indent = lead.search(/\S/);
    for (let last; (last = open.at(-1)) && indent <= last.indent; open.pop()) {
      const { closer } = last;
      if ((owed.get(closer) ?? 0) <= 0) return;
      if (indent === last.indent && lead.startsWith(closer, indent)) return;
      const at = Math.max(endOfContent(source, last, lineStart), missing.at(-1)?.at ?? 0);
      // A block's closer goes on a new line, since this one may end in a comment.
      missing.push({ at, closer: closer === ")" || closer === "]" ? closer : `\n${closer}` });
      owe(closer, -1);
    }
  };

  let row = -1;
  let indent = 0;
  for (const token of tokens) {
    const { type, startIndex, startPosition } = token;
    if (startPosition.row !== row) {
      row = startPosition.row;
      const lead = leadOf(token);
      indent = lead.search(/\S/);
      if (!goesOn.test(lead)) closeBefore(startIndex - startPosition.column, lead);
    }
    const closer = closerOf[type];
    if (closer) open.push({ closer, offset: startIndex, indent });
    else if (open.at(-1)?.closer === type) indent = Math.min(indent, open.pop()?.indent ?? indent);
  }
  closeBefore(source.length + 1, "");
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
