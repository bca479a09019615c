// The command line on a log of 1 GB, beside ripgrep counting the lines with either term; and on 10 GB.
import { execFileSync } from "node:child_process";
import { join } from "node:path";
import { cli } from "../test/support/lsp";
import { writeLog } from "./support/log";
import { printTable, time } from "./support/measure";
import { ripgrep, timeCommand, timeProgram } from "./support/peers";
import { scratchFolder } from "./support/server";

const file = join(scratchFolder(), "service.log");
const request = "req-c0ffee42";

function compare(log: string, term: string, regex = term) {
  const ours = timeCommand(["--unit", "lines", `${request} ${term}`, file]);
  const theirs = timeProgram(ripgrep, ["-ic", "-e", request, "-e", regex, file]);
  return {
    log,
    "second term": `\`${term}\``,
    ms: ours,
    "ripgrep, ms": theirs,
    "÷ ripgrep": ours / theirs,
  };
}

/** The file, several times over, on standard input. */
function piped(gigabytes: number) {
  const reportMemory =
    "data:text/javascript,process.on('exit',()=>console.log(process.resourceUsage().maxRSS))";
  const script = `for _ in $(seq ${gigabytes}); do cat "$0"; done | "$@" | tail -n 1`;
  const command = [process.execPath, "--import", reportMemory, cli, `${request} timeout`, "-"];
  let kilobytes = "";
  const milliseconds = time(
    () => (kilobytes = execFileSync("sh", ["-c", script, file, ...command], { encoding: "utf8" })),
  );
  return { GB: gigabytes, s: milliseconds / 1e3, "peak memory, MB": Number(kilobytes) / 1e3 };
}

writeLog(file, 1e9);
const rows = [
  compare("plain", "timeout"),
  compare("plain", "warn"),
  compare("plain", "/time(d )?out/", "time(d )?out"),
];
const streams = [piped(1), piped(10)];
writeLog(file, 1e9, true);
printTable("A log of 1 GB", [...rows, compare("CRLF, colours, accents", "timeout")]);
printTable("Standard input", streams);
