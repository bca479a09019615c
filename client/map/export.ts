/** Writes the view on show as CSV or SVG. Terms and snippets are escaped for each format. */
import { csvText, xmlText } from "../format/escape";
import { textOf } from "../format/snippet";
import { type Chart, type ChartCell, scaleOf, type Shade, tableOf } from "./chart";

/** One line for every two terms that share a file, the most closely tied first. */
export function toCsv(chart: Chart): string {
  const { names, cells, view, within } = chart;
  const counted = (cell: ChartCell): string[] =>
    view === "count" ? [String(cell.count), String(within.amount), within.unit] : [];
  const lines = cells.toSorted(scaleOf(chart).compare).map((cell) => {
    const { terms, distance, exact, path, line, snippet } = cell;
    return [
      ...terms.map((term) => csvText(names[term])),
      ...counted(cell),
      ...[distance.characters, distance.words, distance.lines, exact].map(String),
      ...[path, line, textOf(snippet)].map(csvText),
    ];
  });
  const countColumns = view === "count" ? "pairs,within,unit," : "";
  const header = `first,second,${countColumns}characters,words,lines,exact,file,place,snippet`;
  // Without the byte-order mark, Excel takes UTF-8 for the system's code page.
  return ["\uFEFF" + header, ...lines.map((fields) => fields.join(",")), ""].join("\r\n");
}

const cellWidth = 40;
const cellHeight = 24;
const margin = 16;

/** The heat map with its legend, on white. `where` names what was mapped. */
export function toSvg(chart: Chart, where: string): string {
  const scale = scaleOf(chart);
  const { shades, caption } = scale;
  const title = `${scale.title} in ${where}`;
  const names = chart.order.map((term) => chart.names[term]);
  const room = Math.max(...names.map(widthOf)) + 8;
  const [left, top] = [margin + room, 2 * margin + 12 + room];
  const legendTop = top + names.length * cellHeight + margin;
  const right = left + Math.max(names.length, shades.length) * cellWidth;
  const width = margin + Math.max(right, margin + widthOf(title), left + widthOf(caption));
  const height = legendTop + cellHeight + 2 * margin + 4;

  const table = tableOf(chart);
  const cells = chart.order.flatMap((a, row) =>
    chart.order.map((b, column) => {
      const [x, y] = [left + column * cellWidth, top + row * cellHeight];
      const cell = table[a][b];
      if (!cell) return box(x, y, blank, a === b ? "" : "–");
      return box(x, y, scale.shadeOf(cell) ?? blank, scale.figureOf(cell));
    }),
  );
  const headings = names.flatMap((name, i) => [
    text(`x="${left - 6}" y="${top + (i + 0.5) * cellHeight + 4}" text-anchor="end"`, name),
    text(`transform="translate(${left + (i + 0.5) * cellWidth + 4} ${top - 6}) rotate(-90)"`, name),
  ]);
  return [
    `<svg xmlns="http://www.w3.org/2000/svg" width="${width}" height="${height}" viewBox="0 0 ${width} ${height}" font-family="monospace" font-size="12">`,
    `<title>${xmlText(title)}</title>`,
    `<rect width="${width}" height="${height}" fill="#ffffff"/>`,
    text(`x="${margin}" y="${margin + 12}" font-weight="bold"`, title),
    ...headings,
    ...cells,
    ...shades.map((shade, i) => box(left + i * cellWidth, legendTop, shade, shade.legend)),
    text(`x="${left}" y="${legendTop + cellHeight + margin}"`, caption),
    "</svg>\n",
  ].join("\n");
}

const blank = { fill: "#f0f0f0", ink: "#000000" };

function box(x: number, y: number, shade: Pick<Shade, "fill" | "ink">, label: string): string {
  const size = `width="${cellWidth - 1}" height="${cellHeight - 1}"`;
  const middle = `x="${x + cellWidth / 2}" y="${y + cellHeight / 2 + 4}" text-anchor="middle"`;
  const figure = label && text(`${middle} font-size="11" fill="${shade.ink}"`, label);
  return `<rect x="${x}" y="${y}" ${size} fill="${shade.fill}"/>${figure}`;
}

function text(attributes: string, content: string): string {
  return `<text ${attributes}>${xmlText(content)}</text>`;
}

/** In a 12-pixel monospace font, where East Asian characters and emoji are wider. */
function widthOf(name: string): number {
  return Array.from(name).reduce((sum, character) => sum + (character < "\u2E80" ? 8 : 14), 0);
}
