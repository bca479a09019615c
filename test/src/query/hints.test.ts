import { expect, test } from "vitest";
import { hintsFor } from "../../../src/query/hints";
import { parseQuery } from "../../../src/query/parse";

test.each([
  ["tenant AND rent", "tenant rent"],
  ["tenant AND NOT rent", "tenant NOT rent"],
  ["tenant w/5 rent", "tenant NEAR/5 rent"],
  ["tenant W/5 rent AND late", "(tenant NEAR/5 rent) late"],
  ["tenant near/5 rent", "tenant NEAR/5 rent"],
  ["tenant pre/5 rent", "tenant BEFORE/5 rent"],
  ["tenant /5 rent", "tenant NEAR/5 rent"],
  ["tenant /s rent", "tenant NEAR/sentence rent"],
  ["tenant /p rent", "tenant NEAR/paragraph rent"],
  ["tenant NEAR 5 rent", "tenant NEAR/5 rent"],
  ["NEAR(tenant rent, 5)", "tenant NEAR/5 rent"],
  ["/ten+ant/i rent", "/ten+ant/ rent"],
])("%s always gets the rewrite %s", (query, rewrite) => {
  expect(hintsFor(query)).toEqual([
    { message: expect.stringContaining("as text"), query: rewrite },
  ]);
  expect(hintsFor(rewrite)).toEqual([]);
});

test.each([
  ["cat or dog", 1, "cat OR dog"],
  ["cat|dog bird", 0, "cat OR dog bird"],
  ["cat dog -bird", 2, "cat dog NOT bird"],
  ["*ock door", 0, "ock door"],
  ["col*r red", 0, String.raw`/col\w*r/ red`],
  ["'red fox' hen", 0, '"red fox" hen'],
  ["«red fox» hen", 0, '"red fox" hen'],
])("%s gets one only when term %i occurs nowhere", (query, missing, rewrite) => {
  expect(hintsFor(query)).toEqual([]);
  expect(hintsFor(query, [missing])).toMatchObject([{ query: rewrite }]);
});

test.each(['"AND" gate', "a->b f(", "/usr/bin ls", '"w/5" x', "/a|b/ c"])(
  "%s means what it says",
  (query) => {
    expect(hintsFor(query, [0])).toEqual([]);
  },
);

test.each([
  ["(tenant or lessee) w/5 pay", "(tenant OR lessee) NEAR/5 pay"],
  ["(cat w/2 dog) w/9 foo", "(cat NEAR/2 dog) NEAR/9 foo"],
])("another engine's operator makes a group of %s", (query, rewrite) => {
  expect(hintsFor(query, [0, 2, 3])).toMatchObject([{ query: rewrite }]);
});

test("an error carries the rewrite too", () => {
  expect(() => parseQuery("(a b) NEAR/sentence c")).toThrow("Try: (a NEAR b) NEAR/sentence c");
  expect(() => parseQuery('"cat dog"~5')).toThrow("Try: cat NEAR/5 dog");
  expect(() => parseQuery("a NEAR/2 b BEFORE/5 c")).toThrow("Try: (a NEAR/2 b) BEFORE/5 c");
});
