/**
 * A term's nearest matches on the two sides of a word, and how every hover puts them into words.
 */
import type { Distance, Match } from "./results";

export interface Neighbor {
  /** What lies between the word and the match. */
  distance: Distance;
  match: Match;
}

export const sides = ["before", "after"] as const;
export type Side = (typeof sides)[number];

export type NearestAnswer = Record<Side, Neighbor | null>;

/**
 * Says where a match is in the unit that a reader can follow: "4 lines below", "3 words before".
 */
export function sideInWords({ distance: { lines, words } }: Neighbor, side: Side): string {
  const counted = (amount: number, unit: string): string =>
    `${amount.toLocaleString("en-US")} ${unit}${amount === 1 ? "" : "s"}`;
  if (lines > 0) return `${counted(lines, "line")} ${side === "before" ? "above" : "below"}`;
  return `${words > 0 ? counted(words, "word") : "just"} ${side}`;
}
