#!/usr/bin/env node
/**
 * Starts the command from the bytecode that the build saved, since compiling it takes as long as a small
 * search. V8 refuses the bytecode of any other version, and then compiles the source as usual.
 */
import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { Script } from "node:vm";

const filename = join(__dirname, "command.js");
const bytecode = join(__dirname, "command.bytecode");

/** The build saves its bytecode after a search. */
export const script = new Script(
  `(function (require, __dirname) {${readFileSync(filename, "utf8")}\n})`,
  { filename, cachedData: existsSync(bytecode) ? readFileSync(bytecode) : undefined },
);

(script.runInThisContext() as (load: NodeJS.Require, folder: string) => void)(require, __dirname);
