import { existsSync } from "node:fs";
import { join } from "node:path";
import { setTimeout as delay } from "node:timers/promises";
import { expect, onTestFinished, test } from "vitest";
import { Workers } from "../../../server/workers/pool";
import { folderWith } from "../../support/scratch";

const script = `
  const { existsSync, writeFileSync } = require("node:fs");
  const { parentPort, threadId } = require("node:worker_threads");
  parentPort.on("message", ({ name, request }) => {
    if (name === "spin") for (;;);
    if (name === "die" && (request.always || !existsSync(request.marker))) {
      writeFileSync(request.marker, "");
      process.exit(1);
    }
    parentPort.postMessage({ result: threadId });
  });`;

function poolOf(options = {}) {
  const folder = folderWith({ "worker.js": script });
  const workers = new Workers({
    ...{ mostThreads: 1, keptThreads: 0, idleTime: 60_000, script: join(folder, "worker.js") },
    ...options,
  });
  onTestFinished(() => workers.stop());
  const threadsOf = async (tasks: number) =>
    new Set(await Promise.all(Array.from({ length: tasks }, () => workers.run("id", {}))));
  return { workers, threadsOf, marker: join(folder, "died") };
}

test("a task whose thread dies is run once more on a new one", async () => {
  const { workers, marker } = poolOf();
  expect(await workers.run("die", { marker })).toBeTypeOf("number");
  expect(existsSync(marker)).toBe(true);
  await expect(workers.run("die", { marker, always: true })).rejects.toThrow(/thread ended/);
  expect(await workers.run("id", {})).toBeTypeOf("number");
});

test("a task that uses up its input is not run again", async () => {
  const { workers, marker } = poolOf();
  await expect(workers.run("die", { marker }, { isOnce: true })).rejects.toThrow(/thread ended/);
});

test("tasks share the threads, and after a rest only the kept one is the same", async () => {
  const { threadsOf } = poolOf({ mostThreads: 3, keptThreads: 1, idleTime: 20 });
  const before = await threadsOf(10);
  await delay(100);
  const after = await threadsOf(10);
  expect([before.size, after.size, new Set([...before, ...after]).size]).toEqual([3, 3, 5]);
});

test("a cancelled task that is stuck gives up its thread to those that wait", async () => {
  const { workers } = poolOf();
  const [stuck, unwanted] = [new AbortController(), new AbortController()];
  const tasks = [
    workers.run("spin", {}, stuck),
    workers.run("spin", {}, unwanted),
    workers.run("id", {}),
  ];
  stuck.abort("stuck");
  unwanted.abort("unwanted");
  expect(await Promise.allSettled(tasks)).toMatchObject([
    { reason: "stuck" },
    { reason: "unwanted" },
    { value: expect.any(Number) },
  ]);
});

test("stopping fails the tasks that run and those that wait", async () => {
  const { workers } = poolOf();
  const outcomes = Promise.allSettled([workers.run("spin", {}), workers.run("spin", {})]);
  await workers.stop();
  expect(await outcomes).toMatchObject([{ status: "rejected" }, { status: "rejected" }]);
});
