/**
 * A file as text in parts. Most files are their own text. Others hold it some other way: a notebook
 * in JSON, an archive packed, a PDF as glyphs on pages. This module tells them apart, so whoever
 * reads or searches a file need not know any format. It loads no library: those that unpack and
 * parse are reached through `unpack.ts`.
 */
import type { Finding, ResultPart } from "../model/results";
import { notebookCells } from "./notebook";

/** A page or chapter, and the line of the extracted text on which it starts. */
export interface PartStart extends ResultPart {
  line: number;
}

/** How a text lies in its file. A plain file has no layout. */
export interface TextLayout {
  /** The notebook cell that the text is, from 0. */
  cell?: number;
  /** The cell's language. */
  languageId?: string;
  /** In ascending order. */
  parts?: PartStart[];
  /** From this line on, an editor that opens the file does not show the text. */
  firstExtractedLine?: number;
}

/** One text of a file. It is searched by itself, so no pair reaches from one into the next. */
export interface ExtractedText {
  chunks: Iterable<string>;
  layout?: TextLayout;
}

/** A way of holding text in text. It fixes its own encoding, whatever the user's other files have. */
export interface Format {
  /** A larger file is searched as it is written, in bounded memory. In bytes. */
  largest: number;
  extract(chunks: Iterable<string>, withOutputs?: boolean): Iterable<ExtractedText>;
}

const notebook: Format = {
  largest: 128 << 20,
  extract(chunks, withOutputs) {
    const json = [...chunks].join("");
    const texts = notebookCells(json)?.map(
      ({ source, output, languageId }, cell): ExtractedText => {
        if (!withOutputs || !output) return { chunks: [source], layout: { cell, languageId } };
        // The blank line keeps the output out of the source's last paragraph.
        const before = `${source}\n\n`;
        const firstExtractedLine = before.split(/\r\n?|\n/).length - 1;
        return { chunks: [before + output], layout: { cell, languageId, firstExtractedLine } };
      },
    );
    return texts ?? [{ chunks: [json] }];
  },
};

/** The format that a file's name announces, or undefined for plain text. */
export function formatOf(name: string): Format | undefined {
  // The URI of a new notebook in VS Code ends in a query.
  return /\.ipynb$|^untitled:.*\.ipynb\?/i.test(name) ? notebook : undefined;
}

export type ArchiveKind = "gzip" | "zstd" | "xz";
export type DocumentKind = ArchiveKind | "pdf" | "docx" | "odt" | "epub";

/** Patterns over a file's first bytes, read as Latin-1. */
/* eslint-disable no-control-regex */
const signatures: [DocumentKind, RegExp][] = [
  ["gzip", /^\x1f\x8b\x08/],
  // The second form is a frame to be skipped, with which `pzstd` begins.
  ["zstd", /^(\x28\xb5\x2f\xfd|[\x50-\x5f]\x2a\x4d\x18)/],
  ["xz", /^\xfd7zXZ\0/],
  ["pdf", /^%PDF-\d\.\d/],
  ["odt", /^PK\x03\x04.{26}mimetypeapplication\/vnd\.oasis\.opendocument\.text/s],
  ["epub", /^PK\x03\x04.{26}mimetypeapplication\/epub\+zip/s],
  ["docx", /^PK\x03\x04(.*PK\x03\x04)?.{26}word\/(_rels\/)?document\.xml/s],
];

/** Looser patterns, for a file whose name says what it is. */
const signaturesByName: [DocumentKind, name: RegExp, head: RegExp][] = [
  ["pdf", /\.pdf$/i, /^.{0,1024}%PDF-\d/s],
  // With a password, Word wraps its zip in a compound file.
  ["docx", /\.do[ct][xm]$/i, /^(PK\x03\x04|\xd0\xcf\x11\xe0)/],
  ["odt", /\.o[dt]t$/i, /^PK\x03\x04/],
  ["epub", /\.epub$/i, /^PK\x03\x04/],
];
/* eslint-enable no-control-regex */

/** So that ordinary text costs one look at one byte. */
const mayBeginSignature = (byte: number): boolean =>
  byte === 0x1f || byte === 0x25 || byte === 0x28 || byte >> 4 === 5 || byte >= 0xd0;

/** What kind of archive or document a file is, by `head`, its first few kilobytes or more. */
export function documentKindOf(name: string, head: Uint8Array): DocumentKind | undefined {
  if (!mayBeginSignature(head[0]) && !/\.pdf$/i.test(name)) return undefined;
  const start = Buffer.from(head.buffer, head.byteOffset, head.length).toString("latin1", 0, 4096);
  return (signatures.find(([, signature]) => signature.test(start)) ??
    signaturesByName.find(
      ([, ending, signature]) => ending.test(name) && signature.test(start),
    ))?.[0];
}

/** Adds to a finding where in its file it is, and returns it. */
export function placeInLayout(finding: Finding, layout: TextLayout | undefined): Finding {
  if (!layout) return finding;
  const { cell, parts, firstExtractedLine = Infinity } = layout;
  const { matches } = finding;
  const part = parts?.findLast(({ line }) => line <= matches[0].range.start.line);
  if (part) finding.part = { kind: part.kind, index: part.index };
  if (cell !== undefined) Object.assign(finding, { cell, part: { kind: "cell", index: cell } });
  if (matches.some(({ range }) => range.end.line >= firstExtractedLine)) finding.extracted = true;
  return finding;
}
