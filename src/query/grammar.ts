/**
 * Builds the tree of a query from its tokens, by recursive descent over this grammar:
 *
 *     query   = chain { "NOT" "ACROSS" operand | "NOT" operand }
 *     chain   = operand { [ [ "NOT" ] ( "NEAR" | "BEFORE" ) ] operand }
 *     operand = primary { "OR" primary }
 *     primary = alternative | "(" chain { "NOT" "ACROSS" operand } ")"
 *
 * The operators of one chain must all be the same, so there is no precedence to learn beyond `OR`.
 */
import { countCharacters } from "../text/characters";
import type { QuerySpan } from "./lexemes";
import type { QueryNode, Term } from "./query";
import {
  type AlternativeToken,
  type OperatorToken,
  QueryError,
  type Token,
  tokenize,
} from "./tokens";

/** The most that a query may hold. A map's list of terms may be longer than a query's. */
export const limits = { characters: 2000, terms: 8, mapTerms: 64, alternatives: 64, depth: 8 };

export interface QueryTree {
  root: QueryNode;
  excluded: QueryNode[];
  terms: Term[];
  /** For each term, where its alternatives are written. */
  places: QuerySpan[][];
}

/** What stands between two operands. Plain white space is a `NEAR` with no limit. */
interface Joint extends OperatorToken {
  isNegated: boolean;
}

/** Throws a `QueryError` for a malformed query. */
export function parseTree(text: string): QueryTree {
  return new Parser(text, tokensOf(text)).query(limits.terms);
}

/** The terms of a distance map: a query's, but more of them, and with no operator except `OR`. */
export function parseTerms(text: string): Term[] {
  const tokens = tokensOf(text);
  const operator = tokens.find(({ type }) => ["NEAR", "BEFORE", "NOT"].includes(type));
  if (operator) throw new QueryError("A map takes terms only, with no operator but OR", operator);
  const tooFew = new QueryError("Two terms are needed, such as: lock door", endOf(text), true);
  if (tokens.length === 0) throw tooFew;
  const { root, terms, places } = new Parser(text, tokens).query(limits.mapTerms);
  if (terms.length < 2) throw tooFew;
  if (root.kind !== "near" || root.operands.length < terms.length) {
    const group = tokens.find(({ type }) => type === "open") ?? places[0][0];
    throw new QueryError("A map takes terms only, so parentheses may hold only one", group);
  }
  return terms;
}

function tokensOf(text: string): Token[] {
  if (countCharacters(text) > limits.characters) {
    const excess = { from: limits.characters, to: text.length };
    throw new QueryError(`A query holds at most 2,000 characters`, excess);
  }
  return tokenize(text);
}

function endOf(text: string): QuerySpan {
  return { from: text.length, to: text.length };
}

class Parser {
  /** The alternatives of each term so far. */
  private readonly terms: AlternativeToken[][] = [];
  private readonly excluded: QueryNode[] = [];
  private position = 0;
  private depth = 0;

  constructor(
    private readonly text: string,
    private readonly tokens: Token[],
  ) {}

  query(mostTerms: number): QueryTree {
    const root = this.chainWithClauses();
    const surplusTerm = this.terms.at(mostTerms)?.[0];
    if (surplusTerm) throw new QueryError(`There can be at most ${mostTerms} terms`, surplusTerm);
    const surplus = this.terms.flat().at(limits.alternatives);
    if (surplus) {
      throw new QueryError(`There can be at most ${limits.alternatives} alternatives`, surplus);
    }
    const terms = this.terms.map((tokens): Term => ({
      source: tokens.map((token) => this.written(token)).join(" OR "),
      alternatives: tokens.map(({ alternative }) => alternative),
    }));
    return { root, excluded: this.excluded, terms, places: this.terms };
  }

  /** Reads up to the end of the group or of the query. */
  private chainWithClauses(): QueryNode {
    const node = this.chain();
    for (let not = this.peek(); not && not.type !== "close"; not = this.peek()) {
      if (!this.startsClause()) {
        const advice = "move this before the clause, or put the clause's terms in a group";
        throw new QueryError(`A NOT or NOT ACROSS clause takes one term: ${advice}`, not);
      }
      this.position++;
      const across = this.peek();
      if (across && this.written(across) === "ACROSS") {
        this.position++;
        this.addBarrier(node, { from: not.from, to: across.to });
      } else if (this.depth > 0) {
        throw new QueryError("NOT leaves out whole files, so it goes at the query's end", not);
      } else {
        this.excluded.push(this.operand(not));
      }
    }
    return node;
  }

  private addBarrier(node: QueryNode, clause: QuerySpan): void {
    if (node.kind !== "near") {
      const example = "begin BEFORE write NOT ACROSS commit";
      throw new QueryError(`NOT ACROSS needs a gap between terms, as in: ${example}`, clause);
    }
    node.barriers.push(this.operand(clause));
  }

  private chain(): QueryNode {
    const operands = [this.operand(this.tokens[this.position - 1])];
    let first: Joint | undefined;
    for (let joint = this.joint(); joint; joint = this.joint()) {
      operands.push(this.operand(joint));
      if (first) checkAgreement(first, joint);
      first ??= joint;
    }
    if (!first) return operands[0];
    const { type, limit } = first;
    const ordered = type === "BEFORE";
    if (!first.isNegated) return { kind: "near", operands, ordered, limit, barriers: [] };
    if (!limit) {
      const examples = `${type}/5 or ${type}/function`;
      throw new QueryError(`NOT ${type} needs a limit, such as ${examples}`, first);
    }
    return { kind: "notNear", wanted: operands[0], unwanted: operands[1], ordered, limit };
  }

  /** Undefined at the end of a chain. */
  private joint(): Joint | undefined {
    const token = this.peek();
    if (!token || token.type === "close" || this.startsClause()) return undefined;
    const isNegated = token.type === "NOT";
    const operator = this.peek(Number(isNegated));
    if (!joins(operator)) return { type: "NEAR", from: token.from, to: token.to, isNegated };
    this.position += isNegated ? 2 : 1;
    return { ...operator, from: token.from, isNegated };
  }

  private operand(after: QuerySpan | undefined): QueryNode {
    const operands = [this.primary(after)];
    for (let or = this.peek(); or?.type === "OR"; or = this.peek()) {
      this.position++;
      const previous = operands[operands.length - 1];
      const next = this.primary(or);
      // Two terms side by side are the last two that were read, and become one.
      if (previous.kind === "term" && next.kind === "term") {
        this.terms[previous.term].push(...this.terms.splice(next.term).flat());
      } else {
        operands.push(next);
      }
    }
    return operands.length === 1 ? operands[0] : { kind: "or", operands };
  }

  private primary(after: QuerySpan | undefined): QueryNode {
    const token = this.peek();
    this.position++;
    if (token?.type === "alternative") return { kind: "term", term: this.terms.push([token]) - 1 };
    if (token?.type !== "open") throw this.missingTerm(token, after);
    if (++this.depth > limits.depth) {
      throw new QueryError(`Groups can be at most ${limits.depth} deep`, token);
    }
    const group = this.chainWithClauses();
    this.depth--;
    // The lexemes pair their parentheses, so this is the group's own.
    this.position++;
    return group;
  }

  private missingTerm(found: Token | undefined, after: QuerySpan | undefined): QueryError {
    const problem = after
      ? `A term must follow ${this.written(after)}`
      : "A query must start with a term";
    const advice = found && found.type !== "close" ? "; quote an operator to find it" : "";
    return new QueryError(problem + advice, found ?? endOf(this.text), !found);
  }

  private startsClause(): boolean {
    return this.peek()?.type === "NOT" && !joins(this.peek(1));
  }

  private peek(ahead = 0): Token | undefined {
    return this.tokens.at(this.position + ahead);
  }

  private written({ from, to }: QuerySpan): string {
    return this.text.slice(from, to);
  }
}

function joins(token: Token | undefined): token is OperatorToken {
  return token?.type === "NEAR" || token?.type === "BEFORE";
}

function checkAgreement(first: Joint, later: Joint): void {
  const meaning = ({ isNegated, type, limit }: Joint): string =>
    JSON.stringify([isNegated, type, limit]);
  if (meaning(first) !== meaning(later)) {
    const problem = "Operators must be the same unless parentheses part them";
    throw new QueryError(`${problem}, and a plain space is a NEAR with no limit`, later);
  }
  if (first.isNegated) throw new QueryError(`NOT ${first.type} takes only two terms`, later);
}
