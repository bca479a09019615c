/**
 * Globs as `.gitignore` and ripgrep's `--glob` write them. Every other notation is translated to
 * this one.
 *
 *     const globs = new GlobList(["*.log", "!keep.log", "/build/"]);
 *     globs.lastMatch("logs/", "keep.log", false); // the rule `!keep.log`
 *
 * Paths are relative to where the list applies, and have forward slashes. picomatch does the
 * matching, one part of a path at a time. A list is asked about every file of a folder, and may come
 * from a repository that nobody trusts, so most names are turned away by their last character, and
 * picomatch is never given so many wildcards at once that it could backtrack for long.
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

/** A match takes time of the name's length to this power, at worst. */
const mostStarsAtOnce = 2;

/** An escape, a character class, or one character. */
const token = /\\.|\[(?:[!^]|(?![!^])).[^\]]*\]|./gsu;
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
  /** Text that every name that matches starts with, and text that it holds. */
  private readonly head: string;
  private readonly literal: string;
  /** The directory does not matter. */
  private readonly isFloating: boolean;
  /** Most patterns never get this far, so they are compiled on first use. `**` has no test. */
  private tests?: (NameTest | undefined)[];

  constructor(
    readonly rule: GlobRule,
    private readonly segments: string[][],
    private readonly isForDirectories: boolean,
  ) {
    const name = segments[segments.length - 1];
    const runs = splitAt(name, (one) => !isLiteral(one)).map((run) => run.map(unescaped).join(""));
    const tail = runs[runs.length - 1];
    if (tail) this.ending = tail.charCodeAt(tail.length - 1);
    this.head = runs[0];
    this.literal = runs.reduce((longest, run) => (run.length > longest.length ? run : longest));
    this.isFloating = segments.length === 2 && isGlobstar(segments[0]);
  }

  matches(directory: string, name: string, isDirectory: boolean): boolean {
    if (this.head !== "" && name.charCodeAt(0) !== this.head.charCodeAt(0)) return false;
    if (!name.includes(this.literal) || (this.isForDirectories && !isDirectory)) return false;
    this.tests ??= this.segments.map((one) => (isGlobstar(one) ? undefined : nameTest(one)));
    if (!this.tests.at(-1)?.(name)) return false;
    return this.isFloating || matchesPath(this.tests, (keyOf(directory) + name).split("/"));
  }
}

type NameTest = (name: string) => boolean;

/** After a mismatch, only the last `**` need take one more name: earlier ones could do no better. */
function matchesPath(tests: (NameTest | undefined)[], names: string[]): boolean {
  let [next, at] = [0, 0];
  let retry: { next: number; at: number } | undefined;
  while (at < names.length) {
    if (next < tests.length && !tests[next]) retry = { next: ++next, at };
    else if (tests[next]?.(names[at])) [next, at] = [next + 1, at + 1];
    else if (retry) [next, at] = [retry.next, ++retry.at];
    else return false;
  }
  return next === tests.length;
}

function nameTest(tokens: string[]): NameTest {
  if (tokens.every(isLiteral)) {
    const literal = tokens.map(unescaped).join("");
    return (name) => name === literal;
  }
  const stars = [...tokens.keys()].filter((at) => tokens[at] === "*" && tokens[at - 1] !== "*");
  if (stars.length > mostStarsAtOnce) {
    // The tail starts with a star, so the shortest start that fits the head is as good as any.
    const [head, tail] = [tokens.slice(0, stars[1]), tokens.slice(stars[1])].map(nameTest);
    return (name) => {
      for (let cut = 0; cut <= name.length; cut++) {
        if (head(name.slice(0, cut))) return tail(name.slice(cut));
      }
      return false;
    };
  }
  // The first letter keeps picomatch from treating a leading dot, or an empty name, specially.
  const glob = `x${tokens.map(forPicomatch).join("").replace(/\*+/g, "*")}`;
  const regex = picomatch.makeRe(glob, {
    fastpaths: false,
    literalBrackets: false,
    windows: false,
  });
  return (name) => regex.test(`x${name}`);
}

/** picomatch gives a meaning to more characters than Git does, so text is passed by its codes. */
function forPicomatch(one: string): string {
  if (isLiteral(one)) return byCodes(unescaped(one));
  if (one.length === 1) return one;
  const ranges = rangesOf(one).map((ends) => ends.map(byCodes).join("-"));
  return `[${/^\[[!^]/.test(one) ? "^" : ""}${ranges.join("")}]`;
}

function byCodes(text: string): string {
  return text.replace(/[^]/g, (unit) => `\\u${unit.charCodeAt(0).toString(16).padStart(4, "0")}`);
}

/** The members of a character class, each as its first and last character. */
function rangesOf(characterClass: string): [string, string][] {
  const members = characterClass.slice(/^\[[!^]/.test(characterClass) ? 2 : 1, -1);
  return Array.from(members.matchAll(/(.)(?:-(.))?/gs), ([, first, last = first]) => [first, last]);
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
  const ranges = tokens.filter((one) => /^\[./s.test(one)).flatMap(rangesOf);
  const backwards = ranges.find(([first, last]) => first > last);
  if (backwards) throw new SyntaxError(`the range ${backwards.join("-")} runs backwards`);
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
