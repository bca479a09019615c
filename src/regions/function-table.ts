/**
 * What is known of a text's functions so far. It is plain data, so that threads can pass it on.
 *
 * A text is cut into pieces that can be parsed apart: its declarations for C and C++, and else the
 * whole of it. A piece is parsed when a search first needs it, and never again.
 */
import type { Span } from "../model/coordinates";
import { declarationsIn } from "./c-declarations";
import type { Code } from "./functions";
import type { LanguageName } from "./languages";
import { type FunctionRegion, type Stretch, stretchesOf } from "./region";

export interface FunctionTable {
  language: LanguageName;
  /** Three offsets for each piece: its start, where its body opens (or -1), and its end. */
  pieces: Int32Array;
  /** By the index in `pieces` of each piece that has been parsed. */
  functions: Map<number, FunctionRegion[]>;
}

export function tableFor(language: LanguageName, source: string): FunctionTable {
  const pieces =
    language === "c" || language === "cpp"
      ? declarationsIn(source, language === "cpp").flatMap(({ from, body, to }) => [from, body, to])
      : [0, -1, source.length];
  return { language, pieces: Int32Array.from(pieces), functions: new Map() };
}

/** The means to parse pieces. */
export interface PieceReader {
  slice(span: Span): string;
  /** The functions of each piece, with offsets from that piece's start. */
  parse(pieces: Code[]): FunctionRegion[][];
}

/** The stretches in the wanted pieces. Those that had to be parsed are added to the table. */
export function stretchesIn(
  { pieces, functions }: FunctionTable,
  isWanted: (span: Span) => boolean,
  reader: PieceReader,
): Stretch[] {
  const spanOf = (piece: number): Span => ({ from: pieces[piece], to: pieces[piece + 2] });
  const wanted: number[] = [];
  for (let piece = 0; piece < pieces.length; piece += 3) {
    if (isWanted(spanOf(piece))) wanted.push(piece);
  }

  const unparsed = wanted.filter((piece) => !functions.has(piece));
  const codes = unparsed.map((piece): Code => {
    const body = pieces[piece + 1];
    return {
      source: reader.slice(spanOf(piece)),
      body: body < 0 ? undefined : body - pieces[piece],
    };
  });
  for (const [index, found] of (codes.length > 0 ? reader.parse(codes) : []).entries()) {
    const start = pieces[unparsed[index]];
    const placed = found.map((one) => ({ ...one, from: start + one.from, to: start + one.to }));
    functions.set(unparsed[index], placed);
  }
  return stretchesOf(wanted.flatMap((piece) => functions.get(piece) ?? []));
}
