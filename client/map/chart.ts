/** A distance map as the page draws it and the exports write it. Runs in the webview too. */
import type { MapAnswer } from "../../src/protocol/messages";
import type { Reach, StripSlice } from "../../src/model/map";
import type { Distance } from "../../src/model/results";
import { oneLine } from "../format/escape";
import { count, distanceInFull, formatNumber, lineLabel } from "../format/phrases";
import { type SnippetPiece, piecesOf } from "../format/snippet";

/** What the cells show: how often two terms come within reach, or how close they ever come. */
export type MapView = "count" | "closest";

/**
 * Two terms that share a file, and their closest pair. Terms go by their place in the query
 * throughout.
 */
export interface ChartCell {
  /** In text order, as are `slices`. */
  terms: number[];
  distance: Distance;
  exact: boolean;
  /** How many of their pairs are within reach. */
  count: number;
  path: string;
  line: string;
  snippet: SnippetPiece[];
  slices?: number[];
}

export interface Chart {
  view: MapView;
  within: Reach;
  names: string[];
  order: number[];
  cells: ChartCell[];
  strips?: StripSlice[][];
}

export function chartOf(
  answer: MapAnswer,
  { view, within }: Pick<Chart, "view" | "within">,
  pathOf: (uri: string) => string,
): Chart {
  return {
    view,
    within,
    names: answer.terms.map((term) => oneLine(term.literal ?? term.text)),
    order: (view === "count" && answer.countOrder) || answer.order,
    strips: answer.strips,
    cells: answer.pairs.map((pair) => ({
      terms: pair.matches.map((match) => match.term),
      distance: pair.distance,
      exact: pair.exact,
      count: pair.count ?? 0,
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

export interface Shade {
  legend: string;
  fill: string;
  ink: string;
}

/** All that differs between the views. The page and both exports draw by it, so they agree. */
export interface Scale {
  title: string;
  /** What the figures are, for the legend. */
  caption: string;
  /** In the order of the legend. */
  shades: Shade[];
  /** A cell has none if it has nothing to show in this view. */
  shadeOf(cell: ChartCell): Shade | undefined;
  /** In four or five characters: "12", "≈340", "15k". */
  figureOf(cell: ChartCell): string;
  inWords(cell: ChartCell): string;
  /** Sorts the most closely tied terms first. */
  compare: (a: ChartCell, b: ChartCell) => number;
}

export function scaleOf(chart: Chart): Scale {
  switch (chart.view) {
    case "count":
      return countScale(chart);
    case "closest":
      return closestScale;
  }
}

/** "within 20 words", "on the same line". */
export function reachInWords({ amount, unit }: Reach): string {
  return amount === 0 && unit === "lines" ? "on the same line" : `within ${count(amount, unit)}`;
}

/**
 * Viridis, from the closest tie to the loosest. Its lightness falls evenly, so it reads alike with
 * any kind of colour blindness.
 */
const colors = [
  { fill: "#fde725", ink: "#000000" },
  { fill: "#a0da39", ink: "#000000" },
  { fill: "#4ac16d", ink: "#000000" },
  { fill: "#1fa187", ink: "#000000" },
  { fill: "#277f8e", ink: "#ffffff" },
  { fill: "#365c8d", ink: "#ffffff" },
  { fill: "#46327e", ink: "#ffffff" },
  { fill: "#440154", ink: "#ffffff" },
];

/** The same in every map, so that two maps can be compared. */
const distanceSteps = [3, 10, 30, 100, 300, 1000, 10_000, Infinity];
const distanceLegends = ["0–3", "≤10", "≤30", "≤100", "≤300", "≤1k", "≤10k", ">10k"];

const closestScale: Scale = {
  title: "Closest distances",
  caption: "characters apart at their closest",
  shades: colors.map((color, step) => ({ ...color, legend: distanceLegends[step] })),
  shadeOf: ({ distance }) =>
    closestScale.shades[distanceSteps.findIndex((upTo) => distance.characters <= upTo)],
  figureOf: ({ distance, exact }) => (exact ? "" : "≈") + compact(distance.characters),
  inWords: ({ distance, exact }) => distanceInFull(distance, exact),
  compare: (a, b) => a.distance.characters - b.distance.characters,
};

/** Counts grow with the text, so the steps are the last few round numbers below the largest. */
function countScale({ cells, within }: Chart): Scale {
  const largest = Math.max(1, ...cells.map((cell) => cell.count));
  const round: number[] = [];
  for (let power = 1; power <= largest; power *= 10) round.push(power, 2 * power, 5 * power);
  const higher = round.filter((step) => step > 1 && step <= largest).slice(1 - colors.length);
  const steps = [1, ...higher].reverse();
  const shades = steps.map((from, step) => ({
    ...colors[Math.round((step * (colors.length - 1)) / Math.max(steps.length - 1, 1))],
    legend: `${compact(from)}+`,
  }));
  const reach = reachInWords(within);
  return {
    title: `Pairs ${reach}`,
    caption: `pairs ${reach}`,
    shades,
    shadeOf: (cell) => shades.find((_, step) => cell.count >= steps[step]),
    figureOf: (cell) => compact(cell.count),
    inWords: (cell) => `${cell.count === 0 ? "no pair" : count(cell.count, "pairs")} ${reach}`,
    compare: (a, b) => b.count - a.count || closestScale.compare(a, b),
  };
}

function compact(value: number): string {
  if (value < 1000) return formatNumber(value);
  return value < 999_500 ? `${Math.round(value / 1e3)}k` : `${Math.round(value / 1e6)}M`;
}
