/**
 * Puts parentheses into a query that mixes operators, which other engines allow and we do not.
 *
 * Limits bind tighter than a plain space, and otherwise the left comes first, as in dtSearch. So
 * `a NEAR/2 b BEFORE/5 c d` becomes `((a NEAR/2 b) BEFORE/5 c) d`. It is a guess, and so is only
 * ever offered as a rewrite.
 */
import { lex, type Lexeme, unmatchedParentheses } from "./lexemes";

/** An operand, and the operator before it: "" for none or a plain space. */
interface Link {
  joint: string;
  operand: string;
}

/** Only the outermost chain is changed. */
export function regroup(query: string): string {
  const { links, clauses } = outermostChain(query);
  const runs: Link[][] = [];
  for (const link of links) {
    if (link.joint === "" || link.joint === "NEAR") runs.push([link]);
    else runs.at(-1)?.push(link);
  }
  const parts = runs.map((run) => {
    const chain = nestLeftwards(run);
    return `${run[0].joint} ${run.length > 1 && runs.length > 1 ? grouped(chain) : chain}`.trim();
  });
  return [...parts, clauses].join(" ").trim();
}

function outermostChain(query: string): { links: Link[]; clauses: string } {
  const items = outermostItems(query);
  const joins = (index: number): boolean => /^(?:NEAR|BEFORE)(?:\/|$)/.test(items[index] ?? "");
  const links: Link[] = [];
  let joint: string[] = [];
  for (const [index, item] of items.entries()) {
    const last = links.at(-1);
    if (item === "NOT" && !joins(index + 1))
      return { links, clauses: items.slice(index).join(" ") };
    if (item === "NOT" || joins(index)) {
      joint.push(item);
    } else if (last && (item === "OR" || items[index - 1] === "OR")) {
      last.operand += ` ${item}`;
    } else {
      links.push({ joint: joint.join(" "), operand: item });
      joint = [];
    }
  }
  return { links, clauses: joint.join(" ") };
}

/** The words of the query, with each group as one. */
function outermostItems(query: string): string[] {
  const items: string[] = [];
  const open: Lexeme[] = [];
  for (const lexeme of lex(query)) {
    if (lexeme.kind === "open") open.push(lexeme);
    const start = (lexeme.kind === "close" && open.pop()) || lexeme;
    if (open.length === 0) items.push(query.slice(start.from, lexeme.to));
  }
  return items;
}

function nestLeftwards([first, ...rest]: Link[]): string {
  let chain = first.operand;
  for (const [index, { joint, operand }] of rest.entries()) {
    const continues = index === 0 || (joint === rest[index - 1].joint && !joint.startsWith("NOT"));
    chain = `${continues ? chain : grouped(chain)} ${joint} ${operand}`;
  }
  return chain;
}

/** After a term such as `lock(`, a closing parenthesis must stand apart to be the group's. */
function grouped(chain: string): string {
  const { opens, innerOpens } = unmatchedParentheses(chain.slice(chain.lastIndexOf(" ") + 1));
  return opens + innerOpens > 0 ? `( ${chain} )` : `(${chain})`;
}
