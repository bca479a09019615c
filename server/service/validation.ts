/**
 * The rules for the values that reach the service from outside, so that a wrong one is named and
 * not half obeyed, in the same words by every front.
 */
import { UserError } from "../../src/base/errors";
import { units } from "../../src/model/results";
import { limits } from "../../src/query/parse";
import { countCharacters } from "../../src/text/characters";

export class ParameterError extends UserError {}

export interface Rule {
  /** Completes "It must be". */
  expected: string;
  accepts: (value: unknown) => boolean;
  isRequired?: boolean;
}

const isString = (value: unknown): value is string => typeof value === "string";
const isCount = (value: unknown): boolean => Number.isInteger(value) && (value as number) >= 0;
const isUnit = (value: unknown): boolean => units.some((known) => known === value);
const isLiteral = (value: unknown): boolean =>
  isString(value) && value !== "" && countCharacters(value) <= limits.characters;
const fieldOf = (value: unknown, key: string): unknown =>
  (Object(value) as Record<string, unknown>)[key];

export const rules = {
  text: { expected: "a string", accepts: isString },
  flag: { expected: "true or false", accepts: (value) => typeof value === "boolean" },
  count: { expected: "a whole number, 0 or more", accepts: isCount },
  literal: { expected: "a text of 1 to 2,000 characters", accepts: isLiteral },
  anchors: {
    expected: `a list of up to ${limits.mapTerms} texts, each of 1 to 2,000 characters`,
    accepts: (value) =>
      Array.isArray(value) && value.length <= limits.mapTerms && value.every(isLiteral),
  },
  position: {
    expected: "{line, character}, two whole numbers from 0",
    accepts: (value) => isCount(fieldOf(value, "line")) && isCount(fieldOf(value, "character")),
  },
  lines: {
    expected: "{from, to}, two whole numbers from 0",
    accepts: (value) => isCount(fieldOf(value, "from")) && isCount(fieldOf(value, "to")),
  },
  reach: {
    expected: `{amount, unit}, a whole number and ${units.join(" or ")}`,
    accepts: (value) => isCount(fieldOf(value, "amount")) && isUnit(fieldOf(value, "unit")),
  },
  globs: {
    expected: "a list of globs",
    accepts: (value) =>
      Array.isArray(value) && value.every((glob) => isString(glob) && glob !== ""),
  },
  unit: {
    expected: units.join(" or "),
    accepts: isUnit,
  },
  epsilon: {
    expected: "a number from 0 to 1",
    accepts: (value) => typeof value === "number" && value >= 0 && value <= 1,
  },
} satisfies Record<string, Rule>;

export const required = (rule: Rule): Rule => ({ ...rule, isRequired: true });

/** Returns the parameters that `fields` names, without the nulls that some clients send for "absent". */
export function checked(params: unknown, fields: Record<string, Rule>): unknown {
  const given = Object.entries(params ?? {}).filter(
    ([key, value]) => Object.hasOwn(fields, key) && value !== null,
  );
  const values: Record<string, unknown> = Object.fromEntries(given);
  for (const [key, rule] of Object.entries(fields)) {
    const value = values[key];
    // One glob may stand for a list of one, and an empty one for none.
    if (rule === rules.globs && isString(value)) values[key] = value ? [value] : [];
    else if (value === undefined ? rule.isRequired : !rule.accepts(value)) {
      const found =
        value === undefined ? "it is missing" : `not ${JSON.stringify(value).slice(0, 80)}`;
      throw new ParameterError(`"${key}" must be ${rule.expected}; ${found}.`);
    }
  }
  return values;
}
