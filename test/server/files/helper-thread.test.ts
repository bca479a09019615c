import { statSync } from "node:fs";
import { dirname, join } from "node:path";
import { setTimeout as delay } from "node:timers/promises";
import { MessageChannel, Worker } from "node:worker_threads";
import { gzipSync } from "node:zlib";
import { expect, onTestFinished, test, vi } from "vitest";
import { itemsAhead } from "../../../server/files/extract/helper-thread";
import { cli } from "../../support/lsp";
import { folderWith } from "../../support/scratch";

// If it did, it would write over blocks that are still being searched.
test("a helper that is woken for nothing does not run further ahead of its reader", async () => {
  const name = join(folderWith({ "a.gz": gzipSync(Buffer.alloc(32 << 20, "log\n")) }), "a.gz");
  const { port1, port2 } = new MessageChannel();
  const counters = new Int32Array(new SharedArrayBuffer(16));
  const [sent, received] = [0, 1];
  const helper = new Worker(join(dirname(cli), "unpacker.js"), {
    workerData: { port: port2, counters },
    transferList: [port2],
  });
  onTestFinished(async () => void (await helper.terminate()));

  port1.postMessage({ name, kind: "gzip", size: statSync(name).size });
  await vi.waitUntil(() => Atomics.load(counters, sent) >= itemsAhead, 20_000);
  for (let woken = 0; woken < 3 && Atomics.load(counters, sent) === itemsAhead; await delay(10))
    woken += Atomics.notify(counters, received);
  expect(Atomics.load(counters, sent)).toBe(itemsAhead);
});
