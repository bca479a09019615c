/** The command line's grammar: its subcommands, its options and their help. */
import { Command, InvalidArgumentError, Option } from "commander";
import { version } from "../../package.json";
import type { Switches } from "../../src/model/options";
import { type Unit, units } from "../../src/model/results";
import { defaultLimit } from "../../src/search/ranking";
import { isKnownEncoding } from "../../src/text/decode";
import type { ListingFlags } from "../files/rules";
import { defaultSettings } from "../service/settings";
import { rules } from "../service/validation";

export interface CommandOptions extends Switches, ListingFlags {
  binaryAsText?: boolean;
  unit?: Unit;
  limit?: number;
  perFile?: number;
  epsilon?: number;
  encoding?: string;
  cache: boolean;
  cacheDir?: string;
  color?: "auto" | "always" | "never";
  filesWithMatches?: boolean;
  count?: boolean;
  context?: number;
  json?: boolean;
  vimgrep?: boolean;
}

export interface Actions {
  search: (query: string, paths: string[], options: CommandOptions) => Promise<void>;
  map: (terms: string, paths: string[], options: CommandOptions) => Promise<void>;
  lsp: () => Promise<void>;
  mcp: (folders: string[], options: CommandOptions) => Promise<void>;
}

const searchOnly = ["unit", "limit", "per-file", "files-with-matches", "count", "context"];
const pathsHelp = "files and folders; - is standard input (default: .)";
const examples = `
Examples:
  nearpair 'mutex_lock kmalloc' src          the closest pairs under src
  nearpair -l 'timeout retry'                the files that hold both, best first
  nearpair 'open NOT BEFORE/function close'  each open with no close after it
  nearpair -z 'rent NEAR/sentence late'      in PDFs, books and archives too
  nearpair map 'Moses Aaron Pharaoh' book.txt

Exit status: 0 with results, 1 with none, 2 on an error.`;

export function createProgram(actions: Actions): Command {
  const program: Command = new Command("nearpair")
    .description("Find where terms stand closest together.")
    .version(version)
    .exitOverride()
    .configureHelp({ showGlobalOptions: true })
    .argument("<query>", "one to eight terms in one argument, such as 'lock NEAR/5 door'")
    .argument("[paths...]", pathsHelp)
    .option("-s, --case-sensitive", "match case")
    .option("-i, --ignore-case", "ignore case, which is the default; undoes -s")
    .option("-w, --word", "match whole words")
    .option("--ignore-accents", "let resume find résumé, and the reverse")
    .option("--raw", "take invisible characters and typography as they are written")
    .option("-z, --documents", "also search archives, PDF, DOCX, ODT, EPUB and notebooks' outputs")
    .option("-a, --text", "search binary files as text")
    .addOption(new Option("--unit <unit>", "the unit to rank by").choices(units))
    .option("--limit <n>", `results in all; 0 means all (default: ${defaultLimit})`, parseCount)
    .option("--per-file <n>", "results a file; 0 means all (default: 0)", parseCount)
    .option("-g, --glob <glob>", "include files, or exclude them with !; can be repeated", collect)
    .option("--no-ignore", "also search what .gitignore and its kind leave out")
    .option("-L, --follow", "follow symbolic links")
    .option("-E, --encoding <name>", "the encoding of files with no byte-order mark", parseEncoding)
    .option("--cache-dir <folder>", "where the index is kept (default: the user's cache folder)")
    .option("--no-cache", "keep no index")
    .addOption(
      new Option("--color <when>", "when to use colour").choices(["auto", "always", "never"]),
    )
    .addOption(
      new Option("-l, --files-with-matches", "print only the paths, best first").conflicts("count"),
    )
    .option("-c, --count", "print each file's number of results, best first")
    .option("-C, --context <n>", "print each result's lines, and this many round them", parseCount)
    .addOption(new Option("--json", "print one JSON object a line").conflicts("vimgrep"))
    .option("--vimgrep", "print path:line:column:text")
    .addHelpText("after", examples)
    .on("option:ignore-case", () => program.setOptionValue("caseSensitive", false))
    .action((query: string, paths: string[]) => actions.search(query, paths, optionsOf(program)));

  program
    .command("map")
    .description("print the distance between every two terms")
    .argument("<terms>", "2 to 64 terms in one argument")
    .argument("[paths...]", pathsHelp)
    .option(
      "--epsilon <e>",
      `how far above the smallest a distance may be, from 0 to 1 (default: ${defaultSettings.epsilon})`,
      parseEpsilon,
    )
    .action((terms: string, paths: string[], _options, command: Command) => {
      const given = givenOptions(program).find((name) => searchOnly.includes(name));
      if (given)
        command.error(
          `error: --${given} is for a search. A map gives the closest pair of every two terms, in characters.`,
        );
      return actions.map(terms, paths, optionsOf(command));
    });

  program
    .command("lsp")
    .description("run the language server, on standard input and output")
    .configureHelp({ showGlobalOptions: false })
    // Language clients add these by themselves.
    .addOption(new Option("--stdio").hideHelp())
    .addOption(new Option("--clientProcessId <id>").hideHelp())
    .action(actions.lsp);

  program
    .command("mcp")
    .description("run a Model Context Protocol server, on standard input and output")
    .argument("[folders...]", "the only folders that it reads (default: .)")
    .configureHelp({ showGlobalOptions: false })
    .action((folders: string[], _options, command: Command) => {
      const given = givenOptions(program).find((name) => !name.includes("cache"));
      if (given)
        command.error(`error: --${given} is for a search. An agent gives its own options.`);
      return actions.mcp(folders, optionsOf(command));
    });
  return program;
}

function givenOptions(program: Command): string[] {
  return program.options
    .filter((option) => program.getOptionValueSource(option.attributeName()) === "cli")
    .map((option) => option.name());
}

/** Two flags keep ripgrep's names, and the service knows them by others. */
function optionsOf(command: Command): CommandOptions {
  const { word, text, ...options } = command.optsWithGlobals<
    CommandOptions & { word?: boolean; text?: boolean }
  >();
  return { ...options, wholeWord: word, binaryAsText: text };
}

function parseCount(value: string): number {
  if (!/^\d+$/.test(value)) throw new InvalidArgumentError(`It must be ${rules.count.expected}.`);
  return Number(value);
}

function parseEpsilon(value: string): number {
  const epsilon = value.trim() === "" ? NaN : Number(value);
  if (!rules.epsilon.accepts(epsilon)) throw new InvalidArgumentError("It must be from 0 to 1.");
  return epsilon;
}

function parseEncoding(value: string): string {
  if (value === "auto" || isKnownEncoding(value)) return value;
  throw new InvalidArgumentError("It must be an encoding, such as windows-1251, gbk or shift_jis.");
}

function collect(value: string, earlier: string[] = []): string[] {
  return [...earlier, value];
}
