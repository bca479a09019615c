// The specification, written as plainly as possible: the twin of everything that finds results.
import type { Limit, Query, QueryNode } from "../../src/query/query";
import { proseAround } from "../../src/regions/prose";
import { PagedText } from "../../src/text/paged-text";
import { NaiveText as NaiveRules, type Spot } from "./naive-text";

export type { Spot };

export class NaiveText extends NaiveRules {
  termMatches(query: Query) {
    return query.terms.map(({ alternatives }) =>
      alternatives.flatMap((one) => this.matches(one, query)),
    );
  }

  /** Results in the form that `essence` gives real ones. */
  results(query: Query) {
    const at = (offset: number, side?) => label(this.position(offset, side));
    const terms = this.termMatches(query);
    if (query.excluded.some((node) => this.matchesOf(node, terms).length > 0)) return [];
    const found = this.matchesOf(query.root, terms);
    if (query.root.kind !== "near") return longestAtEachStart(found).map(({ from }) => at(from));
    const amount = ({ gap }: Found) => this.distance(gap.from, gap.to)[query.unit];
    const length = ({ gap }: Found) => gap.to - gap.from;
    return found
      .sort((a, b) => amount(a) - amount(b) || length(a) - length(b) || a.gap.from - b.gap.from)
      .map(
        ({ gap: { from, to } }) =>
          `${at(from, "end")}-${at(to)} ${Object.values(this.distance(from, to)).join()}`,
      );
  }

  private matchesOf(node: QueryNode, terms: Spot[][]): Found[] {
    const of = (inner: QueryNode) => this.matchesOf(inner, terms);
    switch (node.kind) {
      case "term":
        return terms[node.term];
      case "or":
        return node.operands.flatMap(of);
      case "near": {
        const [operands, barriers] = [node.operands.map(of), node.barriers.flatMap(of)];
        return this.regions(node.limit, operands.flat())
          .flatMap((isInside) =>
            windows(
              operands.map((all) => all.filter(isInside)),
              node.ordered,
            ),
          )
          .filter(
            ({ gap }) => this.allows(node.limit, gap) && !barriers.some((one) => holds(gap, one)),
          );
      }
      case "notNear": {
        const [wanted, unwanted] = [longestAtEachStart(of(node.wanted)), of(node.unwanted)];
        const isNear = (a: Spot, b: Spot) =>
          a.to <= b.from && this.allows(node.limit, { from: a.to, to: b.from });
        const isAlone = (spot: Spot, others: Spot[]) =>
          !others.some((other) => isNear(spot, other) || (!node.ordered && isNear(other, spot)));
        return this.regions(node.limit, wanted)
          .flatMap((isInside) =>
            wanted.filter((spot) => isInside(spot) && isAlone(spot, unwanted.filter(isInside))),
          )
          .filter((spot) => !unwanted.some((other) => holds(other, spot) && !holds(spot, other)));
      }
    }
  }

  private allows(limit: Limit | undefined, { from, to }: Spot) {
    return limit?.kind !== "distance" || this.distance(from, to)[limit.unit] <= limit.amount;
  }

  /** For each region in which one of `spots` starts, a test of whether a match does. */
  private regions(limit: Limit | undefined, spots: Spot[]): ((spot: Spot) => boolean)[] {
    if (!limit || limit.kind === "distance") return [() => true];
    const { kind } = limit;
    const text = PagedText.of(this.characters.join(""));
    const braced = bracedRegions(this.characters);
    const startOf = ({ from }: Spot) => {
      if (kind === "function")
        return braced.findLast((one) => one.from <= from && from < one.to)?.from;
      const offset = this.characters.slice(0, from).join("").length;
      return proseAround(text, kind, offset, { from: 0, to: text.length }).from ?? 0;
    };
    const starts = new Set(spots.map(startOf).filter((start) => start !== undefined));
    return [...starts].map((start) => (spot) => startOf(spot) === start);
  }
}

/** A match of any node. That of a `near` node has a gap. */
interface Found extends Spot {
  gap?: Spot;
}

const holds = (outer: Spot, inner: Spot) => outer.from <= inner.from && inner.to <= outer.to;

function longestAtEachStart(spots: Found[]) {
  return spots
    .toSorted((a, b) => a.from - b.from || b.to - a.to)
    .filter((spot, index, all) => all[index - 1]?.from !== spot.from);
}

/** Tries every choice, and keeps for each minimal gap the shortest. */
function windows(operands: Found[][], ordered: boolean): Found[] {
  const byGap = new Map<string, Found>();
  const choose = (chosen: Found[]) => {
    if (chosen.length === operands.length) {
      const inOrder = chosen.toSorted((a, b) => a.from - b.from);
      const [first, last] = [inOrder[0], inOrder.at(-1)];
      const gap = { from: first.to, to: last.from };
      const known = byGap.get(`${gap.from} ${gap.to}`);
      if (known && (known.to - known.from - (last.to - first.from) || known.from - first.from) <= 0)
        return;
      byGap.set(`${gap.from} ${gap.to}`, { from: first.from, to: last.to, gap });
      return;
    }
    for (const spot of operands[chosen.length]) {
      const fits = (other: Spot) => other.to <= spot.from || (!ordered && spot.to <= other.from);
      if (chosen.every(fits)) choose([...chosen, spot]);
    }
  };
  choose([]);
  const all = [...byGap.values()];
  return all.filter((one) => !all.some((other) => other !== one && holds(one.gap, other.gap)));
}

/** Each pair of braces as a function, an outer one first. */
export function bracedRegions(characters: string[]) {
  const [regions, open] = [[], []];
  for (const [at, character] of characters.entries()) {
    if (character === "{")
      open.push(regions[regions.push({ kind: "function", from: at, to: characters.length }) - 1]);
    else if (character === "}" && open.length > 0) open.pop().to = at + 1;
  }
  return regions;
}

const label = ({ line, character }) => `${line}:${character}`;

/** `gap characters,words,lines`; or for a `NOT` result, where it starts. */
export function essence({ distance, matches }) {
  if (!distance) return label(matches[0].range.start);
  const gap = `${label(matches[0].range.end)}-${label(matches.at(-1).range.start)}`;
  return `${gap} ${distance.characters},${distance.words},${distance.lines}`;
}

/** The offset of an LSP position in a plain string. */
function offsetAt(text: string, { line, character }) {
  const lines = text.split(/(?<=\n|\r(?!\n))/);
  const start = lines.slice(0, line).join("").length;
  return start + Math.min(character, (lines[line] ?? "").replace(/[\r\n]+$/, "").length);
}

export function selected(text: string, range) {
  return text.slice(offsetAt(text, range.start), offsetAt(text, range.end));
}
