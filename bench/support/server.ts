import { mkdtempSync, readFileSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import type { Server } from "../../test/support/lsp";

const scratch = mkdtempSync(join(tmpdir(), "nearpair-bench-"));
process.on("exit", () => rmSync(scratch, { recursive: true, force: true }));

/** A folder that is removed when the benchmark ends. */
export const scratchFolder = () => mkdtempSync(join(scratch, "run-"));

/** The most resident memory that the server has had, workers included, in MB. Linux only. */
export function peakMemory(server: Server): number {
  const status = readFileSync(`/proc/${server.process.pid}/status`, "utf8");
  return (Number(/VmHWM:\s*(\d+)/.exec(status)?.[1]) * 1024) / 1e6;
}
