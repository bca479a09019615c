// How much an agent must read to answer five questions about 92 MB of the kernel.
import { execFileSync } from "node:child_process";
import { Client } from "@modelcontextprotocol/client";
import { StdioClientTransport } from "@modelcontextprotocol/client/stdio";
import { cli } from "../test/support/lsp";
import { kernelCore } from "./support/corpus";
import { printTable } from "./support/measure";
import { ripgrep } from "./support/peers";
import { scratchFolder } from "./support/server";

const questions = [
  "mutex_lock( NOT BEFORE/function mutex_unlock(",
  "spin_lock( BEFORE/function GFP_KERNEL NOT ACROSS spin_unlock(",
  "rcu_read_lock( BEFORE/function mutex_lock( NOT ACROSS rcu_read_unlock(",
  "copy_from_user( NEAR/function kmalloc(",
  "kmem_cache_create( NEAR/3l panic(",
];

async function main() {
  const cwd = kernelCore();
  const client = new Client({ name: "bench", version: "0" });
  const args = [cli, "--cache-dir", scratchFolder(), "mcp", cwd];
  await client.connect(new StdioClientTransport({ command: process.execPath, args }));
  const rows = [];
  for (const query of questions) {
    const { content } = await client.callTool({ name: "search", arguments: { query, limit: 0 } });
    const { text } = content[0];
    const grepped = query
      .split(" ")
      .filter((word) => !/^(NOT|NEAR|BEFORE|ACROSS)\b/.test(word))
      .map(
        (term) =>
          execFileSync(ripgrep, ["-nF", "--heading", "-C", "3", term, "."], {
            cwd,
            maxBuffer: Infinity,
          }).length,
      );
    rows.push({
      question: `\`${query}\``,
      results:
        (text.match(/^\S+:\d+/gm) ?? []).length + (text.includes("Cut after") ? " (cut)" : ""),
      "Nearpair, KB": Buffer.byteLength(text) / 1e3,
      "`rg -C 3` on each term, KB": grepped.reduce((sum, bytes) => sum + bytes) / 1e3,
      "on the rarest alone, KB": Math.min(...grepped) / 1e3,
    });
  }
  await client.close();
  printTable("Bytes to read", rows);
}

void main();
