/**
 * A quick look at a small file before it is searched. Most files of a workspace are plain ASCII and
 * lack a term, and setting up a search costs more than finding that out.
 */
import { outlineOf } from "../query/outline";
import type { Alternative, Query } from "../query/query";
import { literalsOf } from "../query/regex-bounds";
import { foldCase, searchForm } from "../text/fold";
import { Sketcher } from "../text/sketch";

const mostLeads = 12;

export class Prefilter {
  /** For each required term, folded texts of which every match holds one; undefined if there are none. */
  private readonly required: { term: number; leads?: string[] }[];

  /** `seen` says which terms are known to occur somewhere. Only a search can add to it. */
  constructor(
    query: Query,
    private readonly seen: boolean[],
  ) {
    const leadsOf = ({ kind, text }: Alternative): string[] => {
      const parts = kind === "phrase" ? text.split(/\s+/) : [text];
      const longest = parts.reduce((a, b) => (b.length > a.length ? b : a));
      const texts = kind === "regex" ? (literalsOf(text).at(0) ?? [""]) : [longest];
      return texts.map((one) => foldCase(searchForm(one, query)));
    };
    this.required = outlineOf(query).required.map((term) => {
      const leads = query.terms[term].alternatives.flatMap(leadsOf);
      return { term, leads: leads.length <= mostLeads && !leads.includes("") ? leads : undefined };
    });
  }

  /** True only if the text has no result, and can tell nothing new about which terms occur. */
  readonly rulesOut = (whole: Buffer): boolean => {
    const holds = Sketcher.ofThread?.searcherOfPlain(whole);
    if (!holds) return false;
    const mayHold = ({ leads }: { leads?: string[] }): boolean => leads?.some(holds) ?? true;
    const unseen = this.required.filter(({ term }) => !this.seen[term]);
    return unseen.length > 0 ? !unseen.some(mayHold) : !this.required.every(mayHold);
  };
}
