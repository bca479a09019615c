// A service's log, made up, in which one request and one kind of failure are rare.
import { appendFileSync, writeFileSync } from "node:fs";
import { seeded } from "../../test/support/random";

const events = [
  "served /cart",
  "served /checkout",
  "evicted a page",
  "leased a connection",
  "queued a job",
];

/** An `isMessy` log has CRLF, colour codes, and names beyond ASCII. */
export function writeLog(path: string, bytes: number, isMessy = false): void {
  const random = seeded(1);
  const users = isMessy ? ["omar", "josé", "ольга", "健太"] : ["omar", "jane", "piet"];
  writeFileSync(path, "");
  for (let written = 0, clock = 1.9e12; written < bytes;) {
    let chunk = "";
    for (let line = 0; line < 50_000; line++) {
      const level = random.pick(["INFO", "INFO", "INFO", "TRACE", "WARN"]);
      const request = random.below(50_000) ? random.below(1 << 24).toString(16) : "c0ffee42";
      const event = random.below(2500) ? random.pick(events) : "gateway timeout";
      const shown = isMessy ? `\x1b[36m${level}\x1b[0m` : level;
      chunk += `${new Date((clock += 23)).toISOString()} ${shown} req-${request} user=${random.pick(users)} ${event} in ${random.below(999)} ms${isMessy ? "\r\n" : "\n"}`;
    }
    appendFileSync(path, chunk);
    written += Buffer.byteLength(chunk);
  }
}
