#!/usr/bin/env node
/**
 * Starts the command from the bytecode that the build saved, since compiling it takes as long as a small
 * search. Any other Node than the build's compiles the source as usual.
 */
import { createHash } from "node:crypto";
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { Script } from "node:vm";

const filename = join(__dirname, "command.js");
const bytecodeFile = join(__dirname, "command.bytecode");
const source = readFileSync(filename);

/** V8 checks only its own version and the source's length, and crashes on bytecode that does not fit. */
function sealOf(bytecode: Buffer): Buffer {
  const node = [process.version, process.platform, process.arch].join();
  return createHash("sha1").update(node).update(source).update(bytecode).digest();
}
const sealLength = 20;

function savedBytecode(): Buffer | undefined {
  try {
    const saved = readFileSync(bytecodeFile);
    const bytecode = saved.subarray(sealLength);
    return sealOf(bytecode).equals(saved.subarray(0, sealLength)) ? bytecode : undefined;
  } catch {
    return undefined;
  }
}

export const script = new Script(`(function (require, __dirname) {${source.toString()}\n})`, {
  filename,
  cachedData: savedBytecode(),
});

/** The build calls this after a search, when the functions that a search needs are compiled. */
export function saveBytecode(): void {
  const bytecode = script.createCachedData();
  writeFileSync(bytecodeFile, Buffer.concat([sealOf(bytecode), bytecode]));
}

(script.runInThisContext() as (load: NodeJS.Require, folder: string) => void)(require, __dirname);
