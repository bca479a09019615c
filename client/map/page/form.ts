/**
 * The form at the top of the map's page, where the user chooses terms, scope, switches and view.
 */
import { units } from "../../../src/model/results";
import type { MapForm, SavedMap } from "../messages";
import { byId } from "../../format/dom";
import { saveForReload, send } from "./host";

const input = (id: string): HTMLInputElement => byId(id, HTMLInputElement);
const button = (id: string): HTMLButtonElement => byId(id, HTMLButtonElement);

const form = byId("form", HTMLFormElement);
const scope = byId("scope", HTMLSelectElement);
const unit = byId("unit", HTMLSelectElement);
const fileOption = byId("file", HTMLOptionElement);
const switches = ["caseSensitive", "wholeWord", "ignoreAccents"] as const;
const formats = ["csv", "svg"] as const;
let fileUri: string | undefined;

export function connectForm(): void {
  form.onsubmit = (event) => {
    event.preventDefault();
    ask();
  };
  // The terms wait for Enter, since leaving their box for a cell must not replace the cells.
  form.onchange = ({ target }) => {
    if (target !== input("terms")) ask();
  };
  for (const source of ["suggested", "pinned"] as const) {
    button(source).onclick = () => send({ kind: "fill", source });
  }
  for (const format of formats) button(format).onclick = () => send({ kind: "export", format });
}

export function showForm(saved: SavedMap, fileName: string | undefined): void {
  const asked = saved.form;
  fileUri = saved.fileUri;
  fileOption.textContent = fileName ?? "No file is open";
  fileOption.disabled = button("suggested").disabled = fileName === undefined;
  input("terms").value = asked.terms;
  scope.value = asked.scope;
  for (const name of switches) input(name).checked = asked[name];
  input(asked.view).checked = true;
  input("amount").valueAsNumber = asked.within.amount;
  unit.value = asked.within.unit;
  settle(asked);
}

export function allowExport(isAllowed: boolean): void {
  for (const format of formats) button(format).disabled = !isAllowed;
}

function ask(): void {
  if (!form.reportValidity()) {
    // The field at fault is hidden in the other view, where it could not be mended.
    input("count").checked = true;
    return;
  }
  const asked: MapForm = {
    terms: input("terms").value,
    scope: scope.value === "file" ? "file" : "workspace",
    caseSensitive: input("caseSensitive").checked,
    wholeWord: input("wholeWord").checked,
    ignoreAccents: input("ignoreAccents").checked,
    view: input("count").checked ? "count" : "closest",
    within: { amount: input("amount").valueAsNumber, unit: units[unit.selectedIndex] },
  };
  settle(asked);
  send({ kind: "ask", form: asked });
}

function settle(asked: MapForm): void {
  byId("reach", HTMLElement).hidden = asked.view !== "count";
  saveForReload({ form: asked, fileUri });
}
