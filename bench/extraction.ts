// Archives beside `rg -z`, a PDF beside `pdftotext`, and many documents once they are cached.
import assert from "node:assert";
import { execFileSync } from "node:child_process";
import { copyFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { bible } from "./support/corpus";
import { writeLog } from "./support/log";
import { printTable, timeAsync } from "./support/measure";
import { ripgrep, timeCommand, timeProgram } from "./support/peers";
import { scratchFolder } from "./support/server";
import { pause, serverOn } from "./support/workspace";

function archives() {
  const log = join(scratchFolder(), "service.log");
  writeLog(log, 300e6);
  return [
    ["gzip", "gz"],
    ["zstd", "zst"],
    ["xz", "xz"],
  ].map(([program, ending]) => {
    execFileSync(program, ["-q", "-k", program === "xz" ? "-1" : "-3", log]);
    const ours = timeCommand(["--no-cache", "req-c0ffee42 timeout", `${log}.${ending}`]);
    const theirs = timeProgram(ripgrep, [
      "-zic",
      "-e",
      "req-c0ffee42",
      "-e",
      "timeout",
      `${log}.${ending}`,
    ]);
    return {
      file: `300 MB of log, ${program}`,
      ms: ours,
      "peer, ms": theirs,
      "÷ peer": ours / theirs,
    };
  });
}

/** LibreOffice writes it, from the start of the Bible. */
function pdfOf(characters: number): string {
  const folder = scratchFolder();
  writeFileSync(join(folder, "book.txt"), bible().slice(0, characters));
  execFileSync("soffice", ["--headless", "--convert-to", "pdf", "book.txt"], {
    cwd: folder,
    stdio: "ignore",
  });
  return join(folder, "book.pdf");
}

function pdf(characters: number) {
  const file = pdfOf(characters);
  const pages = /Pages:\s+(\d+)/.exec(execFileSync("pdfinfo", [file], { encoding: "utf8" }))[1];
  const ours = timeCommand(["--no-cache", "god earth", file]);
  const theirs = timeProgram("pdftotext", [file, "-"]);
  return { file: `A PDF of ${pages} pages`, ms: ours, "peer, ms": theirs, "÷ peer": ours / theirs };
}

async function manyDocuments() {
  const [folder, file] = [scratchFolder(), pdfOf(70_000)];
  for (let copy = 0; copy < 200; copy++) copyFileSync(file, join(folder, `${copy}.pdf`));
  const server = await serverOn(folder);
  const search = (query: string) =>
    timeAsync(async () =>
      assert.equal((await server.search({ query, documents: true })).results.length, 100),
    );
  const first = await search("noah ark");
  await server.settled();
  await pause();
  const second = await search("abram NEAR/sentence sarai");
  await server.stop();
  printTable("200 PDFs of 20 pages, on the server", [
    { "first search, ms": first, "second, after a pause, ms": second },
  ]);
}

printTable("The command line, with no cache", [...archives(), pdf(70_000), pdf(4e6)]);
void manyDocuments();
