/** The entry that VS Code calls, on the desktop and in code-server alike. */
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import Mocha from "mocha";
import { reset, root } from "./support";

function Reporter(runner) {
  runner.on("pass", (test) => console.log(`  ✓ ${test.fullTitle()}`));
  runner.on("fail", (test, error) => console.log(`  ✗ ${test.fullTitle()}\n${error.stack}`));
}

export async function run() {
  const mocha = new Mocha({
    timeout: 180_000,
    reporter: Reporter,
    rootHooks: { afterEach: reset },
  });
  // Defines `describe` and `it`, as Mocha does before it loads a file.
  mocha.suite.emit("pre-require", globalThis, "", mocha);
  // First, while no server has been started.
  await import("./lifetime");
  await import("./pairs");
  await import("./hover");
  await import("./workspace");
  await import("./encodings");
  await import("./agent");
  await import("./documents");

  const { passes, failures, pending } = await new Promise((resolve) => {
    const runner = mocha.run(() => resolve(runner.stats));
  });
  const report = { passed: passes, failed: failures + pending };
  writeFileSync(join(root, "../report.json"), JSON.stringify(report));
}
