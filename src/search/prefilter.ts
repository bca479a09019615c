/**
 * A quick look at a file before it is searched. Most files of a workspace lack a term, and setting up
 * a search costs more than finding that out.
 */
import { outlineOf } from "../query/outline";
import type { Alternative, Query } from "../query/query";
import { literalsOf } from "../query/regex-bounds";
import { isLowSurrogate } from "../text/characters";
import { foldCase, searchForm } from "../text/fold";
import { Sketcher } from "../text/sketch";

const mostLeads = 12;
/** Of a longer text, only the start is looked for. */
export const longestLead = 64;

export class Prefilter {
  /** For each required term, folded texts of which every match holds one; undefined if there are none. */
  private readonly required: { term: number; leads?: string[] }[];

  /** `seen` says which terms are known to occur somewhere. Only a search can add to it. */
  constructor(
    private readonly query: Query,
    private readonly seen: boolean[],
  ) {
    const leadsOf = ({ kind, text }: Alternative): string[] => {
      const parts = kind === "phrase" ? text.split(/\s+/) : [text];
      const longest = parts.reduce((a, b) => (b.length > a.length ? b : a));
      const texts = kind === "regex" ? (literalsOf(text).at(0) ?? [""]) : [longest];
      return texts.map((one) => foldCase(searchForm(one, query))).map(shortened);
    };
    this.required = outlineOf(query).required.map((term) => {
      const leads = query.terms[term].alternatives.flatMap(leadsOf);
      return { term, leads: leads.length <= mostLeads && !leads.includes("") ? leads : undefined };
    });
  }

  /**
   * True only if the text has no result, and can tell nothing new about which terms occur. Unless it
   * `isOneChunk`, its chunks must overlap by `longestLead`.
   */
  readonly rulesOut = (chunks: Iterable<Buffer>, isOneChunk: boolean): boolean => {
    const { raw, ignoreAccents } = this.query;
    const unseen = this.required.filter(({ term }) => !this.seen[term]);
    let unmet = this.required;
    for (const chunk of chunks) {
      // Invisible characters could stretch a match past any overlap.
      const holds = Sketcher.ofThread?.searcherOf(chunk, isOneChunk && !raw && !ignoreAccents);
      if (!holds) return false;
      const lacks = ({ leads }: { leads?: string[] }): boolean => leads?.some(holds) === false;
      if (!unseen.every(lacks)) return false;
      if (unseen.length > 0) continue;
      // One missing term is enough, but in a longer text any of them may still come.
      if (isOneChunk) return unmet.some(lacks);
      unmet = unmet.filter(lacks);
      if (unmet.length === 0) return false;
    }
    return true;
  };
}

function shortened(lead: string): string {
  return lead.slice(0, longestLead - Number(isLowSurrogate(lead.charCodeAt(longestLead))));
}
