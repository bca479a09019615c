/** Results as lines of output: plain, with context, for Vim, as JSON, or as a map's table. */
import type { Hint } from "../../src/model/feedback";
import type { Switches } from "../../src/model/options";
import type { Finding, Highlight, Match, Unit } from "../../src/model/results";
import { withoutHighlights } from "../../src/search/hits";
import type { MapOutcome } from "../service/map";
import { shellQuoted } from "./mistakes";
import type { FilePlace } from "./notebook-place";
import { type Paint, printable } from "./terminal";

/** As Select Graphic Rendition codes. Paths and line numbers have ripgrep's colours. */
const colors = { path: "35", line: "32", aside: "2", heading: "1" };
const termColors = ["1;31", "1;36", "1;33", "1;34", "1;32", "1;35", "1;4;31", "1;4;36"];

export function jsonLine(path: string, finding: Finding, extra: { exact?: boolean } = {}): string {
  return printable(JSON.stringify({ path, ...withoutHighlights(finding), ...extra }));
}

export function vimgrepLine(path: string, { line, byteColumn }: FilePlace, text: string): string {
  return printable(`${path}:${line + 1}:${byteColumn + 1}:${text}`);
}

export function pathLine(path: string, paint: Paint): string {
  return paint(colors.path, printable(path));
}

/** `notes.pdf:page 3:12:5: [4 words] the snippet` */
export function plainLine(path: string, finding: Finding, unit: Unit, paint: Paint): string {
  const { snippet, highlights = [] } = finding;
  return `${heading(path, finding, unit, paint)} ${highlighted(snippet, highlights, paint)}`;
}

/** A result's heading, and then its lines as ripgrep prints them: `:` for its own, `-` for others. */
export function contextLines(path: string, finding: Finding, unit: Unit, paint: Paint): string[] {
  const lines = [heading(path, finding, unit, paint)];
  const { context = [], matches } = finding;
  for (const [index, { line, text, isOwn }] of context.entries()) {
    if (index > 0 && line > context[index - 1].line + 1) lines.push(paint(colors.aside, "…"));
    const highlights = matches.flatMap((match) => highlightOn(line, text, match) ?? []);
    const fields = [
      pathLine(path, paint),
      paint(colors.line, `${line + 1}`),
      highlighted(text, highlights, paint),
    ];
    lines.push(fields.join(isOwn ? ":" : "-"));
  }
  return lines;
}

/** A context line lacks the invisible characters that columns count, so a match may be further left. */
function highlightOn(
  line: number,
  text: string,
  { term, range, text: matched }: Match,
): Highlight | undefined {
  const { start, end } = range;
  if (line < start.line || line > end.line) return undefined;
  const piece = matched.split(/\r\n?|\n/)[line - start.line];
  const from = text.lastIndexOf(piece, line === start.line ? start.character : 0);
  return from < 0 ? undefined : { term, from, to: from + piece.length };
}

function heading(path: string, finding: Finding, unit: Unit, paint: Paint): string {
  const { matches, distance, part, region } = finding;
  const { line, character } = matches[0].range.start;
  const file = pathLine(path, paint) + (part ? `:${part.kind} ${part.index + 1}` : "");
  const amount = distance?.[unit];
  const facts = [
    ...(amount === undefined ? [] : [`${amount} ${amount === 1 ? unit.slice(0, -1) : unit}`]),
    ...(region?.name ? [`in ${printable(region.name)}`] : []),
  ];
  const aside = facts.length > 0 ? ` ${paint(colors.aside, `[${facts.join(" ")}]`)}` : "";
  return `${file}:${paint(colors.line, `${line + 1}`)}:${character + 1}:${aside}`;
}

function highlighted(text: string, highlights: Highlight[], paint: Paint): string {
  // A tab is the one control that is safe to print, and context lines are indented with it.
  const shown = (from: number, to?: number): string =>
    text.slice(from, to).split("\t").map(printable).join("\t");
  let line = "";
  let passed = 0;
  for (const { term, from, to } of highlights) {
    if (from < passed) continue;
    line += shown(passed, from) + paint(termColors[term % termColors.length], shown(from, to));
    passed = to;
  }
  return line + shown(passed);
}

const flagOfSwitch: Record<keyof Switches, string> = {
  caseSensitive: "-s",
  wholeWord: "-w",
  ignoreAccents: "--ignore-accents",
  raw: "--raw",
  documents: "-z",
};

/** The hint's message, and what to type to follow it. */
export function hintLine({ message, query, switches = {} }: Hint): string {
  const changes = (Object.entries(switches) as [keyof Switches, boolean][]).map(
    ([name, isOn]) => `${isOn ? "with" : "without"} ${flagOfSwitch[name]}`,
  );
  if (query !== undefined) changes.unshift(shellQuoted(query));
  return changes.length > 0 ? `${message} Try ${changes.join(" ")}` : message;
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
    return `${paint(colors.heading, name)}  ${index === 0 ? paint(colors.heading, body) : body}`;
  });
}
