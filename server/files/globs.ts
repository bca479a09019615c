/**
 * Globs as `.gitignore` and ripgrep's `--glob` write them. Every other notation is translated to
 * this one.
 *
 *     const globs = new GlobList(["*.log", "!keep.log", "/build/"]);
 *     globs.lastMatch("logs/", "keep.log", false); // the rule `!keep.log`
 *
 * Paths are relative to where the list applies, and have forward slashes. A list is asked about
 * every file of a folder, and may come from a repository that nobody trusts, so most names are
 * turned away by their last character, and no glob can make a match backtrack without bound.
 */
import picomatch from "picomatch";
import { UserError } from "../../src/base/errors";
import { keyOf } from "./paths";

/** One line of a list. */
export interface GlobRule {
  /** As it was written. */
  readonly text: string;
  /** It starts with `!`. */
  readonly isNegated: boolean;
}

/** Braces multiply, so a short glob could otherwise stand for millions. */
const mostAlternatives = 4096;

/** An escape, a character class, or one character. */
const token = /\\.|\[[!^]?\]?[^\]]*\]|./gsu;
const isLiteral = (one: string): boolean => !/^(?:[*?]|\[.+)$/su.test(one);
const unescaped = (one: string): string => one.replace(/^\\/, "");

export class GlobList {
  /** Each holds the patterns that a name with that last code unit can match, the latest first. */
  private readonly byEnding = new Map<number, Pattern[]>();
  /** The patterns that end in a wildcard. Each list above has them too. */
  private readonly anyEnding: Pattern[] = [];
  /** Some rule does not start with `!`. */
  readonly hasPlainRule: boolean = false;

  /** A malformed glob is refused, unless `isLenient`, as for the lines of an ignore file. */
  constructor(lines: readonly string[], isLenient = false) {
    for (const line of lines.toReversed()) {
      try {
        for (const pattern of patternsOf(line, isLenient)) {
          this.add(pattern);
          this.hasPlainRule ||= !pattern.rule.isNegated;
        }
      } catch (error) {
        if (!(error instanceof SyntaxError)) throw error;
        if (!isLenient) throw new UserError(`The glob ${line} is malformed: ${error.message}.`);
      }
    }
  }

  /** The rule that decides on `name` in `directory`, which is empty or ends in a slash. */
  lastMatch(directory: string, name: string, isDirectory: boolean): GlobRule | undefined {
    const key = keyOf(name);
    const patterns = this.byEnding.get(key.charCodeAt(key.length - 1)) ?? this.anyEnding;
    for (let index = 0; index < patterns.length; index++) {
      if (patterns[index].matches(directory, key, isDirectory)) return patterns[index].rule;
    }
    return undefined;
  }

  /** The same for a file's whole path. */
  lastMatchOfFile(path: string): GlobRule | undefined {
    const cut = path.lastIndexOf("/") + 1;
    return this.lastMatch(path.slice(0, cut), path.slice(cut), false);
  }

  private add(pattern: Pattern): void {
    const { ending } = pattern;
    if (ending === undefined) {
      for (const patterns of [this.anyEnding, ...this.byEnding.values()]) patterns.push(pattern);
    } else {
      if (!this.byEnding.has(ending)) this.byEnding.set(ending, [...this.anyEnding]);
      this.byEnding.get(ending)?.push(pattern);
    }
  }
}

/** A glob without braces, as the tokens of each part of a path. */
class Pattern {
  /** The last code unit of every name that matches, if they all share it. */
  readonly ending?: number;
  /** Text that every name that matches holds. */
  private readonly literal: string;
  /** The directory does not matter. */
  private readonly isFloating: boolean;
  private readonly source: string;
  /** Most patterns never get this far, so it is compiled on first use. */
  private regex?: RegExp;

  constructor(
    readonly rule: GlobRule,
    segments: string[][],
    private readonly isForDirectories: boolean,
  ) {
    const name = segments[segments.length - 1];
    const runs = splitAt(name, (one) => !isLiteral(one)).map((run) => run.map(unescaped).join(""));
    const tail = runs[runs.length - 1];
    if (tail) this.ending = tail.charCodeAt(tail.length - 1);
    this.literal = runs.reduce((longest, run) => (run.length > longest.length ? run : longest));
    this.isFloating = segments.length === 2 && isGlobstar(segments[0]);
    this.source = regexSource(this.isFloating ? [name] : segments);
  }

  matches(directory: string, name: string, isDirectory: boolean): boolean {
    if (!name.includes(this.literal) || (this.isForDirectories && !isDirectory)) return false;
    this.regex ??= new RegExp(this.source, "u");
    return this.regex.test(this.isFloating ? name : keyOf(directory) + name);
  }
}

/** None for a comment or a blank line. Throws a `SyntaxError` for a malformed glob. */
function patternsOf(line: string, isLenient: boolean): Pattern[] {
  const text = line.endsWith("\\ ") ? line : line.trimEnd();
  if (text === "" || text.startsWith("#")) return [];
  const rule = { text, isNegated: text.startsWith("!") };
  const body = keyOf(text.slice(Number(rule.isNegated))).replace(/\\?\/$/, "");
  // A slash anywhere but at the end ties the glob to where the list applies.
  const glob = body.includes("/") ? body.replace(/^\//, "") : `**/${body || "*"}`;
  const tokens: string[] = glob.match(token) ?? [];
  if (tokens.includes("\\")) throw new SyntaxError("it ends in a backslash");
  if (tokens.includes("[") && !isLenient) throw new SyntaxError("a [ is not closed");
  return withoutBraces(tokens).map((alternative) => {
    const segments = splitAt(alternative, (one) => one === "/");
    // `build/**` is all that lies in build, and not build itself.
    if (isGlobstar(segments[segments.length - 1])) segments.push(["*"]);
    return new Pattern(rule, segments, text.endsWith("/"));
  });
}

/** The globs that `{a,b}` stands for. Throws a `UserError` if the braces are malformed. */
export function expandBraces(glob: string): string[] {
  try {
    return withoutBraces(glob.match(token) ?? []).map((tokens) => tokens.join(""));
  } catch (error) {
    throw new UserError(`The glob ${glob} is malformed: ${(error as Error).message}.`);
  }
}

function withoutBraces(tokens: string[]): string[][] {
  const done: string[][] = [];
  const pending = [tokens];
  for (let glob = pending.pop(); glob; glob = pending.pop()) {
    // The first brace to close ends a group that holds no other.
    const close = glob.indexOf("}");
    const open = glob.lastIndexOf("{", close < 0 ? Infinity : close);
    if (open < 0 !== close < 0) throw new SyntaxError("its braces do not pair up");
    if (open < 0) done.push(glob);
    else {
      for (const choice of splitAt(glob.slice(open + 1, close), (one) => one === ",")) {
        pending.push([...glob.slice(0, open), ...choice, ...glob.slice(close + 1)]);
      }
    }
    if (done.length + pending.length > mostAlternatives) {
      throw new SyntaxError(`its braces make more than ${mostAlternatives} globs`);
    }
  }
  return done;
}

function regexSource(segments: string[][]): string {
  let groups = 0;
  // Between two wildcards, the leftmost place for a part is as good as any other. A lookahead with
  // a back reference commits to that place, so the time to match stays quadratic at worst.
  const joined = (parts: string[], gap: string): string =>
    parts.reduce((source, part, index) => {
      if (index === parts.length - 1) return `${source}${gap}*${part}`;
      groups++;
      return `${source}(?=(?<g${groups}>${gap}*?${part}))\\k<g${groups}>`;
    });
  const segmentSource = (segment: string[]): string => {
    const runs = splitAt(segment, (one) => one === "*").map((run) => run.map(tokenSource).join(""));
    return joined(runs, "[^/]") + (segment === segments.at(-1) ? "$" : "/");
  };
  const stretches = splitAt(segments, isGlobstar).map((run) => run.map(segmentSource).join(""));
  return `^${joined(stretches, "(?:[^/]*/)")}`;
}

function tokenSource(one: string): string {
  if (isLiteral(one)) return Array.from(unescaped(one), escaped).join("");
  if (one === "?") return "[^/]";
  const isNegated = /^\[[!^]/.test(one);
  const members = one.slice(isNegated ? 2 : 1, -1).replace(/(.)(?:-(.))?/gsu, rangeSource);
  return isNegated ? `[^/${members}]` : `[${members}]`;
}

function rangeSource(range: string, first: string, last = first): string {
  if (codeOf(first) > codeOf(last)) throw new SyntaxError(`the range ${range} runs backwards`);
  return `${escaped(first)}-${escaped(last)}`;
}

function escaped(character: string): string {
  return `\\u{${codeOf(character).toString(16)}}`;
}

function codeOf(character: string): number {
  return character.codePointAt(0) ?? 0;
}

function isGlobstar(segment: string[]): boolean {
  return segment.join("") === "**";
}

function splitAt<Item>(items: Item[], isSeparator: (item: Item) => boolean): Item[][] {
  const runs: Item[][] = [[]];
  for (const item of items) {
    if (isSeparator(item)) runs.push([]);
    else runs[runs.length - 1].push(item);
  }
  return runs;
}

/** Takes a path that is relative to its folder, and written with forward slashes. */
export type PathTest = (path: string) => boolean;

/** The globs that narrow one request. */
export interface Globs {
  include?: string[];
  exclude?: string[];
}

/** Undefined if there are no globs, so that a caller can spare itself making the paths. */
export function globFilter({ include = [], exclude = [] }: Globs): PathTest | undefined {
  if (include.length + exclude.length === 0) return undefined;
  const isIncluded = include.length > 0 ? requestGlobs(include) : () => true;
  const isExcluded = exclude.length > 0 ? requestGlobs(exclude) : () => false;
  return (path) => isIncluded(path) && !isExcluded(path);
}

/** As in ripgrep, a glob with no slash matches at any depth, and a folder stands for its files. */
function requestGlobs(globs: string[]): PathTest {
  const patterns = globs.flatMap((glob) => {
    const trimmed = glob.replace(/\/$/, "");
    const anchored = trimmed.includes("/") ? trimmed.replace(/^\.?\//, "") : `**/${trimmed}`;
    return [anchored || "**", `${anchored}/**`];
  });
  return picomatch(patterns, { dot: true });
}
