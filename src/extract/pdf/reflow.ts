/**
 * Makes paragraphs of a PDF's lines, by the signs that a reader goes by: a gap, an indent, a change
 * of size, a line that stops short. Lines stay lines, and a blank one is put between paragraphs.
 *
 * A paragraph may run on over a page's end. The page number, the running head and the footnotes are
 * then moved aside, each within its own page, so that they do not stand in the middle of a sentence.
 */
import type { Section } from "../section";
import { Hyphenation } from "./hyphens";

/** All measures are in points. `baseline` grows down the page. */
export interface Line {
  text: string;
  left: number;
  right: number;
  baseline: number;
  size: number;
}

interface SetLine extends Line {
  /** The edges of the column of lines that this one is in. */
  column: { left: number; right: number };
}

type Paragraph = SetLine[];

interface Page {
  body: Paragraph[];
  /** Running heads and feet, page numbers and footnotes. */
  asides: Paragraph[];
}

const sentenceEnd = /[.!?:。！？][\p{Pe}\p{Pf}"']*\d{0,3}$/u;
const pageNumber = /^[-–— ]*(\d+|[ivxlc]+)[-–— ]*$/i;

export function reflow(rawPages: Line[][]): Section[] {
  const lines = rawPages.map((page) => inColumns(joinPieces(page)));
  const bodySize = commonest(lines.flat().map(({ size, text }) => [size, text.length]));
  const pitch = new LinePitch(lines, bodySize);
  const pages = setAsidesApart(
    lines.map((page) => paragraphsOf(page, pitch)),
    bodySize,
  );

  const hyphenation = new Hyphenation(lines.flat());
  const runsOn = pages.map(({ body }, index) => {
    const [last, next] = [body.at(-1)?.at(-1), pages.at(index + 1)?.body.at(0)?.[0]];
    return !!last && !!next && !endsParagraph(last, next);
  });
  for (const [index, { body, asides }] of pages.entries()) {
    for (const paragraph of [...body, ...asides]) hyphenation.rejoin(paragraph);
    const last = body.at(-1)?.findLast(({ text }) => text);
    if (last && runsOn[index]) hyphenation.rejoin([last, pages[index + 1].body[0][0]]);
  }
  return pages.map((page, index) => ({
    part: { kind: "page", index },
    text: textOf(page, runsOn[index - 1], runsOn[index]),
  }));
}

/** PDFium also breaks a line at a raised or lowered character. */
function joinPieces(pieces: Line[]): Line[] {
  const lines: Line[] = [];
  for (const piece of pieces) {
    const line = lines.at(-1);
    const size = Math.max(line?.size ?? 0, piece.size);
    if (!line || Math.abs(piece.baseline - line.baseline) > 0.6 * size || piece.left < line.left) {
      lines.push({ ...piece });
      continue;
    }
    const { baseline, size: mainSize } = piece.text.length > line.text.length ? piece : line;
    Object.assign(line, { baseline, size: mainSize, right: Math.max(line.right, piece.right) });
    line.text += /^[\p{Pe}.,;:]/u.test(piece.text) ? piece.text : ` ${piece.text}`;
  }
  return lines;
}

/** A column is a run of lines, each below the one before it. */
function inColumns(lines: Line[]): SetLine[] {
  let column = { left: 0, right: 0 };
  return lines.map((line, index) => {
    const { left, right, baseline } = line;
    if (index === 0 || baseline < lines[index - 1].baseline) column = { left, right };
    column.left = Math.min(column.left, left);
    column.right = Math.max(column.right, right);
    return { ...line, column };
  });
}

/** How far apart the lines of a paragraph usually are, which may be double spacing. */
class LinePitch {
  private readonly bySize = new Map<number, number>();

  constructor(
    pages: SetLine[][],
    private readonly bodySize: number,
  ) {
    const steps = new Map<number, [number, number][]>();
    for (const lines of pages) {
      for (const [index, line] of lines.slice(0, -1).entries()) {
        const next = lines[index + 1];
        // A full line that ends no sentence is surely followed by more of its paragraph.
        if (next.baseline <= line.baseline || sentenceEnd.test(line.text)) continue;
        if (hasRoomFor(line, next) || differInSize(line, next)) continue;
        const size = Math.round(line.size);
        if (!steps.has(size)) steps.set(size, []);
        steps.get(size)?.push([next.baseline - line.baseline, 1]);
      }
    }
    for (const [size, all] of steps) this.bySize.set(size, commonest(all));
  }

  isGap(line: Line, next: Line): boolean {
    const size = Math.round(line.size);
    const inBody = (this.bySize.get(Math.round(this.bodySize)) ?? 0) / (this.bodySize || 1);
    const pitch = this.bySize.get(size) ?? line.size * (inBody || 1.25);
    return next.baseline - line.baseline > 1.2 * pitch + 0.5;
  }
}

function paragraphsOf(lines: SetLine[], pitch: LinePitch): Paragraph[] {
  const paragraphs: Paragraph[] = [];
  for (const [index, line] of lines.entries()) {
    const before = lines[index - 1];
    if (index === 0 || pitch.isGap(before, line) || endsParagraph(before, line))
      paragraphs.push([]);
    paragraphs[paragraphs.length - 1].push(line);
  }
  return paragraphs;
}

/** By every sign but a gap, so it also serves where `next` is in another column or page. */
function endsParagraph(line: SetLine, next: SetLine): boolean {
  if (differInSize(line, next) || /^[•◦▪‣]/.test(next.text)) return true;
  const indentOf = ({ left, column }: SetLine): number => left - column.left;
  if (sentenceEnd.test(line.text)) {
    return hasRoomFor(line, next) || indentOf(next) > indentOf(line) + 0.8 * next.size;
  }
  if (next.column === line.column) return false;
  // A heading, a table or a page number may end a column, and may be all of one.
  const isNarrow = line.column.right - line.column.left < 10 * line.size;
  return (isNarrow || hasRoomFor(line, next)) && !/^\p{Ll}/u.test(next.text);
}

/** Whether the first word of `next` would have fitted on `line`. */
function hasRoomFor(line: SetLine, next: Line): boolean {
  const word = /^[\p{Ideographic}\p{sc=Hiragana}\p{sc=Katakana}]|^\S*/u.exec(next.text)?.[0] ?? "";
  const width = ((word.length + 3) * (next.right - next.left)) / next.text.length;
  return line.right + 1.3 * width < line.column.right;
}

function differInSize(a: Line, b: Line): boolean {
  return Math.abs(a.size - b.size) > 0.12 * Math.max(a.size, b.size);
}

function setAsidesApart(pages: Paragraph[][], bodySize: number): Page[] {
  // A running head or foot is a line alone at the page's edge. It comes again, but for its number.
  const edgeLines = pages.map((paragraphs) => {
    const baselines = paragraphs.map(([{ baseline }]) => baseline).sort((a, b) => a - b);
    const isAtEdge = ({ baseline }: Line): boolean =>
      baseline < baselines[0] + 1 || baseline > baselines[baselines.length - 1] - 1;
    return paragraphs.filter((lines) => lines.length === 1 && isAtEdge(lines[0]));
  });
  const patternOf = ([{ text, baseline }]: Paragraph): string =>
    `${Math.round(baseline / 4)} ${text.replace(/\d+/g, "")}`;
  const repeats = new Map<string, number>();
  for (const pattern of edgeLines.flat().map(patternOf)) {
    repeats.set(pattern, (repeats.get(pattern) ?? 0) + 1);
  }

  return pages.map((paragraphs, index) => {
    const running = edgeLines[index].filter(
      (lines) => pageNumber.test(lines[0].text) || repeats.get(patternOf(lines)) !== 1,
    );
    const rest = paragraphs.filter((lines) => !running.includes(lines));
    const lastFullSized = rest.findLastIndex(([{ size }]) => size > 0.92 * bodySize);
    const footnotes = lastFullSized < 0 ? [] : rest.splice(lastFullSized + 1);
    return { body: rest, asides: [...footnotes, ...running] };
  });
}

function textOf({ body, asides }: Page, runsIn: boolean, runsOn: boolean): string {
  // A page that is all the middle of one paragraph has no place for its asides.
  const isAllMiddle = runsIn && runsOn && body.length === 1;
  const kept = isAllMiddle ? asides.filter(([{ text }]) => !pageNumber.test(text)) : asides;
  const place = runsOn && !isAllMiddle ? body.length - 1 : body.length;
  const text = body
    .toSpliced(place, 0, ...kept)
    .map((lines) => lines.map(({ text }) => text && `${text}\n`).join(""))
    .filter(Boolean)
    .join("\n");
  return runsOn && (place < body.length || kept.length === 0) ? text : `${text}\n`;
}

/** The value with the most weight, to half a point. */
function commonest(weighted: [value: number, weight: number][]): number {
  const weights = new Map<number, number>();
  for (const [value, weight] of weighted) {
    const rounded = Math.round(2 * value) / 2;
    weights.set(rounded, (weights.get(rounded) ?? 0) + weight);
  }
  return [...weights].sort((a, b) => b[1] - a[1] || a[0] - b[0]).at(0)?.[0] ?? 0;
}
