/** Milliseconds that one call takes. */
export function time(work: () => unknown): number {
  const start = performance.now();
  work();
  return performance.now() - start;
}

export async function timeAsync(work: () => Promise<unknown>): Promise<number> {
  const start = performance.now();
  await work();
  return performance.now() - start;
}

export function median(values: number[]): number {
  return values.toSorted((a, b) => a - b)[values.length >> 1];
}

export function geometricMean(values: number[]): number {
  return Math.exp(values.reduce((sum, value) => sum + Math.log(value), 0) / values.length);
}

/** Prints a Markdown table, with numbers to three significant digits. */
export function printTable(title: string, rows: Record<string, string | number>[]): void {
  const columns = Object.keys(rows[0]);
  const show = (value: string | number) =>
    typeof value === "string" ? value : value.toLocaleString("en", { maximumSignificantDigits: 3 });
  const cells = rows.map((row) => columns.map((column) => show(row[column])));
  const lines = [columns, columns.map(() => "---"), ...cells];
  console.log(`\n${title}\n\n${lines.map((line) => `| ${line.join(" | ")} |`).join("\n")}`);
}
