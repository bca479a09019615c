import { expect, test } from "vitest";
import { operatorsFor } from "../../../client/format/operators";
import { parseQuery } from "../../../src/query/parse";

const offered = (text: string) => operatorsFor(text).map(({ operator }) => operator);

test("offers operators after a term, and completes one that is half typed", () => {
  expect(offered("lock ")).toContain("NEAR/function");
  expect(offered("lock door ")).toEqual(["OR", "NOT ACROSS", "NOT"]);
  expect(operatorsFor("lock NOT B")).toMatchObject([{ completed: "lock NOT BEFORE/function " }]);
});

test.each(["", "lock", "lock door", "lock NEAR/5 ", '"lock '])("offers none after %j", (text) => {
  expect(offered(text)).toEqual([]);
});

test("every offer leads to a query that parses", () => {
  const offers = ["a ", "a b ", "a NE", "a B", "a NOT NE", "a NOT B"].flatMap(operatorsFor);
  expect(new Set(offers.map(({ operator }) => operator)).size).toBe(17);
  for (const { completed } of offers)
    expect(() => parseQuery(`${completed}z`), completed).not.toThrow();
});
