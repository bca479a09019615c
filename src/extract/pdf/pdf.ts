/**
 * Reads a PDF with PDFium, Chrome's engine, built as WebAssembly without JavaScript or a network.
 *
 * A PDF holds glyphs at places, and no words or paragraphs. PDFium gives each page's characters in
 * the order in which they are drawn, which is the reading order in nearly every file, with spaces and
 * line ends guessed. This module measures those lines, and `reflow.ts` makes paragraphs of them.
 */
// The library's ES module needs `import.meta`, which a CommonJS bundle lacks.
import { PDFiumModule } from "@hyzyla/pdfium/dist/index.cjs";
import { cutShort, damaged, encrypted, ExtractionError } from "../errors";
import { partList, type SectionedText } from "../section";
import type { UnpackingHost } from "../unpack";
import { type Line, reflow } from "./reflow";

/** PDFium's C interface, with the calls that the library's types leave out. */
type Pdfium = Awaited<ReturnType<typeof PDFiumModule>> & {
  HEAPF32: Float32Array;
  HEAPF64: Float64Array;
  /** It is called for each character, and so without the library's wrapper. */
  wasmExports: { FPDFText_GetUnicode(textPage: number, index: number): number };
  _FPDFText_GetFontSize(textPage: number, index: number): number;
  _FPDFText_GetMatrix(textPage: number, index: number, matrix: number): number;
  _FPDFText_GetCharOrigin(textPage: number, index: number, x: number, y: number): number;
};

const passwordErrors = [4, 5];
const [imageObject, formObject] = [3, 5];
/** PDFium's code for a hyphen at a line's end. It puts no line end after it. */
const hyphenAtLineEnd = 2;

/** A thread takes as long to start and load PDFium as reading some dozens of pages. Each holds the file. */
const worthSharing = { leastPages: 128, mostBytes: 32 << 20 };

/** A PDF that several threads can read together. */
export interface PageJob {
  bytes: Uint8Array;
  /** In shared memory: how many pages have been taken. */
  taken: Int32Array;
}

export interface ReadPage {
  index: number;
  lines: Line[];
  fault?: "scanned" | "broken";
}

let loading: Promise<Pdfium> | undefined;

export async function readPdf(bytes: Buffer, host: UnpackingHost): Promise<SectionedText> {
  // PDFium would repair such a file, and say nothing of the pages that are lost.
  if (!bytes.includes("%%EOF", Math.max(0, bytes.findLastIndex(Boolean) - 4096))) throw cutShort();
  const pages = await readAllPages(bytes, host);
  const [scanned, broken] = (["scanned", "broken"] as const).map((kind) =>
    pages.filter(({ fault }) => fault === kind).map(({ index }) => index + 1),
  );
  if (pages.every(({ lines }) => lines.length === 0)) {
    if (broken.length > 0) throw damaged();
    if (scanned.length > 0) throw new ExtractionError("unreadable", "it holds only scanned images");
  }
  const gaps = [
    ...(scanned.length > 0 ? [`only images on ${partList("page", scanned)}`] : []),
    ...(broken.length > 0 ? [`damage on ${partList("page", broken)}`] : []),
  ];
  const warning = gaps.length > 0 ? `it has ${gaps.join(" and ")}, not searched` : undefined;
  return { sections: reflow(pages.map(({ lines }) => lines)), warning };
}

async function readAllPages(bytes: Buffer, host: UnpackingHost): Promise<ReadPage[]> {
  const newJob = (): PageJob => ({ bytes, taken: new Int32Array(new SharedArrayBuffer(4)) });
  const job = newJob();
  let others: Promise<ReadPage[]>[] = [];
  let pageCount = 0;
  const own = await readPages(job, host, (count) => {
    pageCount = count;
    if (count >= worthSharing.leastPages && bytes.length <= worthSharing.mostBytes)
      others = host.readPagesElsewhere(job);
  });
  const pages = [own, ...(await Promise.all(others))].flat().sort((a, b) => a.index - b.index);
  // A thread that died took its pages with it.
  return pages.length < pageCount ? readPages(newJob(), host) : pages;
}

/** Reads the pages that no other thread takes first. */
export async function readPages(
  { bytes, taken }: PageJob,
  host: Pick<UnpackingHost, "progress" | "loadWasm">,
  onOpen?: (pageCount: number) => void,
): Promise<ReadPage[]> {
  const pdfium = await (loading ??= load(host.loadWasm("pdfium.wasm")));
  const address = pdfium.wasmExports.malloc(bytes.length);
  const scratch = pdfium.wasmExports.malloc(24);
  pdfium.HEAPU8.set(bytes, address);
  const document = pdfium._FPDF_LoadMemDocument(address, bytes.length, 0);
  if (!document)
    throw passwordErrors.includes(pdfium._FPDF_GetLastError()) ? encrypted() : damaged();

  const pageCount = pdfium._FPDF_GetPageCount(document);
  onOpen?.(pageCount);
  const pages: ReadPage[] = [];
  for (let index; (index = Atomics.add(taken, 0, 1)) < pageCount;) {
    const page = pdfium._FPDF_LoadPage(document, index);
    const lines = page ? new PageReader(pdfium, page, scratch).lines() : [];
    if (!page) pages.push({ index, lines, fault: "broken" });
    else if (lines.length === 0 && hasPicture(pdfium, page))
      pages.push({ index, lines, fault: "scanned" });
    else pages.push({ index, lines });
    pdfium._FPDF_ClosePage(page);
    host.progress();
  }
  // After a failure nothing is freed, as the thread ends with it.
  pdfium._FPDF_CloseDocument(document);
  for (const block of [address, scratch]) pdfium.wasmExports.free(block);
  return pages;
}

async function load(wasmBinary: ArrayBuffer): Promise<Pdfium> {
  const pdfium = await PDFiumModule({ wasmBinary });
  pdfium._FPDF_InitLibraryWithConfig({});
  return pdfium as Pdfium;
}

function hasPicture(pdfium: Pdfium, page: number): boolean {
  return Array.from({ length: pdfium._FPDFPage_CountObjects(page) }, (_, index) =>
    pdfium._FPDFPageObj_GetType(pdfium._FPDFPage_GetObject(page, index)),
  ).some((type) => type === imageObject || type === formObject);
}

/** TeX's bitmap fonts name no characters, and keep their ligatures among the control codes. */
const texLigatures: Partial<Record<number, string>> = {
  27: "ff",
  28: "fi",
  29: "fl",
  30: "ffi",
  31: "ffl",
};

/** Older fonts draw an accent by itself, over the letter that follows. */
const combiningForms = new Map(
  Object.entries({
    "`": 0x300,
    "´": 0x301,
    ˆ: 0x302,
    "˜": 0x303,
    "¯": 0x304,
    "˘": 0x306,
    "˙": 0x307,
    "¨": 0x308,
    "˚": 0x30a,
    "˝": 0x30b,
    ˇ: 0x30c,
    "¸": 0x327,
  }).map(([accent, mark]) => [accent.charCodeAt(0), String.fromCharCode(mark)]),
);

const isDigit = (code: number): boolean => code >= 0x30 && code <= 0x39;

class PageReader {
  private readonly textPage: number;
  private readonly codes: number[] = [];

  /** `scratch` is the address of 24 bytes for PDFium's answers. */
  constructor(
    private readonly pdfium: Pdfium,
    page: number,
    private readonly scratch: number,
  ) {
    this.textPage = pdfium._FPDFText_LoadPage(page);
  }

  lines(): Line[] {
    const { pdfium, textPage, codes } = this;
    const count = pdfium._FPDFText_CountChars(textPage);
    for (let index = 0; index < count; index++) {
      codes.push(pdfium.wasmExports.FPDFText_GetUnicode(textPage, index));
    }
    const lines: Line[] = [];
    for (let from = 0, to = 0; from < count; from = ++to) {
      while (to < count && codes[to] !== 0x0a && codes[to] !== hyphenAtLineEnd) to++;
      const line = this.lineOf(from, codes[to] === hyphenAtLineEnd ? to + 1 : to);
      if (line) lines.push(line);
    }
    pdfium._FPDFText_ClosePage(textPage);
    return lines;
  }

  private lineOf(from: number, to: number): Line | undefined {
    const isBlank = (index: number): boolean =>
      this.codes[index] === 0x20 || this.codes[index] === 0x0d;
    while (from < to && isBlank(from)) from++;
    while (from < to && isBlank(to - 1)) to--;
    const text = this.textOf(from, to).trim();
    if (!text) return undefined;
    // A line's ends may be a bullet or a footnote's mark, so its middle gives the size.
    let middle = (from + to) >> 1;
    while (isBlank(middle)) middle--;
    const [start, center, end] = [from, middle, to - 1].map((index) => this.glyphAt(index));
    const { size, baseline } = center;
    return {
      text,
      size,
      baseline,
      left: Math.min(start.x, end.x),
      right: Math.max(start.x, end.x) + size / 2,
    };
  }

  private textOf(from: number, to: number): string {
    const { codes } = this;
    let text = "";
    for (let index = from; index < to; index++) {
      const code = codes[index];
      if (index > from && this.bordersRaisedNumber(index)) text += " ";
      const mark = code >= 0x60 && index + 1 < to ? combiningForms.get(code) : undefined;
      if (mark && this.overlapsNext(index)) {
        text += (this.textOf(++index, index + 1).replace("ı", "i") + mark).normalize();
      } else if (code >= 0x20) text += code <= 0x10ffff ? String.fromCodePoint(code) : "\ufffd";
      else text += code === hyphenAtLineEnd ? "-" : (texLigatures[code] ?? " ");
    }
    return text;
  }

  /** A footnote's number touches the word beside it, and would become part of that word. */
  private bordersRaisedNumber(index: number): boolean {
    const [before, after] = [this.codes[index - 1], this.codes[index]];
    if (isDigit(before) === isDigit(after) || before <= 0x20 || after <= 0x20) return false;
    const [digit, other] = isDigit(before) ? [index - 1, index] : [index, index - 1];
    const [number, neighbour] = [this.glyphAt(digit), this.glyphAt(other)];
    const isRaised = number.baseline < neighbour.baseline - neighbour.size / 6;
    return isRaised && number.size < 0.9 * neighbour.size;
  }

  private overlapsNext(index: number): boolean {
    const [accent, letter] = [this.glyphAt(index), this.glyphAt(index + 1)];
    return this.codes[index + 1] > 0x40 && Math.abs(letter.x - accent.x) < accent.size / 5;
  }

  /** Measured along and across the direction of writing, so that a turned page reads alike. */
  private glyphAt(index: number): { x: number; baseline: number; size: number } {
    const { pdfium, textPage, scratch } = this;
    pdfium._FPDFText_GetMatrix(textPage, index, scratch);
    const [a, b] = [pdfium.HEAPF32[scratch / 4], pdfium.HEAPF32[scratch / 4 + 1]];
    const scale = Math.hypot(a, b) || 1;
    pdfium._FPDFText_GetCharOrigin(textPage, index, scratch, scratch + 8);
    const [x, y] = [pdfium.HEAPF64[scratch / 8], pdfium.HEAPF64[scratch / 8 + 1]];
    const size = Math.abs(pdfium._FPDFText_GetFontSize(textPage, index)) * scale;
    return { x: (x * a + y * b) / scale, baseline: (x * b - y * a) / scale, size };
  }
}
