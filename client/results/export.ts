/** A search's results as CSV, JSON or Markdown. A file's text stays text in each of them. */
import type { Finding, Unit } from "../../src/model/results";
import { units } from "../../src/model/results";
import { csvText, markdownText } from "../format/escape";
import { distanceIn, partLabel } from "../format/phrases";
import { piecesOf } from "../format/snippet";

export interface Report {
  query: string;
  unit: Unit;
  results: (Finding & { path: string })[];
}

export const exportFormats = {
  csv: { title: "CSV", write: toCsv },
  json: { title: "JSON", write: toJson },
  md: { title: "Markdown", write: toMarkdown },
};

/** The byte-order mark tells Excel that it is UTF-8. Lines and columns count from 1. */
function toCsv({ results }: Report): string {
  const rows = results.map((result) => {
    const { path, matches, distance, region, snippet } = result;
    const { line, character } = matches[0].range.start;
    const texts = [region?.name ?? "", snippet].map(csvText);
    const amounts = units.map((unit) => distance?.[unit] ?? "");
    return [csvText(path), partLabel(result) ?? "", line + 1, character + 1, ...amounts, ...texts];
  });
  const heading = ["path", "part", "line", "column", ...units, "function", "snippet"];
  return `\ufeff${[heading, ...rows].map((row) => `${row.join()}\r\n`).join("")}`;
}

/** Each result is what the command line's `--json` prints. */
function toJson({ results }: Report): string {
  const plain = results.map(({ path, distance, matches, snippet, region, part, cell }) => {
    return { path, distance, matches, snippet, region, part, cell };
  });
  return `${JSON.stringify(plain, undefined, 2)}\n`;
}

function toMarkdown({ query, unit, results }: Report): string {
  const rows = results.map((result) => {
    const { path, matches, distance, region } = result;
    const place = [`${path}:${matches[0].range.start.line + 1}`, partLabel(result), region?.name];
    // Asterisks would not make bold what touches punctuation or lies inside a word.
    const text = piecesOf(result).map(({ text, term }) =>
      term === undefined ? markdownText(text) : `<b>${markdownText(text)}</b>`,
    );
    return `| ${markdownText(place.filter(Boolean).join(", "))} | ${distanceIn(unit, distance)} | ${text.join("")} |`;
  });
  return [
    `# ${markdownText(query)}`,
    "",
    "| Place | Distance | Text |",
    "| --- | --- | --- |",
    ...rows,
    "",
  ].join("\n");
}
