// Draws build exponents against query exponents, as SVG.

export interface Series {
  name: string;
  points: [b: number, a: number][];
}

/** Okabe and Ito's colours, which colour-blind readers can tell apart. */
const colors = ["#e69f00", "#d55e00", "#0072b2", "#009e73"];
const dashes = ["none", "8 4", "2 3"];
const legendLeft = 530;

const x = (b: number) => Math.round(64 + 440 * b);
const y = (a: number) => Math.round(24 + 280 * (2 - a));

const label = (left: number, top: number, text: string, attributes = "") =>
  `<text x="${left}" y="${top}" dy="0.35em" ${attributes}>${text}</text>`;

function axes(): string[] {
  const fifths = (from: number, count: number) =>
    Array.from({ length: count }, (_, i) => from + i / 5);
  return [
    ...fifths(0, 6).flatMap((b) => [
      `<path d="M${x(b)} ${y(2)}V${y(0.6)}" stroke="#e4e4e4"/>`,
      label(x(b), y(0.6) + 14, b.toFixed(1), 'text-anchor="middle"'),
    ]),
    ...fifths(0.6, 8).flatMap((a) => [
      `<path d="M${x(0)} ${y(a)}H${x(1)}" stroke="#e4e4e4"/>`,
      label(x(0) - 8, y(a), a.toFixed(1), 'text-anchor="end"'),
    ]),
    label(x(0.5), y(0.6) + 38, "query exponent b", 'text-anchor="middle"'),
    label(-y(1.3), 18, "build exponent a", 'text-anchor="middle" transform="rotate(-90)"'),
  ];
}

function line({ name, points }: Series, legendTop: number, style: string): string[] {
  const path = points.map(([b, a]) => `${x(b)} ${y(a)}`).join("L");
  return [
    `<path d="M${path}M${legendLeft} ${legendTop}h28" fill="none" stroke-width="1.5" ${style}/>`,
    label(legendLeft + 36, legendTop, name),
  ];
}

export function plot(theory: Series[], measured: Series[]): string {
  const parts = [
    '<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 750 472" font-family="sans-serif" font-size="13">',
    "<title>Build time against query time: the paper's curves and the measured exponents</title>",
    '<rect width="100%" height="100%" fill="#fff"/>',
    ...axes(),
    label(legendLeft, 32, "The paper", 'font-weight="bold"'),
    ...theory.flatMap((series, i) =>
      line(series, 56 + 22 * i, `stroke="#555" stroke-dasharray="${dashes[i]}"`),
    ),
    label(legendLeft, 144, "Measured", 'font-weight="bold"'),
    ...measured.flatMap((series, i) => [
      ...line(series, 168 + 22 * i, `stroke="${colors[i]}"`),
      ...series.points.map(
        ([b, a]) => `<circle cx="${x(b)}" cy="${y(a)}" r="4" fill="${colors[i]}"/>`,
      ),
    ]),
    "</svg>",
  ];
  return `${parts.join("\n")}\n`;
}
