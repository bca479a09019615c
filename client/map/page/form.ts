/** The form at the top of the map's page, where the user chooses terms, scope and switches. */
import type { MapForm } from "../messages";
import { byId, send } from "./dom";

const terms = byId("terms", HTMLInputElement);
const scope = byId("scope", HTMLSelectElement);
const fileOption = byId("file", HTMLOptionElement);
const caseSensitive = byId("caseSensitive", HTMLInputElement);
const wholeWord = byId("wholeWord", HTMLInputElement);
const button = (id: string): HTMLButtonElement => byId(id, HTMLButtonElement);
const formats = ["csv", "svg"] as const;

export function connectForm(): void {
  byId("form", HTMLFormElement).onsubmit = ask;
  for (const control of [scope, caseSensitive, wholeWord]) control.onchange = ask;
  for (const source of ["frequent", "pinned"] as const) {
    button(source).onclick = () => send({ kind: "fill", source });
  }
  for (const format of formats) button(format).onclick = () => send({ kind: "export", format });
}

export function showForm(form: MapForm, fileName: string | undefined): void {
  fileOption.textContent = fileName ?? "No file is open";
  fileOption.disabled = button("frequent").disabled = fileName === undefined;
  terms.value = form.terms;
  scope.value = form.scope;
  caseSensitive.checked = form.caseSensitive;
  wholeWord.checked = form.wholeWord;
}

export function allowExport(isAllowed: boolean): void {
  for (const format of formats) button(format).disabled = !isAllowed;
}

function ask(event: Event): void {
  event.preventDefault();
  const form: MapForm = {
    terms: terms.value,
    scope: scope.value === "file" ? "file" : "workspace",
    caseSensitive: caseSensitive.checked,
    wholeWord: wholeWord.checked,
  };
  send({ kind: "ask", form });
}
