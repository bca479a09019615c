/**
 * The functions of one file, as a search asks for them.
 *
 * Nothing happens until the evaluator calls the finder, which it does only for a text that holds
 * the terms. Then what an earlier search kept is used if the file is unchanged, and the rest is
 * parsed in a helper thread. The main thread keeps the outcome, since any worker may be next.
 */
import { createHash } from "node:crypto";
import { statSync } from "node:fs";
import { ExtractionError } from "../../../src/extract/errors";
import { type FunctionTable, stretchesIn, tableFor } from "../../../src/regions/function-table";
import { languageOf } from "../../../src/regions/languages";
import { type FunctionFinder, type FunctionRegion, longestCode } from "../../../src/regions/region";
import type { PagedText } from "../../../src/text/paged-text";
import { HelperThread } from "../../files/extract/helper-thread";
import { Deferred } from "../../files/inputs";
import { stampOf } from "../../files/stamp";
import type { KnownFunctions } from "./function-cache";
import type { ParseRequest } from "./parser-thread";

const parser = new HelperThread<ParseRequest, FunctionRegion[][]>("parser.js");

export interface CodeInput {
  name: string;
  encoding?: string;
  /** Takes the place of the file. */
  content?: string | Uint8Array;
  /** The editor's name for the language of an open document. */
  languageId?: string;
  /** What earlier searches learned about this name. */
  knownFunctions?: KnownFunctions;
  onlyQuick?: boolean;
}

/** A notebook's cell. */
export interface CodeCell {
  index: number;
  languageId?: string;
  /** The line on which its output starts, which is no code. */
  outputLine?: number;
}

export class FileFunctions {
  /** Why a text that held the terms was not searched. */
  failure?: { kind: "noGrammar" | "unreadable" | "tooLarge"; reason: string };
  /** Set if there is something new to keep. */
  learned?: KnownFunctions;
  private readonly readAfter = Date.now();
  private known?: KnownFunctions;

  /** Make it before the input is read. `beat` is called while it waits, and may throw. */
  constructor(
    private readonly input: CodeInput,
    private readonly beat: () => void,
  ) {}

  finderFor(text: PagedText, cell?: CodeCell): FunctionFinder {
    // A notebook's prose has no functions, and is not worth a warning.
    if (cell?.languageId === "markdown" || cell?.languageId === "raw") return () => [];
    const { languageId } = cell ?? this.input;
    const key = [cell?.index, languageId, text.raw].join();
    return (mayHoldResult) => {
      const known = (this.known ??= this.knownIfUnchanged());
      const parsedBefore = known.tables.get(key)?.functions.size;
      const table = known.tables.get(key) ?? this.newTable(text, languageId, cell?.outputLine);
      if (!table) return [];
      try {
        const stretches = stretchesIn(table, mayHoldResult, {
          slice: ({ from, to }) => text.slice("normal", from, to),
          parse: (pieces) => {
            if (this.input.onlyQuick) throw new Deferred();
            return [...parser.ask({ language: table.language, pieces }, this.beat)][0];
          },
        });
        known.tables.set(key, table);
        if (known.version && table.functions.size !== parsedBefore) this.learned = known;
        return stretches;
      } catch (error) {
        if (!(error instanceof ExtractionError)) throw error;
        this.failure = { kind: "unreadable", reason: error.message };
        return [];
      }
    };
  }

  private newTable(
    text: PagedText,
    languageId?: string,
    outputLine?: number,
  ): FunctionTable | undefined {
    const isTooLong = text.length > longestCode;
    const end = outputLine ? text.offsetAt({ line: outputLine, character: 0 }) : text.length;
    let whole: string | undefined;
    const source = (): string => (whole ??= isTooLong ? "" : text.slice("normal", 0, end));
    const language = languageOf({ name: this.input.name, languageId }, source);
    if (language && !isTooLong) return tableFor(language, source());
    this.failure = language
      ? { kind: "tooLarge", reason: "it is larger than the limit of 16 MiB for finding functions" }
      : { kind: "noGrammar", reason: "there is no grammar for its language" };
    return undefined;
  }

  private knownIfUnchanged(): KnownFunctions {
    const { knownFunctions } = this.input;
    const version = this.version();
    if (version && knownFunctions?.version === version) return knownFunctions;
    return { version, tables: new Map() };
  }

  /** Names the text that was read. It is empty if the file may have changed since. */
  private version(): string {
    const { name, content, encoding } = this.input;
    if (content !== undefined) return createHash("sha1").update(content).digest("hex");
    const stats = statSync(name, { throwIfNoEntry: false });
    if (!stats) return "";
    // Two writes within one tick of the file system's clock can leave the same stamp.
    const tick = stats.ctimeMs % 1000 === 0 ? 2000 : 20;
    return stats.ctimeMs > this.readAfter - tick ? "" : [stampOf(stats), encoding].join();
  }
}
