/** The entry of the helper thread that runs tree-sitter. It loads each grammar on first use. */
import { join } from "node:path";
import { Language, Parser } from "@vscode/tree-sitter-wasm";
import { type Code, FunctionParser } from "../../../src/regions/functions";
import type { LanguageName } from "../../../src/regions/languages";
import type { FunctionRegion } from "../../../src/regions/region";
import { serve } from "../../files/extract/helper-thread";

export interface ParseRequest {
  language: LanguageName;
  pieces: Code[];
}

const wasmFile = (name: string): string => join(__dirname, "wasm", name);
const runtime = Parser.init({ locateFile: wasmFile });
const parsers = new Map<LanguageName, Parser>();

serve<FunctionRegion[][]>(async ({ language, pieces }: ParseRequest, job) => {
  const parser = new FunctionParser(await parserFor(language), language, job.progress);
  const functions = pieces.map((piece) => {
    job.progress();
    return parser.functionsIn(piece);
  });
  job.emit(functions);
});

async function parserFor(language: LanguageName): Promise<Parser> {
  let parser = parsers.get(language);
  if (!parser) {
    await runtime;
    parser = new Parser().setLanguage(
      await Language.load(wasmFile(`tree-sitter-${language}.wasm`)),
    );
    parsers.set(language, parser);
  }
  return parser;
}
