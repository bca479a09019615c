/** Which rule each parameter of each request must meet. */
import { ErrorCodes, ResponseError } from "vscode-languageserver/node";
import { checked, ParameterError, required, type Rule, rules } from "../service/validation";
import type { Handlers } from "./requests";
import { nameOf } from "./uris";

const { anchors, count, epsilon, flag, globs, lines, literal, position, reach, text, unit } = rules;

const uri: Rule = {
  expected: "a URI",
  accepts: (value) => {
    try {
      return typeof value === "string" && !nameOf(value).includes("\0");
    } catch {
      return false;
    }
  },
};

const document: Rule = {
  expected: "{uri}",
  accepts: (value) => uri.accepts((value as { uri?: unknown }).uri),
};

const token: Rule = {
  expected: "a string or a number",
  accepts: (value) => typeof value === "string" || typeof value === "number",
};

const switches = {
  caseSensitive: flag,
  wholeWord: flag,
  ignoreAccents: flag,
  raw: flag,
  documents: flag,
};
const scope = {
  uri,
  include: globs,
  exclude: globs,
  filesToInclude: globs,
  filesToExclude: globs,
  workDoneToken: token,
};

const fields: Partial<Record<keyof Handlers | "initialize", Record<string, Rule>>> = {
  initialize: { cacheDir: text, epsilon },
  "nearpair/search": {
    query: required(text),
    ...switches,
    ...scope,
    unit,
    limit: count,
    perFile: count,
    context: count,
    details: flag,
    partialResultToken: token,
  },
  "nearpair/distance": {
    uri: required(uri),
    a: required(literal),
    b: required(literal),
    ...switches,
  },
  "nearpair/nearest": {
    uri: required(uri),
    position: required(position),
    term: required(literal),
    syntax: flag,
    ...switches,
  },
  "nearpair/setAnchors": { terms: required(anchors) },
  "textDocument/hover": { textDocument: required(document), position: required(position) },
  "nearpair/map": { terms: required(text), ...switches, ...scope, epsilon, within: reach },
  "nearpair/documentText": { uri: required(uri), cell: count, lines },
  "nearpair/suggestTerms": { uri: required(uri), count },
};

export function checkedParams(method: keyof typeof fields, params: unknown): unknown {
  try {
    return checked(params, fields[method] ?? {});
  } catch (error) {
    if (error instanceof ParameterError)
      throw new ResponseError(ErrorCodes.InvalidParams, error.message);
    throw error;
  }
}
