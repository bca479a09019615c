import { expect, test } from "vitest";
import { quoteTerm } from "../../../src/query/quote";
import { parseQuery, parseTerms } from "../../../src/query/parse";
import { QueryError } from "../../../src/query/tokens";
import { seeded } from "../../support/random";

function errorOf(parse: () => unknown) {
  try {
    parse();
  } catch (error) {
    if (error instanceof QueryError) return { message: error.message, ...error.data };
    throw error;
  }
  return undefined;
}

test.each([
  ["lock", "literal", "lock"],
  ["f(", "literal", "f("],
  ["a*b", "literal", "a*b"],
  ["(*", "literal", "(*"],
  ['say"hi', "literal", 'say"hi'],
  ["/usr/bin", "literal", "/usr/bin"],
  ["//", "literal", "//"],
  ["near", "literal", "near"],
  ["NEARBY", "literal", "NEARBY"],
  ['"OR"', "literal", "OR"],
  ['"a*"', "literal", "a*"],
  ["connect*", "prefix", "connect"],
  ["北*", "prefix", "北"],
  [String.raw`"a \"b\" \\ \n"`, "phrase", String.raw`a "b" \ \n`],
  ["“a b”", "phrase", "a b"],
  ["/a b/", "regex", "a b"],
  [String.raw`/[/]\/x/`, "regex", String.raw`[/]\/x`],
])("%s is a %s", (source, kind, text) => {
  expect(parseQuery(`${source} z`).terms[0]).toEqual({ source, alternatives: [{ kind, text }] });
});

test("a limit's unit beats the option, which beats characters", () => {
  expect(parseQuery("a NEAR/3l b", { unit: "words" })).toMatchObject({
    unit: "lines",
    root: { limit: { amount: 3 } },
  });
  expect(parseQuery("a NEAR/3 b NEAR/3w c")).toMatchObject({
    unit: "words",
    root: { limit: { amount: 3 } },
  });
  expect(parseQuery("a NEAR b c", { unit: "words" })).toMatchObject({
    unit: "words",
    root: { limit: undefined },
  });
  expect(parseQuery("a b").unit).toBe("characters");
});

test.each([
  ["", "must start with a term", 0, true],
  ['a "open phrase', "quote is not closed", 2, true],
  ['a ""', "quotes are empty", 2, true],
  ['"a"b c', "A space must follow", 3, false],
  ["a NEAR/", "A limit looks like", 2, true],
  ["a NEAR/x b", "A limit looks like", 2, false],
  ["a NEAR/-1 b", "A limit looks like", 2, false],
  ["a NEAR", "A term must follow NEAR", 6, true],
  ["a b OR", "A term must follow OR", 6, true],
  ["a NEAR BEFORE b", "quote an operator", 7, false],
  ["OR a b", "must start with a term", 0, false],
  ["a NOT b NEAR/2 c", "clause takes one term", 8, false],
  ["a b NOT ACROSS", "A term must follow NOT ACROSS", 14, true],
  ["a NOT ACROSS b", "needs a gap", 2, false],
  ["(a NEAR b NOT c) d", "goes at the query's end", 10, false],
  ["a NEAR/sent", "A limit looks like", 2, true],
  [`${"(".repeat(9)}a NEAR b${")".repeat(9)}`, "at most 8 deep", 8, false],
  ["a NOT NEAR b", "needs a limit", 2, false],
  ["a NOT NEAR/1 b NOT NEAR/1 c", "only two terms", 15, false],
  ["a NEAR/2 b BEFORE c", "must be the same", 11, false],
  ["a NEAR/2 b NEAR/3 c", "must be the same", 11, false],
  ["a NEAR/2 b c", "must be the same", 11, false],
  ["/(/ b", "unterminated group", 0, false],
  ["b /[a/", "unterminated character class", 2, false],
  ["a b c d e f g h i", "at most 8 terms", 16, false],
  [`${"a OR ".repeat(64)}a b`, "at most 64 alternatives", 320, false],
  [`a ${"b".repeat(1999)}`, "at most 2,000 characters", 2000, false],
])("%j is refused: %s", (query, problem, offset, incomplete) => {
  const error = errorOf(() => parseQuery(query));
  expect(error).toMatchObject({ offset, incomplete });
  expect(error?.message).toContain(problem);
  expect(error?.message).toContain(`column ${offset + 1}`);
});

test("a map takes up to 64 terms and no operator but OR", () => {
  expect(parseTerms("x ".repeat(64))).toHaveLength(64);
  expect(parseTerms("a OR b c")).toHaveLength(2);
  expect(errorOf(() => parseTerms("x ".repeat(65)))?.message).toContain("at most 64 terms");
  expect(errorOf(() => parseTerms("a NEAR b"))?.message).toContain("terms only");
});

const fragments = [
  ...'ab "“”\\/*[]()é😀\n\ud800',
  " ",
  " ",
  "OR",
  "NOT",
  "NEAR",
  "BEFORE",
  "/5",
  "l",
];
const junk = (random) =>
  Array.from({ length: 1 + random.below(12) }, () => random.pick(fragments)).join("");

test("any text is a query or gets an error that points into it", () => {
  const random = seeded(4);
  const outcomes = new Set();
  for (let round = 0; round < 30_000; round++) {
    const text = junk(random);
    const error = errorOf(() => parseQuery(text));
    outcomes.add(error?.incomplete);
    if (error) expect(error.offset + error.length).toBeLessThanOrEqual(text.length);
  }
  expect(outcomes).toEqual(new Set([undefined, true, false]));
});

test("a quoted term means its own text", () => {
  const random = seeded(5);
  for (let round = 0; round < 5000; round++) {
    const text = junk(random).toWellFormed();
    const kind = /\s/.test(text) ? "phrase" : "literal";
    const { terms } = parseQuery(`${quoteTerm(text)} ${quoteTerm(text)}`);
    expect(terms.map(({ alternatives }) => alternatives)).toEqual([
      [{ kind, text }],
      [{ kind, text }],
    ]);
  }
});
