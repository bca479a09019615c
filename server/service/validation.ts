/** Checks what clients send, so that a wrong value is named and not half obeyed. */
import { ErrorCodes, ResponseError } from "vscode-languageserver/node";
import type { Requests } from "../../src/protocol/messages";
import { units } from "../../src/model/results";
import { limits } from "../../src/query/parse";
import { countCharacters } from "../../src/text/characters";
import { nameOf } from "./uris";

interface Rule {
  expected: string;
  accepts: (value: unknown) => boolean;
  isRequired?: boolean;
}

const isString = (value: unknown): value is string => typeof value === "string";
const required = (rule: Rule): Rule => ({ ...rule, isRequired: true });

const text: Rule = { expected: "a string", accepts: isString };
const flag: Rule = { expected: "true or false", accepts: (value) => typeof value === "boolean" };
const count: Rule = {
  expected: "a whole number, 0 or more",
  accepts: (value) => Number.isInteger(value) && (value as number) >= 0,
};
const literal: Rule = {
  expected: "a text of 1 to 2,000 characters",
  accepts: (value) =>
    isString(value) && value !== "" && countCharacters(value) <= limits.characters,
};
const globs: Rule = {
  expected: "a list of globs",
  accepts: (value) => Array.isArray(value) && value.every((glob) => isString(glob) && glob !== ""),
};
const unit: Rule = {
  expected: units.join(" or "),
  accepts: (value) => units.some((known) => known === value),
};
const uri: Rule = {
  expected: "a URI",
  accepts: (value) => {
    try {
      return isString(value) && !nameOf(value).includes("\0");
    } catch {
      return false;
    }
  },
};

export const isEpsilon = (value: unknown): value is number =>
  typeof value === "number" && value >= 0 && value <= 1;
const epsilon: Rule = { expected: "a number from 0 to 1", accepts: isEpsilon };

const switches = { caseSensitive: flag, wholeWord: flag };
const scope = { uri, include: globs, exclude: globs };

const rules: Partial<Record<keyof Requests | "initialize", Record<string, Rule>>> = {
  initialize: { cacheDir: text, epsilon },
  "nearpair/search": {
    query: required(text),
    ...switches,
    ...scope,
    unit,
    limit: count,
    perFile: count,
    details: flag,
  },
  "nearpair/distance": {
    uri: required(uri),
    a: required(literal),
    b: required(literal),
    ...switches,
  },
  "nearpair/map": { terms: required(text), ...switches, ...scope, epsilon },
  "nearpair/suggestTerms": { uri: required(uri), count },
};

/** Returns the parameters without their nulls, which some clients send for "absent". */
export function checked(method: keyof typeof rules, params: unknown): unknown {
  const given = Object.entries(params ?? {}).filter(([, value]) => value !== null);
  const values: Record<string, unknown> = Object.fromEntries(given);
  for (const [key, { expected, accepts, isRequired }] of Object.entries(rules[method] ?? {})) {
    const value = values[key];
    // One glob may stand for a list of one, and an empty one for none.
    if (rules[method]?.[key] === globs && isString(value)) values[key] = value ? [value] : [];
    else if (value === undefined ? isRequired : !accepts(value)) {
      const found =
        value === undefined ? "it is missing" : `not ${JSON.stringify(value).slice(0, 80)}`;
      throw new ResponseError(ErrorCodes.InvalidParams, `"${key}" must be ${expected}; ${found}.`);
    }
  }
  return values;
}
