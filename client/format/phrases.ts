/** How counts, distances and places are put into words, the same in every view. */
import type { Distance, Finding, Unit } from "../../src/model/results";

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

/** "≈ 340 characters (9 lines)". */
export function distanceInFull(distance: Distance, exact: boolean): string {
  const lines = distance.lines === 0 ? "same line" : count(distance.lines, "lines");
  return `${exact ? "" : "≈ "}${count(distance.characters, "characters")} (${lines})`;
}

/** "line 12", or "cell 3, line 12", counted from 1. */
export function lineLabel({ matches, cell }: Finding): string {
  const line = `line ${matches[0].range.start.line + 1}`;
  return cell === undefined ? line : `cell ${cell + 1}, ${line}`;
}

/** Joins the parts that are there with a middle dot. */
export function dotted(...parts: (string | false | undefined)[]): string {
  return parts.filter(Boolean).join(" · ");
}
