import { describe, expect, test } from "vitest";
import { ColorDistanceOracle } from "../../src/index";
import { seeded } from "../support/random";
import { checkPair } from "./naive";
import { pointsOf, shapes } from "./shapes";

describe.each(Object.keys(shapes))("ColorDistanceOracle on %s", (shape) => {
  describe.each(["auto", "merge", "product", "strassen"] as const)("by %s", (method) => {
    test.each([
      { epsilon: 0, tau: 1 },
      { epsilon: 0, tau: undefined },
      { epsilon: 0.1, tau: 1 },
      { epsilon: 0.5, tau: 20 },
      { epsilon: 1, tau: 1 },
    ])("keeps the bound for every pair, with %o", ({ epsilon, tau }) => {
      const points = shapes[shape](seeded(100 * epsilon + method.length));
      const oracle = new ColorDistanceOracle(points, { epsilon, tau, method });
      const lists = pointsOf(points);
      for (const [colorA, listA] of lists) {
        for (const [colorB, listB] of lists) {
          const pair = oracle.closest(colorA, colorB);
          const truth = checkPair(pair, listA, listB, epsilon);
          if (oracle.isExact(colorA, colorB)) checkPair(pair, listA, listB);
          else expect(epsilon * truth).toBeGreaterThan(0);
        }
      }
    });
  });
});
