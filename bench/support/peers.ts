// ripgrep and SQLite FTS5, asked the nearest thing to a proximity search that each can answer.
import { execFileSync, spawnSync } from "node:child_process";
import { statSync } from "node:fs";
import { join, resolve } from "node:path";
import { cli } from "../../test/support/lsp";
import { median, time } from "./measure";

export const ripgrep = resolve(
  `node_modules/@vscode/ripgrep-${process.platform}-${process.arch}/bin/rg`,
);

/** Milliseconds for the best of three runs of a program that must succeed. */
export function timeProgram(program: string, args: string[]): number {
  const run = () =>
    execFileSync(program, args, { maxBuffer: Infinity, stdio: ["ignore", "pipe", "pipe"] });
  return Math.min(time(run), time(run), time(run));
}

export function timeCommand(args: string[]): number {
  return timeProgram(process.execPath, [cli, ...args]);
}

/** Milliseconds to count the places where two terms are within 80 characters, in either order. */
export function timeRipgrep(folder: string, [a, b]: string[]): number {
  const regex = `${a}(?s:.){0,80}${b}|${b}(?s:.){0,80}${a}`;
  const args = ["-Uic", "--hidden", "--no-ignore", regex, folder];
  const run = () => spawnSync(ripgrep, args, { maxBuffer: Infinity });
  return Math.min(time(run), time(run), time(run));
}

export class Fts5 {
  readonly buildTime: number;
  private readonly database: string;

  /** A contentless table with no journal: the fastest and smallest that FTS5 offers with positions. */
  constructor(folder: string, scratch: string) {
    this.database = join(scratch, "fts5.db");
    this.buildTime = time(() =>
      this.run(`
        pragma journal_mode = off; pragma synchronous = off;
        create virtual table t using fts5(body, content='', tokenize="unicode61 tokenchars '_'");
        insert into t(body) select cast(data as text) from fsdir('${folder}') where mode & 61440 = 32768;`),
    );
    this.run("insert into t(t) values('optimize'); vacuum;");
  }

  get bytes(): number {
    return statSync(this.database).size;
  }

  /** Milliseconds for the top 100 files of `NEAR(a b, 10)`, less the shell's start-up. */
  timeQuery([a, b]: string[]): number {
    const select = `select sum(rowid) from (select rowid from t where t match 'NEAR("${a}" "${b}", 10)' order by rank limit 100);\n`;
    const timeOf = (repeats: number) =>
      median(
        [0, 1, 2].map(() =>
          time(() => this.run(`pragma cache_size = -500000;${select.repeat(repeats)}`)),
        ),
      );
    const once = timeOf(1);
    const repeats = once > 50 ? 5 : once > 10 ? 30 : 200;
    return (timeOf(1 + repeats) - once) / repeats;
  }

  private run(sql: string): void {
    execFileSync("sqlite3", ["-bail", this.database], { input: sql });
  }
}
