// Random trees, ignore files and globs, over so few names that rules often apply.
import type { Random } from "../../support/random";

const directories = ["a", "b", "src", "(x)", ".h", "a.d"];
const files = [
  "f.c",
  "g.log",
  "F.C",
  "x y",
  ".env",
  "h.c.log",
  "[i]",
  "#j",
  "!k",
  "ab",
  "+(a|b)",
  "a.b.c.d",
];
const wildcards = [
  ...["*", "**", "*.c", "*.log", "*.{c,log}", "{a,b}", "{src,{a,f}.?}", "?", "a*", ".*", "*.*.*"],
  ...["+(a|b)", "*(*|*)*", "*.*.*.*", "*?*b*", "[+-.]*", "[^.-z]*"],
  ...["[a-f]*", "[!a]", "[^f]*.c", "[]i[]*", "\\[i\\]", "\\#j", "\\!k", "a**", "*.[cC]", "x\\ y"],
];

export const ignoreFileNames = [".gitignore", ".gitignore", ".gitignore", ".ignore", ".rgignore"];

export const several = <T>(random: Random, most: number, make: () => T) =>
  Array.from({ length: random.below(most + 1) }, make);

/** Empty, or with a final slash. */
export const randomDirectory = (random: Random) =>
  several(random, 3, () => `${random.pick(directories)}/`).join("");

export const randomPath = (random: Random) => randomDirectory(random) + random.pick(files);

export function randomGlob(random: Random) {
  const part = () => random.pick(random.pick([directories, files, wildcards, wildcards]));
  const parts = [part(), ...(random.below(2) ? several(random, 2, part) : [])];
  return (
    random.pick(["", "", "", "!", "/", "!/"]) + parts.join("/") + random.pick(["", "", "", "/"])
  );
}

export function randomIgnoreFile(random: Random) {
  const line = () => randomGlob(random) + random.pick(["", "", "", "  "]);
  return [line(), ...several(random, 3, line), ""].join(random.pick(["\n", "\r\n"]));
}

/** Each file's text by its path. */
export function randomTree(random: Random, text = "") {
  const tree: Record<string, string> = {};
  for (let count = 0; count < 40; count++) tree[randomPath(random)] = text;
  for (let count = 0; count < 4; count++) {
    tree[randomDirectory(random) + random.pick(ignoreFileNames)] = randomIgnoreFile(random);
  }
  return tree;
}
