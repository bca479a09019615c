/** The query box's page: it searches as the user types, and recalls earlier queries by the arrows. */
import type { Unit } from "../../../src/model/results";
import { byId, element, isMac, selectAllAtOnce } from "../../format/dom";
import { keyLabel, switchLooks } from "../../format/phrases";
import { Debounce } from "../../state/debounce";
import { defaultOptions, type SwitchName, switchNames, type TypedQuery } from "../../state/search";
import type { FromHome, HomeForm, ToHome } from "../messages";
import { OperatorList } from "./operator-list";

declare function acquireVsCodeApi(): { postMessage(message: FromHome): void };
const extension = acquireVsCodeApi();

const query = byId("query", HTMLInputElement);
const unit = byId("unit", HTMLSelectElement);
const where = byId("where", HTMLSelectElement);
const include = byId("include", HTMLInputElement);
const exclude = byId("exclude", HTMLInputElement);
const typing = new Debounce(() => search(false), { quiet: 250, longest: 1500 });
const operators = new OperatorList(query, byId("operators", HTMLUListElement), () =>
  typing.trigger(),
);

const faces: Record<SwitchName, string> = {
  caseSensitive: "Aa",
  wholeWord: "ab",
  ignoreAccents: "é=e",
  raw: "raw",
  documents: "PDF",
};
const switches = switchNames.map((name) => {
  const { title, key } = switchLooks[name];
  const tip = `${title} (${keyLabel(key, isMac)})`;
  const button = element(
    "button",
    { type: "button", className: name, title: tip, ariaLabel: title },
    faces[name],
  );
  button.addEventListener("click", () => {
    button.ariaPressed = String(button.ariaPressed !== "true");
    search(false);
  });
  return { name, key, button };
});
byId("switches", HTMLSpanElement).append(...switches.map(({ button }) => button));

let history: readonly TypedQuery[] = [];
/** The place in the history, and what was typed before going there. */
let recall: { index: number; draft: TypedQuery } | undefined;
let typedAt = -Infinity;

function readForm(): HomeForm {
  const form = { ...defaultOptions, query: query.value, unit: unit.value as Unit };
  for (const { name, button } of switches) form[name] = button.ariaPressed === "true";
  return {
    ...form,
    where: where.value as HomeForm["where"],
    include: include.value,
    exclude: exclude.value,
  };
}

function showQuery(typed: TypedQuery): void {
  query.value = typed.query;
  unit.value = typed.unit;
  for (const { name, button } of switches) button.ariaPressed = String(typed[name]);
  operators.hide();
}

function search(isFinal: boolean): void {
  typing.cancel();
  include.disabled = exclude.disabled = where.value === "file";
  extension.postMessage({ kind: "search", form: readForm(), isFinal });
}

function stepInHistory(step: 1 | -1): void {
  recall ??= { index: history.at(0)?.query === query.value.trim() ? 0 : -1, draft: readForm() };
  recall.index = Math.max(-1, Math.min(recall.index + step, history.length - 1));
  showQuery(recall.index < 0 ? recall.draft : history[recall.index]);
  typing.trigger();
}

/** True if the key was the query's own. */
function pressInQuery(event: KeyboardEvent): boolean {
  const { key } = event;
  if (operators.press(key)) return true;
  if (key === "ArrowUp") stepInHistory(1);
  else if (key !== "ArrowDown") return false;
  else if (recall && recall.index >= 0) stepInHistory(-1);
  else extension.postMessage({ kind: "focusResults" });
  return true;
}

/** True if the key was the form's own. */
function press(event: KeyboardEvent): boolean {
  if (event.isComposing) return false;
  if (event.key === "ArrowDown" && (event.ctrlKey || event.metaKey)) {
    extension.postMessage({ kind: "focusResults" });
    return true;
  }
  if (event.target === query && pressInQuery(event)) return true;
  if (event.key === "Enter" && event.target instanceof HTMLInputElement) {
    operators.hide();
    search(true);
    return true;
  }
  const isChord = event.altKey && event.metaKey === isMac && !event.ctrlKey;
  const pressed = isChord ? switches.find(({ key }) => event.code === `Key${key}`) : undefined;
  pressed?.button.click();
  return pressed !== undefined;
}

const form = byId("form", HTMLFormElement);
form.addEventListener("keydown", (event) => {
  if (!press(event)) return;
  event.preventDefault();
  // VS Code would take the key too, and open a menu for it.
  event.stopPropagation();
});
form.addEventListener("input", ({ target }) => {
  recall = undefined;
  typedAt = performance.now();
  if (target instanceof HTMLSelectElement) search(false);
  else typing.trigger();
});
document.addEventListener("keydown", selectAllAtOnce);
window.addEventListener("focus", () => {
  if (document.activeElement === document.body) query.focus();
});
window.addEventListener("message", ({ data: message }: MessageEvent<ToHome>) => {
  switch (message.kind) {
    case "form":
      typing.cancel();
      Object.assign(byId("kept", HTMLOptionElement), {
        hidden: !message.keptName,
        text: `In ${message.keptName ?? ""}`,
      });
      showQuery(message.form);
      where.value = message.form.where;
      include.value = message.form.include;
      exclude.value = message.form.exclude;
      include.disabled = exclude.disabled = false;
      break;
    case "history":
      ({ history } = message);
      break;
    case "focus":
      query.focus();
      // VS Code gives the focus before this arrives, and the next key would erase a fast typist's start.
      if (performance.now() - typedAt > 1000) query.select();
  }
});
extension.postMessage({ kind: "ready" });
