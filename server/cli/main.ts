/** The `nearpair` command: runs one subcommand, reports its failure, and ends the process. */
import { CommanderError } from "commander";
import { UserError } from "../../src/base/errors";
import { QueryError } from "../../src/query/tokens";
import { type CommandOptions, createProgram } from "./arguments";
import { exitStatus, map, search } from "./commands";
import {
  leadingDashCure,
  queryRefusedAsOption,
  queryTakenForOption,
  shellQuoted,
} from "./mistakes";
import { warn } from "./terminal";

const args = process.argv.slice(2);

/** Ends the process after `command`, whatever its workers are doing. */
function thenExit<Args extends unknown[]>(command: (...args: Args) => Promise<void>) {
  return async (...given: Args): Promise<void> => {
    // A reader that has seen enough, such as `head`, is no error.
    process.stdout.on("error", (error: NodeJS.ErrnoException) =>
      error.code === "EPIPE"
        ? process.exit()
        : fail(new UserError(`cannot write: ${error.message}`)),
    );
    await command(...given);
    exit();
  };
}

async function lsp(): Promise<void> {
  const { serve } = await import("../lsp/server");
  serve();
}

async function mcp(folders: string[], { cache, cacheDir }: CommandOptions): Promise<void> {
  const { serveAgents } = await import("../mcp/server");
  const refusal = await serveAgents(folders, { cacheDir: cache && cacheDir });
  if (refusal) throw new UserError(refusal);
}

function fail(error: unknown): void {
  if (error instanceof QueryError || error instanceof UserError) warn(error.message);
  else if (!(error instanceof CommanderError)) console.error(error);
  const query = error instanceof CommanderError && queryRefusedAsOption(args, error.message);
  if (query && error.exitCode !== 0) warn(leadingDashCure(query));
  // Commander has said its piece, which for --help and --version is no failure.
  const isFine = error instanceof CommanderError && error.exitCode === 0;
  process.exitCode = isFine ? 0 : exitStatus.failed;
  exit();
}

/** Waits for what has been written, which a pipe may not have taken yet. */
function exit(): void {
  process.stdout.write("", () => process.stderr.write("", () => process.exit()));
}

async function main(): Promise<void> {
  const query = queryTakenForOption(args);
  if (query)
    throw new UserError(`${shellQuoted(query)} reads as an option. ${leadingDashCure(query)}`);
  await createProgram({
    search: thenExit(search),
    map: thenExit(map),
    lsp,
    mcp: thenExit(mcp),
  }).parseAsync();
}

main().catch(fail);
