/** How counts, distances and places are put into words, the same in every view. */
import type { Distance, Finding, Unit } from "../../src/model/results";
import { type QueryOptions, type SwitchName, switchNames } from "../state/search";

export function formatNumber(value: number): string {
  return value.toLocaleString("en-US");
}

/** "1 line", "1,200 lines". */
export function count(amount: number, plural: string): string {
  return `${formatNumber(amount)} ${amount === 1 ? plural.slice(0, -1) : plural}`;
}

/** "5 words", or nothing for the result of a `NOT` query. */
export function distanceIn(unit: Unit, distance: Distance | null): string {
  return distance ? count(distance[unit], unit) : "";
}

const shortUnits: Record<Unit, string> = { characters: "ch", words: "wd", lines: "ln" };

/** "5 ch", for the side bar, where the distance must leave room for the text. */
export function shortDistanceIn(unit: Unit, distance: Distance | null): string {
  return distance ? `${formatNumber(distance[unit])} ${shortUnits[unit]}` : "";
}

/** "≈ 340 characters (9 lines)". */
export function distanceInFull(distance: Distance, exact: boolean): string {
  const lines = distance.lines === 0 ? "same line" : count(distance.lines, "lines");
  return `${exact ? "" : "≈ "}${count(distance.characters, "characters")} (${lines})`;
}

/** "page 3", "chapter 2" or "cell 5", counted from 1, for a result in a text that has parts. */
export function partLabel({ part, cell }: Pick<Finding, "part" | "cell">): string | undefined {
  if (part) return `${part.kind} ${part.index + 1}`;
  return cell === undefined ? undefined : `cell ${cell + 1}`;
}

/** "line 12", or "cell 3, line 12". A document's lines mean nothing to its reader: "page 3". */
export function lineLabel(finding: Finding): string {
  const line = `line ${finding.matches[0].range.start.line + 1}`;
  const part = partLabel(finding);
  if (part === undefined) return line;
  return finding.cell === undefined ? part : `${part}, ${line}`;
}

/** Each switch's name on its button, and the letter that presses the button together with Alt. */
export const switchLooks: Record<SwitchName, { title: string; key: string }> = {
  caseSensitive: { title: "Match Case", key: "C" },
  wholeWord: { title: "Match Whole Word", key: "W" },
  ignoreAccents: { title: "Ignore Accents", key: "A" },
  raw: { title: "Match Raw Text", key: "R" },
  documents: { title: "Search Documents and Archives", key: "D" },
};

const switchWords: Record<SwitchName, string> = {
  caseSensitive: "match case",
  wholeWord: "whole word",
  ignoreAccents: "ignore accents",
  raw: "raw",
  documents: "documents",
};

/** The options that differ from the defaults: "match case · by lines". */
export function optionsLabel(options: QueryOptions): string {
  const switches = switchNames.filter((name) => options[name]).map((name) => switchWords[name]);
  return dotted(...switches, options.unit !== "characters" && `by ${options.unit}`);
}

/** "Alt+C", or as macOS writes it. */
export function keyLabel(key: string, isMac: boolean): string {
  return (isMac ? "⌥⌘" : "Alt+") + key;
}

/** Joins the parts that are there with a middle dot. */
export function dotted(...parts: (string | false | undefined)[]): string {
  const present = parts.filter((part): part is string => Boolean(part));
  // A full stop parts two sentences well enough.
  return present.reduce(
    (text, part) => (text && text + (text.endsWith(".") ? " " : " · ")) + part,
    "",
  );
}
