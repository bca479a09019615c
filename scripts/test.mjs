// Installs what the tests need, builds, and runs every suite, or those named: `npm test -- host`.
import { spawnSync } from "node:child_process";
import { existsSync, readFileSync, rmSync } from "node:fs";
import { relative } from "node:path";
import { findChromium } from "./editor/browser.mjs";
import { installAndBuild, installPrograms } from "./setup/dependencies.mjs";
import { fail, findProgram, Unavailable } from "./setup/programs.mjs";

/** What this machine cannot run and why, and what failed. Both are said last, where they will be read. */
const leftOut = [];
const failures = [];

/** The tests that need a program of their own, by its Debian package. */
const testsByPackage = {
  neovim: { program: "nvim", file: "test/server/lsp/neovim.test.ts" },
  zstd: { program: "zstd", file: "test/server/files/archives.test.ts" },
  "xz-utils": { program: "xz", file: "test/server/files/archives.test.ts" },
  "poppler-utils": { program: "pdftotext", file: "test/server/files/documents.test.ts" },
  sqlite3: { program: "sqlite3", file: "test/server/service/fts5.test.ts" },
  bsdutils: { program: "script", file: "test/server/cli/terminal.test.ts" },
};

const suites = {
  async unit() {
    installPrograms({ git: () => findProgram("git") });
    const excluded = [];
    for (const [name, { program, file }] of Object.entries(testsByPackage)) {
      await ifAvailable(file, () => installPrograms({ [name]: () => findProgram(program) }));
      if (!findProgram(program)) excluded.push(`--exclude=${file}`);
    }
    return runVitest("vitest.config.mjs", excluded);
  },
  async windows() {
    const { runWindowsSuite } = await import("./windows/suite.mjs");
    return runWindowsSuite();
  },
  async host() {
    if (process.platform === "linux") needCodeServer();
    else if (!findProgram("code") && process.env.NEARPAIR_EDITOR !== "desktop") needCodeServer();
    const { runHostSuite } = await import("./editor/host-suite.mjs");
    return runHostSuite();
  },
  screen() {
    needCodeServer();
    return runVitest("test/editor/screen/vitest.config.mjs");
  },
};

function needCodeServer() {
  if (process.platform === "win32") throw new Unavailable("code-server does not run on Windows.");
  installPrograms({ chromium: findChromium });
}

async function ifAvailable(what, action) {
  try {
    return await action();
  } catch (error) {
    if (!(error instanceof Unavailable)) throw error;
    leftOut.push(`LEFT OUT: ${what}. ${error.message}`);
  }
}

function runVitest(config, args = []) {
  const report = "out/vitest-report.json";
  rmSync(report, { force: true });
  const vitest = ["node_modules/vitest/vitest.mjs", "run", "--config", config, ...args];
  const reporters = ["--reporter=default", "--reporter=json", `--outputFile.json=${report}`];
  const { status } = spawnSync(process.execPath, [...vitest, ...reporters], { stdio: "inherit" });
  const counts = existsSync(report) ? JSON.parse(readFileSync(report, "utf8")) : {};
  const { numPassedTests: passed = 0, numTotalTests: total = 0 } = counts;
  failures.push(...failuresIn(counts));
  // A skipped test counts as failed, and so does a run that broke outside any test.
  return { passed, failed: Math.max(total - passed, status === 0 ? 0 : 1) };
}

/** A test that passed on its second try is named too, since it points to a race. */
function* failuresIn({ testResults = [] }) {
  const brief = (message) => message.split("\n", 8).join("\n    ").slice(0, 1000);
  for (const { name: file, message, assertionResults } of testResults) {
    if (message) yield `FAILED: ${relative(".", file)}\n    ${brief(message)}`;
    for (const { status, fullName, failureMessages } of assertionResults) {
      if (failureMessages.length === 0) continue;
      const verdict = status === "passed" ? "FAILED ONCE" : "FAILED";
      yield `${verdict}: ${relative(".", file)}: ${fullName}\n    ${brief(failureMessages[0])}`;
    }
  }
}

const named = process.argv.slice(2);
const unknown = named.find((name) => !Object.hasOwn(suites, name));
if (unknown) fail(`No suite "${unknown}". There are: ${Object.keys(suites).join(", ")}.`);

installAndBuild();
const total = { passed: 0, failed: 0 };
for (const name of named.length > 0 ? named : Object.keys(suites)) {
  const counts = await ifAvailable(`the ${name} suite`, suites[name]);
  total.passed += counts?.passed ?? 0;
  total.failed += counts?.failed ?? 0;
}
console.log(
  ["", ...failures, ...leftOut, `${total.passed} passed, ${total.failed} failed`].join("\n"),
);
// CI is there to run everything.
const isIncomplete = leftOut.length > 0 && Boolean(process.env.CI);
process.exit(total.failed === 0 && total.passed > 0 && !isIncomplete ? 0 : 1);
