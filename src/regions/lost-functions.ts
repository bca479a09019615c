/**
 * The functions that a grammar loses after text that it cannot parse.
 *
 * One construct that a grammar does not know can turn the rest of a file into an error. In such
 * text, a function is known by the keyword of its head, and reaches as far as its indentation:
 *
 *     stop() {              a head
 *       kill ${p%%#*}       whatever the grammar made of this
 *     }                     the first line that is indented no further
 */
import type { Node } from "@vscode/tree-sitter-wasm";
import type { LanguageName } from "./languages";
import type { FunctionRegion } from "./region";

const headOf = (pattern: RegExp): RegExp => new RegExp(`(?<=^([ \\t]*))${pattern.source}`, "gm");

const scriptHead = headOf(/(?:(?:export|default|async) )*function\b[ *]*(?<name>[\w$]+)/);

/** In the other languages no keyword marks a head. */
const heads: Partial<Record<LanguageName, RegExp>> = {
  bash: headOf(/(?:function +(?=[\w:.-]+[\s()]*\{)|(?=[\w:.-]+ *\(\)\s*[{(]))(?<name>[\w:.-]+)/),
  go: headOf(/func (?:\([^)\n]*\) )?(?<name>\w+)/),
  javascript: scriptHead,
  typescript: scriptHead,
  tsx: scriptHead,
  php: headOf(/(?:(?:public|protected|private|static|final) )*function &?(?<name>\w+)/),
  python: headOf(/(?:async )?def (?<name>\w+)/),
  ruby: headOf(/def (?:self\.)?(?<name>\w+[?!=]?)/),
  rust: headOf(/(?:(?:pub(?:\(\w+\))?|const|async|unsafe) )*fn (?<name>\$?\w+)/),
};

/** `found`, with the functions of `source` that it lacks. They nest, and are in text order. */
export function withLostFunctions(
  found: FunctionRegion[],
  root: Node,
  source: string,
  language: LanguageName,
): FunctionRegion[] {
  const pattern = heads[language];
  if (!pattern || !root.hasError) return found;
  const byStart = new Map(found.map((region) => [region.from, region]));
  for (const { index: from, groups, 1: margin } of source.matchAll(pattern)) {
    const name = groups?.name;
    const known = byStart.get(from);
    if (known && known.name === name) continue;
    const token = root.descendantForIndex(from);
    // A grammar may have joined the start of one broken head to the rest of the next.
    const isLost = known ? token?.parent?.hasError : isInError(token);
    const to = isLost && endOfBlock(source, from, margin.length);
    if (to) byStart.set(from, { kind: "function", name, from, to });
  }
  return nested([...byStart.values()]);
}

/** A head elsewhere was understood: it is in a comment or a string, or it has no body. */
function isInError(node: Node | null): boolean {
  if (node?.type.includes("comment")) return false;
  while (node && !node.isError) node = node.parent;
  return node !== null;
}

/** A line that is part of a function though it is indented like the head. */
const goesOn = /^(?:[{(]|\).*[{:]$|where\b|rescue\b|else\b|ensure\b|#|\/\/)/;
const closes = /^(?:[})]|end\b)/;

/** Undefined for a prototype. `indent` is that of the head, which starts at `from`. */
function endOfBlock(source: string, from: number, indent: number): number | undefined {
  const lines = /^([ \t]*)(\S.*)/gm;
  lines.lastIndex = from - indent;
  const head = lines.exec(source)?.[2] ?? "";
  if (head.endsWith(";")) return undefined;
  let end = lines.lastIndex;
  if (head.endsWith("}")) return end;
  for (let line; (line = lines.exec(source)); end = lines.lastIndex) {
    const [, margin, text] = line;
    if (margin.length > indent || goesOn.test(text)) continue;
    return margin.length === indent && closes.test(text) ? lines.lastIndex : end;
  }
  return end;
}

/** Sorts the regions, and ends each one where another starts that it does not hold whole. */
function nested(regions: FunctionRegion[]): FunctionRegion[] {
  regions.sort((a, b) => a.from - b.from || b.to - a.to);
  const open: FunctionRegion[] = [];
  for (const region of regions) {
    for (let last; (last = open.at(-1)) && last.to < region.to; open.pop()) {
      last.to = Math.min(last.to, region.from);
    }
    open.push(region);
  }
  return regions;
}
