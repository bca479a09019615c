/** The usual mistakes in typing a command, and a cure for each that can be pasted into the shell. */
import { existsSync, fstatSync } from "node:fs";

/** An argument as a shell has to be given it. */
export function shellQuoted(argument: string): string {
  if (/^[\w./,:=+-]+$/.test(argument)) return argument;
  if (process.platform === "win32") return `"${argument.replaceAll('"', '\\"')}"`;
  return `'${argument.replaceAll("'", "'\\''")}'`;
}

/**
 * For `nearpair heron otter`, where the second term is taken for a path. `command` is what comes
 * before the query.
 */
export function unquotedTermsCure(
  command: string,
  query: string,
  paths: string[],
): string | undefined {
  const couldBeTerm = (path: string): boolean =>
    !/[\\/]/.test(path) || /^(NEAR|BEFORE)\/\w+$|^\/[^/]+\/$/.test(path);
  // A term can also be the name of a file, so the query reaches to the last one that is not.
  const count =
    1 + paths.findLastIndex((path) => path !== "-" && couldBeTerm(path) && !existsSync(path));
  const terms = paths.slice(0, count);
  if (count === 0 || !terms.every(couldBeTerm)) return undefined;
  // The shell has taken the quotes off a phrase.
  const whole = [query, ...terms.map((term) => (/\s/.test(term) ? `"${term}"` : term))].join(" ");
  const words = [whole, ...paths.slice(count)].map(shellQuoted);
  return `The query is one argument. To search for these terms, quote them: ${command} ${words.join(" ")}`;
}

/** The arguments that are read as options: those with a leading dash, up to `--`. */
function optionsIn(args: string[]): string[] {
  const end = args.indexOf("--");
  return args.slice(0, end < 0 ? undefined : end).filter((one) => /^-./.test(one));
}

/** A query such as `-g foo`, which would be read as an option with a value, without any error. */
export function queryTakenForOption(args: string[]): string | undefined {
  return optionsIn(args).find((one) => /^-[a-z]\s/i.test(one));
}

/** The argument that may be a query, once parsing has failed with `message`. */
export function queryRefusedAsOption(args: string[], message: string): string | undefined {
  const options = optionsIn(args);
  if (!message.includes("unknown option")) return options.find((one) => /^[^=]*\s/.test(one));
  // Of `-wait`, the first letters are known options, and the message names only the rest.
  const unknown = /'-(.*)'/.exec(message)?.[1] ?? "";
  return options.find((one) => one.endsWith(unknown));
}

export function leadingDashCure(query: string): string {
  return `If that is the query, put -- before it: nearpair -- ${shellQuoted(query)}`;
}

/** For `cat log | nearpair 'a b'`, which searches the current folder. */
export function unreadInputWarning(): string | undefined {
  const input = fstatSync(0);
  if (!input.isFIFO() && !input.isFile()) return undefined;
  return "Searching the current folder. To search standard input, add - after the query.";
}
