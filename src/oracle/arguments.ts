/**
 * The options that callers pass to the oracles, and the checks on all their arguments. The library
 * is also called from plain JavaScript, so no type is taken on trust, and every error names the
 * value at fault.
 */

const tableMethods = ["auto", "merge", "product", "strassen"] as const;

/** How the table of heavy pairs is built. The answers keep the same promise under each. */
export type TableMethod = (typeof tableMethods)[number];

export interface OracleOptions {
  /**
   * Answers are at most `1 + epsilon` times the true distance. From 0 (exact, the default) to 1.
   */
  epsilon?: number;
  /**
   * The paper's τ: pairs of sets with at least this many points are answered from a table. A
   * smaller τ makes queries faster, and the build slower and larger. Chosen for you if absent.
   */
  tau?: number;
  /** `"auto"`, the default, goes by estimated cost. The others are there to be compared with it. */
  method?: TableMethod;
}

/** `OracleOptions` once they are checked, with the defaults filled in. */
export interface CheckedOptions {
  epsilon: number;
  tau: number | undefined;
  method: TableMethod;
}

/** A table takes 8 bytes for every two of its rows, so this is 1 GiB. */
const mostTableRows = 11_585;

/** A value as it would be written in code, so that `"1"` and `1n` do not pass for 1. */
export function show(value: unknown): string {
  if (typeof value === "bigint") return `${value}n`;
  return typeof value === "string" ? JSON.stringify(value) : String(value);
}

function checkObject(name: string, value: unknown): void {
  if (typeof value === "object" && value !== null) return;
  throw new TypeError(`${name} must be an object, but is ${show(value)}.`);
}

export function checkOptions(options: OracleOptions): CheckedOptions {
  checkObject("options", options);
  const { epsilon = 0, tau, method = "auto" } = options;
  if (!(Number.isFinite(epsilon) && epsilon >= 0 && epsilon <= 1)) {
    throw new RangeError(`epsilon must be a number from 0 to 1, but is ${show(epsilon)}.`);
  }
  if (tau !== undefined && !(typeof tau === "number" && tau >= 1)) {
    throw new RangeError(`tau must be a number of at least 1, but is ${show(tau)}.`);
  }
  if (!tableMethods.includes(method)) {
    throw new RangeError(
      `method must be one of ${tableMethods.join(", ")}, but is ${show(method)}.`,
    );
  }
  return { epsilon, tau: tau === undefined ? tau : Math.ceil(tau), method };
}

export function checkTableFits(rows: number, tau: number): void {
  if (rows <= mostTableRows) return;
  const gibibytes = ((8 * rows * rows) / 2 ** 30).toFixed(1);
  throw new RangeError(
    `tau = ${tau} needs a table of ${rows} × ${rows} entries (${gibibytes} GiB), and the limit is ` +
      `1 GiB. Raise tau, or leave it out.`,
  );
}

export function checkList(name: string, list: unknown): void {
  if (Array.isArray(list) || (ArrayBuffer.isView(list) && "length" in list)) return;
  throw new TypeError(`${name} must be an array or a typed array, but is ${show(list)}.`);
}

export function checkPoints<Points extends Record<"positions" | "colors", ArrayLike<unknown>>>(
  points: Points,
): Points {
  checkObject("points", points);
  const { positions, colors } = points;
  checkList("positions", positions);
  checkList("colors", colors);
  if (positions.length === colors.length) return points;
  throw new RangeError(
    `positions has ${positions.length} entries and colors has ${colors.length}, ` +
      `but both need one for each point.`,
  );
}

export function checkInteger(name: string, value: number, limit = Number.MAX_SAFE_INTEGER): void {
  if (Number.isInteger(value) && value >= 0 && value <= limit) return;
  const wanted = value > limit ? `at most ${limit}` : "a non-negative integer";
  throw new RangeError(`${name} must be ${wanted}, but is ${show(value)}.`);
}

/** Checks that all values are integers from 0 to `limit`, and returns the largest (0 for none). */
export function checkIntegers(
  name: string,
  values: ArrayLike<number>,
  limit = Number.MAX_SAFE_INTEGER,
): number {
  let largest = 0;
  for (let i = 0; i < values.length; i++) {
    const value = values[i];
    if (!(Number.isInteger(value) && value >= 0 && value <= limit)) {
      checkInteger(`${name}[${i}]`, value, limit);
    }
    if (value > largest) largest = value;
  }
  return largest;
}
