/**
 * A file as text in parts. Most files are their own text. Others are in a format that holds its
 * text some other way, as a notebook holds its cells in JSON. This is the only module that tells
 * the two apart, so whoever reads or searches a file need not know any format.
 */
import { notebookCells } from "./notebook";

/** One text of a file. It is searched by itself, so no pair reaches from one into the next. */
export interface ExtractedText {
  chunks: Iterable<string>;
  /** The notebook cell that this is, from 0. */
  cell?: number;
}

/** A way of holding text. A format fixes its own encoding, whatever the user's other files have. */
export interface Format {
  /** A larger file is searched as it is written, in bounded memory. In bytes. */
  largest: number;
  extract(chunks: Iterable<string>): Iterable<ExtractedText>;
}

const notebook: Format = {
  largest: 128 << 20,
  extract(chunks) {
    const json = [...chunks].join("");
    const cells = notebookCells(json);
    return cells?.map((source, cell) => ({ chunks: [source], cell })) ?? [{ chunks: [json] }];
  },
};

/** The format that a file's name announces, or undefined for plain text. */
export function formatOf(name: string): Format | undefined {
  return /\.ipynb$/i.test(name) ? notebook : undefined;
}
