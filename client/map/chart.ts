/** A distance map as the page draws it and the exports write it. Runs in the webview too. */
import type { MapAnswer } from "../../src/protocol/messages";
import type { StripSlice } from "../../src/model/map";
import type { Distance } from "../../src/model/results";
import { oneLine } from "../format/escape";
import { formatNumber, lineLabel } from "../format/phrases";
import { type SnippetPiece, piecesOf } from "../format/snippet";

/** The closest pair of two terms. Terms go by their place in the query throughout. */
export interface ChartCell {
  /** In text order, as are `slices`. */
  terms: number[];
  distance: Distance;
  exact: boolean;
  path: string;
  line: string;
  snippet: SnippetPiece[];
  slices?: number[];
}

export interface Chart {
  names: string[];
  order: number[];
  cells: ChartCell[];
  strips?: StripSlice[][];
}

export function chartOf(answer: MapAnswer, pathOf: (uri: string) => string): Chart {
  return {
    names: answer.terms.map((term) => oneLine(term.literal ?? term.text)),
    order: answer.order,
    strips: answer.strips,
    cells: answer.pairs.map((pair) => ({
      terms: pair.matches.map((match) => match.term),
      distance: pair.distance,
      exact: pair.exact,
      path: pathOf(pair.uri),
      line: lineLabel(pair),
      snippet: piecesOf(pair),
      slices: pair.slices,
    })),
  };
}

/** `table[a][b]` is the cell of terms `a` and `b`, if they share a file. */
export function tableOf({ names, cells }: Chart): (ChartCell | undefined)[][] {
  const table = names.map(() => names.map((): ChartCell | undefined => undefined));
  for (const cell of cells) {
    const [a, b] = cell.terms;
    table[a][b] = table[b][a] = cell;
  }
  return table;
}

/** A cell's distance in four or five characters: "12", "≈340", "15k". */
export function figureOf({ distance, exact }: ChartCell): string {
  return (exact ? "" : "≈") + compact(distance.characters);
}

function compact(value: number): string {
  if (value < 1000) return formatNumber(value);
  return value < 999_500 ? `${Math.round(value / 1e3)}k` : `${Math.round(value / 1e6)}M`;
}

export interface Shade {
  /** The largest distance that has this shade, in characters. */
  upTo: number;
  legend: string;
  fill: string;
  ink: string;
}

/**
 * Viridis, whose lightness falls evenly, so it reads alike with any kind of colour blindness.
 * The steps are the same in every map, so that two maps can be compared.
 */
export const shades: Shade[] = [
  { upTo: 3, legend: "0–3", fill: "#fde725", ink: "#000000" },
  { upTo: 10, legend: "≤10", fill: "#a0da39", ink: "#000000" },
  { upTo: 30, legend: "≤30", fill: "#4ac16d", ink: "#000000" },
  { upTo: 100, legend: "≤100", fill: "#1fa187", ink: "#000000" },
  { upTo: 300, legend: "≤300", fill: "#277f8e", ink: "#ffffff" },
  { upTo: 1000, legend: "≤1k", fill: "#365c8d", ink: "#ffffff" },
  { upTo: 10_000, legend: "≤10k", fill: "#46327e", ink: "#ffffff" },
  { upTo: Infinity, legend: ">10k", fill: "#440154", ink: "#ffffff" },
];

export function shadeOf({ distance }: ChartCell): Shade {
  return shades[shades.findIndex(({ upTo }) => distance.characters <= upTo)];
}
