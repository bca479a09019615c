/**
 * Cuts C or C++ into its declarations that have a body, without parsing it.
 *
 * tree-sitter parses a few megabytes a second, and one macro can derail it for the rest of a file.
 * Matching braces is some thirty times faster and knows no macros. So braces say where each
 * declaration lies, and the grammar reads only the heads of those that a search needs.
 *
 *     namespace a { class B { int f() { … } }; }    gives `int f() { … }`
 *
 * Namespaces, classes and `extern "C"` blocks are entered, and are not declarations themselves.
 */
import type { Offset, Span } from "../model/coordinates";

export interface Declaration extends Span {
  /** Where its last brace opens. */
  body: Offset;
}

export function declarationsIn(source: string, isCpp: boolean): Declaration[] {
  const byBraces = new Splitter(source, isCpp, false);
  const declarations = byBraces.split();
  // In half-typed code, one missing brace would join all the functions after it.
  return byBraces.isBalanced ? declarations : new Splitter(source, isCpp, true).split();
}

/** The text with its comments and preprocessor lines turned to spaces, so that offsets stay. */
export function withoutComments(code: string): string {
  return code.replace(commentOrString, (found) =>
    found.startsWith('"') ? found : " ".repeat(found.length),
  );
}

const commentOrString = /\/\*[^]*?\*\/|\/\/.*|^[ \t]*#(?:.*\\\n)*.*|"(?:[^"\\\n]|\\.)*"/gm;

class Splitter {
  isBalanced = true;
  private readonly lexer: Lexer;

  /** With `byLayout`, indentation says where a body ends. */
  constructor(
    private readonly source: string,
    private readonly isCpp: boolean,
    private readonly byLayout: boolean,
  ) {
    this.lexer = new Lexer(source);
  }

  split(): Declaration[] {
    const { source, lexer } = this;
    const declarations: Declaration[] = [];
    let openScopes = 0;
    // Where the current statement starts, and where the last one with braces ended.
    let start = 0;
    let lastEnd = 0;
    for (let token; (token = lexer.next(outsideBodies)); start = lexer.position) {
      if (token === ";") continue;
      if (token === "}") {
        if (openScopes === 0) this.isBalanced = false;
        else openScopes--;
      } else if (this.opensScope(source.slice(start, lexer.position - 1))) {
        openScopes++;
      } else {
        declarations.push(this.declaration(start, lastEnd));
      }
      lastEnd = lexer.position;
    }
    if (openScopes > 0) this.isBalanced = false;
    return declarations;
  }

  private opensScope(head: string): boolean {
    if (!this.isCpp) return /\bextern\s*"C"\s*$/.test(head);
    const code = withoutTemplates(withoutComments(head)).replace(attribute, "");
    return /\bnamespace\b|\bextern\s*"C(?:\+\+)?"\s*$|\b(?:class|struct|union)\b[^()=]*$/.test(
      code,
    );
  }

  /** Reads on from a declaration's first opening brace to its end. */
  private declaration(start: Offset, lastEnd: Offset): Declaration {
    const { source, lexer } = this;
    let body = lexer.position - 1;
    const from = source[body - 1] === "\n" ? oldStyleStart(source, lastEnd, start, body) : start;
    let to = this.skipBody(from);
    // The braces in `A() : b{1}, c{2} { … }` and in `f(T x = {}) { … }` are not yet the body.
    while (this.isCpp && matchesAt(goesOn, source, to)) {
      const token = lexer.next(outsideBodies);
      if (token === "}") lexer.backUp();
      if (token !== "{") break;
      body = lexer.position - 1;
      to = this.skipBody(from);
    }
    return { from, body, to };
  }

  /** Passes the body that has just opened, and returns its end. */
  private skipBody(from: Offset): Offset {
    const { source, lexer } = this;
    const opened = lexer.position;
    const limit = this.byLayout ? endByLayout(source, from, opened) : undefined;
    const firstLineEnd = limit === undefined ? Infinity : source.indexOf("\n", opened);
    for (let depth = 1; depth > 0 || lexer.position > firstLineEnd;) {
      const token = lexer.next(insideBodies, limit);
      if (!token) {
        this.isBalanced = false;
        break;
      }
      depth += token === "{" ? 1 : -1;
    }
    return lexer.position;
  }
}

/** Parentheses that a class's head may have: `class API(x) A`, `struct alignas(8) B`. */
const attribute =
  /(?<=\b(?:class|struct|union)\s+)\w+\s*\((?:[^()]|\([^()]*\))*\)|\bdecltype\s*\([^]*\)\s*$/g;
const goesOn = /\s*[,{)]/y;

/** `code` without its template parameters and arguments. */
export function withoutTemplates(code: string): string {
  for (let previous = ""; previous !== code;) {
    previous = code;
    code = code.replace(/<[^<>]*>/g, (found) => " ".repeat(found.length));
  }
  return code;
}

/** In `int f(a) int a; {`, the head starts some statements before the one that has the brace. */
function oldStyleStart(source: string, lastEnd: Offset, start: Offset, body: Offset): Offset {
  if (
    !source.slice(start, body).includes("(") &&
    !withoutComments(source.slice(start, body)).trim()
  ) {
    const head = [...withoutComments(source.slice(lastEnd, start)).matchAll(oldStyleHead)].at(-1);
    if (head) return lastEnd + head.index;
  }
  return start;
}

const oldStyleHead = /^(?:\w[\w \t*]*\n)?\w[\w \t*]*\([\w\s,]+\)\s*\w/gm;

/** A body ends at a brace that is indented as its head is, or before the next head that is. */
function endByLayout(source: string, from: Offset, opened: Offset): Offset {
  const headLine = /^.*\(.*$|^.*\{$/m.exec(withoutComments(source.slice(from, opened)))?.[0] ?? "";
  const indent = /^[ \t]*/.exec(headLine)?.[0] ?? "";
  const outerBrace = indent ? String.raw`[ \t]{0,${indent.length - 1}}\}|` : "";
  const nextHead = String.raw`(?:\w[\w \t*]*\n)?${indent}(?!${statement}\b)[\w~][^\n;]*\([^;]*?\{`;
  const end = new RegExp(String.raw`\n${indent}\}|(?=\n(?:${outerBrace}${nextHead}))`, "g");
  end.lastIndex = opened;
  const found = end.exec(source);
  return found ? found.index + found[0].length : source.length;
}

const statement = "(?:if|for|while|switch|else|return)";

function matchesAt(sticky: RegExp, text: string, offset: number): boolean {
  sticky.lastIndex = offset;
  return sticky.test(text);
}

const outsideBodies = /[{};"'#]|\/[*/]/g;
const insideBodies = /[{}"'#]|\/[*/]/g;

/** What to pass over, from the character after its opener. */
const restOf = {
  string: /(?:[^"\\\n]+|\\[^])*"?/y,
  character: /(?:[^'\\\n]|\\.){1,10}'|/y,
  directive: /(?:[^\n\\/"]+|\\[^]|\/\*[^]*?\*\/|"(?:[^"\\\n]|\\.)*"|[/"])*/y,
};

/** Finds the braces and semicolons that are code. */
class Lexer {
  /** The offset after the last token. */
  position = 0;
  /** Opening braces less closing ones, so far. */
  private depth = 0;
  /** For each open `#if`: the depth at its start, and whether its current branch is ignored. */
  private readonly conditionals: { depth: number; isMuted: boolean }[] = [];

  constructor(private readonly source: string) {}

  /** The next token that `pattern` finds before `limit`. With none, it moves to the limit. */
  next(pattern: RegExp, limit = this.source.length): string | undefined {
    const { source } = this;
    for (;;) {
      pattern.lastIndex = this.position;
      if (!pattern.test(source) || pattern.lastIndex > limit) break;
      this.position = pattern.lastIndex;
      const token = source[this.position - 1];
      if (token !== "{" && token !== "}" && token !== ";") {
        this.skipOpenedBy(token);
      } else if (!this.conditionals.at(-1)?.isMuted) {
        if (token !== ";") this.depth += token === "{" ? 1 : -1;
        return token;
      }
    }
    this.position = limit;
    return undefined;
  }

  /** Lets the closing brace that was just read be read again. */
  backUp(): void {
    this.position--;
    this.depth++;
  }

  /** Passes a comment, a literal or a preprocessor line, given the last character of its opener. */
  private skipOpenedBy(opener: string): void {
    const { source, position } = this;
    if (opener === "*") this.skipPast("*/");
    else if (opener === "/") this.skipPast("\n");
    else if (opener === "#") this.skipDirective();
    else if (opener === '"' && source[position - 2] === "R") this.skipRawString();
    else if (opener === '"') this.skipMatch(restOf.string);
    // The quote in `1'000` only separates digits.
    else if (!matchesAt(afterDigits, source, position)) this.skipMatch(restOf.character);
  }

  private skipRawString(): void {
    const opening = /^([^\s()\\"]{0,16})\(/.exec(
      this.source.slice(this.position, this.position + 17),
    );
    if (opening) this.skipPast(`)${opening[1]}"`);
    else this.skipMatch(restOf.string);
  }

  /**
   * Branches that each open or close a brace are alternatives, as in `#if A if (a) { #else if (b) {`.
   * So once one branch has changed the depth, the others are ignored.
   */
  private skipDirective(): void {
    const { conditionals, depth, position } = this;
    this.skipMatch(restOf.directive);
    const directive = this.source
      .slice(position, Math.min(this.position, position + 16))
      .trimStart();
    if (directive.startsWith("if")) {
      conditionals.push({ depth, isMuted: conditionals.at(-1)?.isMuted ?? false });
    } else if (directive.startsWith("endif")) {
      conditionals.pop();
    } else if (directive.startsWith("el")) {
      const open = conditionals.at(-1);
      if (open && open.depth !== depth) open.isMuted = true;
    }
  }

  private skipPast(closer: string): void {
    const at = this.source.indexOf(closer, this.position);
    this.position = at < 0 ? this.source.length : at + closer.length;
  }

  private skipMatch(sticky: RegExp): void {
    if (matchesAt(sticky, this.source, this.position)) this.position = sticky.lastIndex;
  }
}

const afterDigits = /(?<=\b\d[\w.]*')/y;
