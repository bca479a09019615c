// The specification, written as plainly as possible: the twin of everything that finds results.
import type { Query } from "../../src/query/query";
import { NaiveText as NaiveRules, type Spot } from "./naive-text";

export type { Spot };

export class NaiveText extends NaiveRules {
  termMatches(query: Query) {
    return query.terms.map(({ alternatives }) =>
      alternatives.flatMap((one) => this.matches(one, query)),
    );
  }

  /** Every result's gap, in order. For a `NOT` query, every result's match. */
  search(query: Query): Spot[] {
    const terms = this.termMatches(query);
    if (query.negated) return this.lonely(terms, query);
    const gaps = new Map<string, Spot>();
    const choose = (chosen: Spot[]) => {
      if (chosen.length === terms.length) {
        const inOrder = chosen.toSorted((a, b) => a.from - b.from);
        const gap = { from: inOrder[0].to, to: inOrder[inOrder.length - 1].from };
        gaps.set(`${gap.from} ${gap.to}`, gap);
        return;
      }
      for (const spot of terms[chosen.length]) {
        const fits = (other: Spot) =>
          other.to <= spot.from || (!query.ordered && spot.to <= other.from);
        if (chosen.every(fits)) choose([...chosen, spot]);
      }
    };
    choose([]);
    const all = [...gaps.values()];
    const amount = ({ from, to }: Spot) => this.distance(from, to)[query.unit];
    return all
      .filter(
        (gap) =>
          !all.some((other) => other !== gap && gap.from <= other.from && other.to <= gap.to),
      )
      .filter((gap) => amount(gap) <= query.within)
      .sort((a, b) => amount(a) - amount(b) || a.to - a.from - (b.to - b.from) || a.from - b.from);
  }

  /** Results in the form that `essence` gives real ones. */
  results(query: Query) {
    const at = (offset: number, side?) => label(this.position(offset, side));
    return this.search(query).map(({ from, to }) =>
      query.negated
        ? at(from)
        : `${at(from, "end")}-${at(to)} ${Object.values(this.distance(from, to)).join()}`,
    );
  }

  private lonely([wanted, unwanted]: Spot[][], { ordered, unit, within }: Query) {
    const isNear = (a: Spot, b: Spot) =>
      a.to <= b.from && this.distance(a.to, b.from)[unit] <= within;
    return wanted
      .toSorted((a, b) => a.from - b.from || b.to - a.to)
      .filter((spot, index, all) => all[index - 1]?.from !== spot.from)
      .filter(
        (spot) =>
          !unwanted.some((other) => isNear(spot, other) || (!ordered && isNear(other, spot))),
      );
  }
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
