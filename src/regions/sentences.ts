/**
 * Whether a sentence ends at a full stop or at a line end.
 *
 * `Intl.Segmenter` is no help here: it must start at a known boundary, it ends a sentence at every
 * line end and after `Mr.`, and it knows no lists. These rules read at most `contextLength` units
 * on each side of a mark, which is what lets `prose.ts` start anywhere.
 *
 *     Dr. Roe pays rent (see No. 4) within thirty     no end: two abbreviations, a wrapped line
 *     (30) days. He shall:                            ends after `days.`, and before the item
 *     (a) keep the hall clean
 */

const contextLength = 170;

const stops = ".!?…‼⁇⁈⁉。！？．｡।॥؟۔։።။";

/** Matches each character at which a sentence may end. */
export const sentenceMarks = new RegExp(`[\\n\\u2029${stops}]`, "g");

/** If a sentence ends at the mark, the index after its closing punctuation. */
export function sentenceEndAt(text: string, mark: number): number | undefined {
  if (text[mark] === "\u2029") return mark + 1;
  const before = text.slice(Math.max(mark - contextLength, 0), mark);
  const after = text.slice(mark + 1, mark + 1 + contextLength);
  const line = before.slice(before.lastIndexOf("\n") + 1);
  if (text[mark] === "\n") return endsBlock(line, after.split("\n", 1)[0]) ? mark + 1 : undefined;
  const closing = closingPunctuation.exec(after)?.[0] ?? "";
  const ends = endsAtStop(line, text[mark], closing, after.slice(closing.length));
  return ends ? mark + 1 + closing.length : undefined;
}

/** Quotation marks, brackets, Markdown's emphasis, and a footnote's number. */
const closingPunctuation = /^["'”’»›)\]*_」』）】》]{0,6}(?:\[\^?\d{1,3}\]|[¹²³⁰⁴-⁹]{1,3})?/;
const startsWithStop = new RegExp(`^[${stops},;:、，]`);
const endsUnspaced = /[\p{scx=Han}\p{scx=Hiragana}\p{scx=Katakana}]$/u;
const startsUnspaced = /^[\p{scx=Han}\p{scx=Hiragana}\p{scx=Katakana}]/u;

/** `line` leads up to the stop, and `rest` follows its closing punctuation. */
function endsAtStop(line: string, stop: string, closing: string, rest: string): boolean {
  if (startsWithStop.test(rest)) return false;
  if ("。！？｡।॥".includes(stop)) return true;
  if (!/^\s|^$/.test(rest)) {
    // Chinese and Japanese put no space after a stop, even when they use an ASCII one.
    const followsIdeograph = endsUnspaced.test(line.slice(-2));
    if (stop === "." || stop === "．") return followsIdeograph && startsUnspaced.test(rest);
    return stop !== "…" && (followsIdeograph || startsUnspaced.test(rest));
  }
  const next = rest.trimStart();
  const goesOnInLowerCase = /^["'“‘(_*]*\p{Ll}/u.test(next);
  // Both `"Who?" she asked` and `Oh! how kind` are one sentence.
  if (stop !== ".") return !goesOnInLowerCase;
  if (next.startsWith(".") || onlyEnumerator.test(line)) return false;

  const word = lastWord.exec(line)?.[1] ?? "";
  if (isAbbreviation(word, line.slice(0, line.length - word.length), next)) return false;
  // Lower case follows a real end in notes and manuals, and else an abbreviation that is not listed.
  return !goesOnInLowerCase || (closing === "" && /^(?=.*[aeiouy])[\p{L}'’]{2,}$/iu.test(word));
}

/** A lookbehind reads from the end, so this costs only the word's length. */
const lastWord = /$(?<=((?:[\p{L}\p{N}]['’.]?)*))/u;

const setOf = (words: string): Set<string> => new Set(words.trim().split(/\s+/));

/** English, its legal citations, and the commonest of German, French and Spanish. */
const abbreviations = setOf(`
  mr mrs ms messrs mme mlle dr drs prof rev hon st sr jr esq capt lt sgt maj gov supt mt ft
  v vs cf viz etc al approx ca incl excl esp resp ibid seq misc dept univ assn ave blvd rd
  inc ltd co corp bros cir supp ct stat cl para paras subsec sched pp vol vols ch eq eqs
  jan feb apr jun jul aug sep sept oct nov dec
  bzw usw vgl ggf evtl nr hr sra srta
`);

/** These are ordinary words too, so they count only before a number. */
const abbreviationsBeforeNumbers = setOf(`
  no nos art arts sec secs fig figs tab chap ed ex pt par reg ref mar p c s ss l n abs tel ext
`);

/** These count only with a capital: `Gen. Lee`, `Fed. R. Civ. P.`, `Cal. App.` */
const capitalisedAbbreviations = setOf(`
  Gen Col Sen Rep Pres Adm Fr Fed Civ Crim Evid Proc App Dist Cal Ann Pub Cong Sup Id Ed Eds
`);

/** A letter after one of these is a label, as in `Exhibit A`, and nobody's initial. */
const endsInLabel = /\b(?:exhibit|schedule|appendix|annex|plan|option|vitamin|class|type) $/i;

function isAbbreviation(word: string, before: string, next: string): boolean {
  if (/^\p{Lu}$/u.test(word)) {
    if (/^\p{Lu}\./u.test(next)) return true;
    return word === "I" ? !/\b\p{Ll}+,? $/u.test(before) : !endsInLabel.test(before);
  }
  const lowerCase = word.toLowerCase();
  return (
    abbreviations.has(lowerCase) ||
    capitalisedAbbreviations.has(word) ||
    /^(?:\p{L}{1,2}\.)+\p{L}$/u.test(word) ||
    (/^\p{Ll}$/u.test(word) && /^\p{L}\./u.test(next)) ||
    (abbreviationsBeforeNumbers.has(lowerCase) && /^(?:[\d§(]|[IVXLC]{2,}\b)/.test(next))
  );
}

/** A line so far that only numbers an item or a heading: `2.1`, `iv`, `## 3`, `Section 4`. */
const onlyEnumerator =
  /^[\s>#*]*(?:(?:Article|ARTICLE|Section|SECTION|§) ?)?(?:\d{1,3}(?:\.\d{1,3})*|[a-z]|[ivx]+|[IVX]+)$/;

/** A Markdown heading, table row or fence, or a line with no word, stands by itself. */
const standsAlone = /^(?:#{1,6}\s|\||```|~~~|[^\p{L}\p{N}]*$)/u;
const bullet = /^(?:[-*+]\s|[•‣◦▪●■]|\[\^\w+\]:|第[一二三四五六七八九十百千零〇\d]+[章节節条條]\s)/;
const numberedItem =
  /^(?:\d{1,3}[.)]\s|[一二三四五六七八九十\d]{1,3}、|[(（][一二三四五六七八九十]{1,3}[)）])/;
/** `(a)`, `(iv)`, `b)` and `4.2`, which a wrapped line can also begin with by chance. */
const legalItem =
  /^(?:\((?:\d{1,3}|[a-zA-Z]|[ivxl]+|[IVXL]+)\)\s|(?:[a-z]|[ivx]+)[.)]\s|\d{1,3}(?:\.\d{1,3})+\.?\s+[\p{Lu}"“])/u;
/** What follows one of these words is a reference or an amount, and begins no item. */
const awaitsNumber =
  /\b(?:(?:sub-?)?(?:section|clause|paragraph)s?|article|chapter|page|of|in|to|under|two|three|five|seven|ten|twelve|\w+teen|(?:twen|thir|for|fif|six|nine)ty)$/i;
/** The margin that each line of a comment in code repeats. */
const commentMargin = /^(?:\/?\*+|#|\/\/+)\s/;
/** A line this long may have been ended by wrapping. */
const wrappedLength = 50;

/** Whether a line end is also the end of a paragraph, a heading or a list item. */
function endsBlock(lineBefore: string, lineAfter: string): boolean {
  const [last, next] = [lineBefore, lineAfter].map((line) => line.replace(/^[\s>]+/, "").trimEnd());
  const runsOn = last.length >= wrappedLength && !/[.:;]$/.test(last);
  if (runsOn && isWrappedComment(lineBefore, lineAfter)) return false;
  if (standsAlone.test(last) || standsAlone.test(next) || bullet.test(next)) return true;
  if (numberedItem.test(next)) return !awaitsNumber.test(last);
  if (legalItem.test(next)) {
    const followsItem = legalItem.test(last) || /[;,] (?:and|or)$/.test(last);
    return !awaitsNumber.test(last) && !next.startsWith("v. ") && (followsItem || !runsOn);
  }
  return isPlainHeading(last, next);
}

/** Tells ` * more` in a block comment from a bullet, and `# more` in a script from a heading. */
function isWrappedComment(lineBefore: string, lineAfter: string): boolean {
  return (
    commentMargin.test(lineBefore.trimStart()) && /^\t* \* +[^\s*-]|^\s*# +\p{Ll}/u.test(lineAfter)
  );
}

/** A heading in plain text with no blank line under it: `CHAPTER IV`, `Article 5`, `第一章 总则`. */
function isPlainHeading(line: string, next: string): boolean {
  if (line.length >= wrappedLength) return false;
  if (/^第\S{1,6}[章节節](?:\s|$)/.test(line)) return true;
  const isHeading =
    /^(?=.*\p{Lu}{4})[^\p{Ll}]*[^\p{Ll},]$/u.test(line) ||
    /^(?:Chapter|Article|Section|Part) [\dIVXL][\dIVXL.]*(?:[\s:-]+\p{Lu}[^,]*)?$/u.test(line);
  return isHeading && /^["'“‘]?\p{Lu}.*\p{Ll}/u.test(next) && !/\s\p{Ll}{4,}$/u.test(line);
}
