// Seeded texts, each hard for a different part of the snippet index.
import type { Random } from "../../support/random";
import { listOf } from "./naive";

const letters = (random: Random, alphabet: string, length: number) =>
  listOf(length, () => random.pick(alphabet)).join("");

function fibonacci(length: number) {
  let [shorter, longer] = ["a", "ab"];
  while (longer.length < length) [shorter, longer] = [longer, longer + shorter];
  return longer.slice(0, length);
}

export const texts: Record<string, (random: Random) => string> = {
  "two letters": (random) => letters(random, "ab", 1500),
  "skewed letters": (random) => letters(random, "aaaaaaaabbbbccd\0é語", 3000),
  words: (random) => {
    const words = listOf(60, () => letters(random, "etaoins", 1 + random.below(5)));
    return listOf(900, () => words[random.below(1 + random.below(60))]).join(" ");
  },
  "far-apart families": (random) =>
    listOf(24, (i) => letters(random, ["abcd", "-", "wxyz", "-"][i % 4], 90)).join(""),
  "aaaa…": () => "a".repeat(700),
  "aaaa… between two ends": () => `b${"a".repeat(700)}c`,
  "a Fibonacci word": () => fibonacci(1200),
};
