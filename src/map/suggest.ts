/**
 * The terms that the map offers for a text when the user has named none.
 *
 * What a reader would pick depends on the kind of text: the people and places of a story, the
 * events of a log, the functions that code calls. So the text is first told to be one of the three
 * from the look of its lines, and then each word is scored by that kind's rule.
 */
import { wordsOf } from "../text/characters";
import { foldCase } from "../text/fold";

type TextKind = "prose" | "log" | "code";

/** How one word is used in a text, whatever its case. */
interface Usage {
  word: string;
  spelling: string;
  /** By how many uses `spelling` is ahead of the others, as in a majority vote. */
  lead: number;
  count: number;
  /** How often it begins with a small letter, and how often with a capital inside a sentence. */
  inLowerCase: number;
  asName: number;
  /** How often `(` follows it. */
  asCall: number;
  lines: number;
  lastLine: number;
  /** Words that stand on exactly the same lines have the same hash. */
  linesHash: number;
  slices: number;
  lastSlice: number;
}

const wordSet = (words: string): Set<string> => new Set(words.trim().split(/\s+/));

const functionWords = `the and for not but are was were has have had his her him she you your our
  their they them that this these those there then than with from into unto upon will shall would
  should could which who what when where while been being said saith says all any can its thou thee
  thy thine hath out one also only such very more some other each does did`;
const dates = `jan feb mar apr may jun jul aug sep oct nov dec mon tue wed thu fri sat sun`;

/** Words that pass each kind's rule, and still say nothing about a text. */
const uninformative: Record<TextKind, Set<string>> = {
  prose: wordSet(`${functionWords} mrs miss sir lady madam colonel captain monsieur madame mme herr
    frau chapter`),
  log: wordSet(`${functionWords} ${dates} info debug trace notice verbose level msg message time
    timestamp utc gmt pid http https www com org net mozilla null true false`),
  code: wordSet(`${functionWords} int void char long short float double bool boolean string number
    const static struct enum union unsigned signed size_t u16 u32 u64 return else elif case switch
    default break continue try catch except finally throw raise null nil none undefined true false
    let var def func mut pub impl use self function import export package class interface type
    typedef extends public private protected readonly final new async await yield include define
    endif ifdef ifndef goto sizeof typeof inline extern likely unlikely len`),
};

/** A text's `count` most telling words, the best first, each spelled as the text has it. */
export function distinctiveWords(normal: string, count: number): string[] {
  const kind = kindOfText(normal);
  const { usages, lineCount } = usagesIn(kind === "code" ? withoutComments(normal) : normal);
  const ranked = usages
    .filter(({ word }) => !uninformative[kind].has(word) && /^[\p{L}_]/u.test(word))
    .map((usage) => ({ usage, score: scoreOf(usage, kind, lineCount) }))
    .filter(({ score }) => score > 0)
    .sort((a, b) => b.score - a.score)
    .map(({ usage }) => usage);
  const chosen = kind === "log" ? oneForEachMessage(ranked) : ranked;
  return chosen.slice(0, count).map(({ spelling }) => spelling);
}

const timeOrLevel =
  /\d:\d\d:\d\d|^\[ *\d+\.\d+\]|\b(?:TRACE|DEBUG|INFO|WARN(?:ING)?|ERROR|FATAL)\b/;
const statement = /[;{}]$|^(?:def|class|import|from|func|fn|if|for) .*[:(]|\w\(.*\)$|\w :?= \S/;

function kindOfText(normal: string): TextKind {
  const all = normal.split("\n");
  const step = Math.ceil(all.length / 2000);
  const lines = all
    .filter((_, index) => index % step === 0)
    .map((line) => line.slice(0, 200).trim())
    .filter((line) => line !== "");
  const share = (pattern: RegExp): number =>
    lines.filter((line) => pattern.test(line)).length / lines.length;
  // Stack traces have no time on their lines, and comments are no statements.
  if (share(timeOrLevel) > 1 / 3) return "log";
  return share(statement) > 1 / 6 ? "code" : "prose";
}

/** Near enough for most languages: a comment that slips through only adds a few plain words. */
function withoutComments(code: string): string {
  return code.replace(/\/\*[^]*?(?:\*\/|$)|"""[^]*?(?:"""|$)|(?:\/\/|# ).*/g, " ");
}

const sliceCount = 64;
const longestWord = 64;
/** From here on, a single character can be a word that is worth mapping. */
const firstIdeograph = 0x2e80;

function usagesIn(normal: string): { usages: Usage[]; lineCount: number } {
  const folded = foldCase(normal);
  const usages = new Map<string, Usage>();
  let line = 0;
  let lineEnd = -1;
  for (const { from, to } of wordsOf(folded)) {
    if (from > lineEnd) {
      line++;
      lineEnd = folded.indexOf("\n", from);
      if (lineEnd < 0) lineEnd = folded.length;
    }
    const isShort = to - from < 3 && folded.charCodeAt(from) < firstIdeograph;
    if (isShort || to - from > longestWord) continue;
    const word = folded.slice(from, to);
    let usage = usages.get(word);
    if (!usage) usages.set(word, (usage = unused(word, normal.slice(from, to))));

    usage.count++;
    if (normal[from] === folded[from]) usage.inLowerCase++;
    else if (isInsideSentence(normal, from)) usage.asName++;
    if (normal[to] === "(") usage.asCall++;
    if (usage.lastLine !== line) {
      usage.lines++;
      usage.linesHash = Math.imul(usage.linesHash ^ line, 0x01000193);
      usage.lastLine = line;
    }
    const slice = Math.floor((from * sliceCount) / folded.length);
    if (usage.lastSlice !== slice) usage.slices++;
    usage.lastSlice = slice;
    // A word is spelled in the way that most of its uses so far are.
    const spelling = normal.slice(from, to);
    usage.lead += spelling === usage.spelling ? 1 : -1;
    if (usage.lead < 0) [usage.spelling, usage.lead] = [spelling, 1];
  }
  return { usages: [...usages.values()], lineCount: line };
}

function unused(word: string, spelling: string): Usage {
  const uses = { lead: 0, count: 0, inLowerCase: 0, asName: 0, asCall: 0 };
  const places = { lines: 0, lastLine: -1, linesHash: 0, slices: 0, lastSlice: -1 };
  return { word, spelling, ...uses, ...places };
}

/** Whether a small letter, a comma or a title such as `Mr.` comes just before. */
function isInsideSentence(normal: string, offset: number): boolean {
  return /(?:[\p{Ll},;]|\b(?:Mr|Mrs|Ms|Dr)\.)\s$/u.test(
    normal.slice(Math.max(offset - 6, 0), offset),
  );
}

function scoreOf(usage: Usage, kind: TextKind, lineCount: number): number {
  switch (kind) {
    case "prose":
      return Math.sqrt(usage.count) * (isName(usage) ? 2 : 0.1 + burstiness(usage));
    case "log":
      return eventScore(usage, lineCount);
    case "code":
      return Math.sqrt(usage.count) * identifierWeight(usage);
  }
}

function isName({ count, inLowerCase, asName }: Usage): boolean {
  return inLowerCase < count / 5 && asName > count / 4;
}

/**
 * From 0 to 1: how many fewer slices of the text a word is in than chance would give it. In any
 * language, function words are spread evenly, and topics come in bursts.
 */
function burstiness({ count, slices }: Usage): number {
  const slicesByChance = sliceCount * (1 - (1 - 1 / sliceCount) ** count);
  return Math.max(0, 1 - slices / slicesByChance);
}

const trouble = new RegExp(
  "error|exception|^(?:warn|fail|fatal|panic|crit|crash|abort|kill|oom|time[d_]?out|timed|refus|" +
    "denied|reject|reset|retr[yi]|invalid|unavail|unreach|lost|drop|slow|stall|deadlock|overflow|" +
    "corrupt|exceed|exhaust|expire|disconnect|restart)",
);

/** A word on most lines is the log's format, and one with many digits names a single request. */
function eventScore({ word, lines }: Usage, lineCount: number): number {
  if (lines > lineCount / 2 || /\d.*\d.*\d|^[\da-f]*\d[\da-f]*$/.test(word)) return 0;
  // This grows slowly with the lines, so that a rare failure can outrank a routine message.
  const weight = Math.log1p(lines) * (1 - (2 * lines) / (lineCount + 1));
  return trouble.test(word) ? 10 * weight : weight;
}

/** The words of one message always stand together, so a second of them adds nothing to a map. */
function oneForEachMessage(ranked: Usage[]): Usage[] {
  const seen = new Set<number>();
  return ranked.filter(({ word, linesHash }) => {
    const isNew = !seen.has(linesHash);
    seen.add(linesHash);
    return isNew || trouble.test(word);
  });
}

/** Calls come first, then other names of several parts. Macros and local variables come last. */
function identifierWeight({ spelling, count, asCall }: Usage): number {
  if (!/\p{Ll}/u.test(spelling)) return 1;
  const isCompound = /[^_]_[^_]|\p{Ll}\p{Lu}/u.test(spelling);
  return (2 * asCall > count ? 4 : 0.5) * (isCompound ? 2 : 1);
}
