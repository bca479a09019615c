/** Keeps a user's text plain wherever VS Code, or an exported file, would read it as markup. */

/** White space as single spaces, and control characters as the replacement character. */
export function oneLine(text: string): string {
  return text.replace(/\s+/g, " ").replace(/[\p{Cc}\p{Cs}\uFFFE\uFFFF]/gu, "\uFFFD");
}

/** For quick picks and the status bar, which draw `$(name)` as an icon. */
export function plainLabel(text: string): string {
  return oneLine(text).replace(/\$\([a-z\d-]+(?:~[a-z]+)?\)/gi, "\\$&");
}

/** For notifications, which turn `[text](command:…)` into a link and offer no way to escape it. */
export function plainMessage(text: string): string {
  return oneLine(text).replaceAll("](", "]\u200B(");
}

/** A Markdown code span, fenced with more backticks than any run in the text. */
export function codeSpan(text: string): string {
  const longestRun = (text.match(/`+/g) ?? []).reduce((most, run) => Math.max(most, run.length), 0);
  const fence = "`".repeat(longestRun + 1);
  const padding = longestRun > 0 ? " " : "";
  return fence + padding + oneLine(text) + padding + fence;
}

/** Text in a Markdown paragraph or table, with a backslash before all that could be markup. */
export function markdownText(text: string): string {
  return oneLine(text).replace(/[\\`*_[\]<>|~&#!$:@]|(?<=www)\./gi, "\\$&");
}

export function xmlText(text: string): string {
  return oneLine(text).replace(/[&<>"']/g, (character) => `&#${character.charCodeAt(0)};`);
}

/** A quoted CSV field. An apostrophe stops a spreadsheet from running the text as a formula. */
export function csvText(text: string): string {
  const guard = /^\s*[=+\-@]/.test(text) ? "'" : "";
  return `"${guard}${text.replaceAll('"', '""')}"`;
}
