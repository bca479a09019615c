/** Results as lines of output: plain, for Vim, or as JSON. */
import type { Finding, Unit } from "../../src/model/results";
import { withoutHighlights } from "../../src/search/hits";
import type { MapOutcome } from "../service/map";
import { type Paint, printable } from "./terminal";

const termColors = ["1;31", "1;36", "1;33", "1;34", "1;32", "1;35", "1;4;31", "1;4;36"];

export function jsonLine(path: string, finding: Finding, extra: { exact?: boolean } = {}): string {
  return printable(JSON.stringify({ path, ...withoutHighlights(finding), ...extra }));
}

export function vimgrepLine(path: string, { matches, snippet }: Finding): string {
  const { line, character } = matches[0].range.start;
  return printable(`${path}:${line + 1}:${character + 1}:${snippet}`);
}

export function plainLine(path: string, finding: Finding, unit: Unit, paint: Paint): string {
  const { matches, distance, cell } = finding;
  const { line, character } = matches[0].range.start;
  const file = paint("35", printable(path)) + (cell === undefined ? "" : `:cell ${cell + 1}`);
  const amount = distance?.[unit];
  const gap =
    amount === undefined
      ? ""
      : paint("2", `[${amount} ${amount === 1 ? unit.slice(0, -1) : unit}] `);
  return `${file}:${paint("32", `${line + 1}`)}:${character + 1}: ${gap}${highlighted(finding, paint)}`;
}

function highlighted({ snippet, highlights = [] }: Finding, paint: Paint): string {
  let shown = "";
  let passed = 0;
  for (const { term, from, to } of highlights) {
    shown += printable(snippet.slice(passed, from));
    shown += paint(termColors[term % termColors.length], printable(snippet.slice(from, to)));
    passed = to;
  }
  return shown + printable(snippet.slice(passed));
}

/** Gaps in characters. `≈` marks one that may not be the smallest, and `-` terms that share no file. */
export function mapTable({ terms, pairs, order }: MapOutcome, paint: Paint): string[] {
  const cells = terms.map((_, row) =>
    terms.map((_, column): string => (row === column ? "" : "-")),
  );
  for (const {
    terms: [a, b],
    finding,
    exact,
  } of pairs) {
    cells[a][b] = cells[b][a] = `${exact ? "" : "≈"}${finding.distance?.characters ?? ""}`;
  }
  const names = terms.map(({ source }) => printable(source));
  const rows = [
    ["", ...order.map((term) => names[term])],
    ...order.map((row) => [names[row], ...order.map((column) => cells[row][column])]),
  ];
  const widths = rows[0].map((_, column) => Math.max(...rows.map((row) => row[column].length)));
  return rows.map((row, index) => {
    const [name, ...rest] = row.map((cell, column) =>
      column === 0 ? cell.padEnd(widths[0]) : cell.padStart(widths[column]),
    );
    const body = rest.join("  ").trimEnd();
    return `${paint("1", name)}  ${index === 0 ? paint("1", body) : body}`;
  });
}
