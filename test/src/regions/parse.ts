// Finds functions as a worker and its helper thread do, but all in this thread.
import { Language, Parser } from "@vscode/tree-sitter-wasm";
import { FunctionParser } from "../../../src/regions/functions";
import { tableFor, stretchesIn } from "../../../src/regions/function-table";

const parsers = new Map();
const runtime = Parser.init({ locateFile: (name) => `dist/wasm/${name}` });

async function load(language) {
  await runtime;
  const grammar = await Language.load(`dist/wasm/tree-sitter-${language}.wasm`);
  return new FunctionParser(new Parser().setLanguage(grammar), language, () => undefined);
}

export async function stretchesOfSource(language, source, isWanted = () => true) {
  if (!parsers.has(language)) parsers.set(language, load(language));
  const parser = await parsers.get(language);
  return stretchesIn(tableFor(language, source), isWanted, {
    slice: ({ from, to }) => source.slice(from, to),
    parse: (pieces) => pieces.map((piece) => parser.functionsIn(piece)),
  });
}

export async function functionsOf(language, source) {
  return [...new Set((await stretchesOfSource(language, source)).map(({ region }) => region))];
}
