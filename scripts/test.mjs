// Installs what the tests need, builds, and runs every suite, or those named: `npm test -- host`.
import { spawnSync } from "node:child_process";
import { existsSync, readFileSync, rmSync } from "node:fs";
import { findChromium } from "./editor/browser.mjs";
import { installAndBuild, installPrograms } from "./setup/dependencies.mjs";
import { fail, findProgram } from "./setup/programs.mjs";

const suites = {
  unit() {
    installPrograms({
      git: () => findProgram("git"),
      neovim: () => findProgram("nvim"),
      sqlite3: () => findProgram("sqlite3"),
    });
    return runVitest("vitest.config.mjs");
  },
  async host() {
    installPrograms({ chromium: findChromium });
    const { runHostSuite } = await import("./editor/host-suite.mjs");
    return runHostSuite();
  },
  screen() {
    installPrograms({ chromium: findChromium });
    return runVitest("test/editor/screen/vitest.config.mjs");
  },
};

function runVitest(config) {
  const report = "out/vitest-report.json";
  rmSync(report, { force: true });
  const vitest = ["node_modules/vitest/vitest.mjs", "run", "--config", config];
  const reporters = ["--reporter=default", "--reporter=json", `--outputFile.json=${report}`];
  const { status } = spawnSync(process.execPath, [...vitest, ...reporters], { stdio: "inherit" });
  const counts = existsSync(report) ? JSON.parse(readFileSync(report, "utf8")) : {};
  const { numPassedTests: passed = 0, numTotalTests: total = 0 } = counts;
  // A skipped test counts as failed, and so does a run that broke outside any test.
  return { passed, failed: Math.max(total - passed, status === 0 ? 0 : 1) };
}

const named = process.argv.slice(2);
const unknown = named.find((name) => !Object.hasOwn(suites, name));
if (unknown) fail(`No suite "${unknown}". There are: ${Object.keys(suites).join(", ")}.`);

installAndBuild();
const total = { passed: 0, failed: 0 };
for (const name of named.length > 0 ? named : Object.keys(suites)) {
  const { passed, failed } = await suites[name]();
  total.passed += passed;
  total.failed += failed;
}
console.log(`\n${total.passed} passed, ${total.failed} failed`);
process.exit(total.failed === 0 && total.passed > 0 ? 0 : 1);
