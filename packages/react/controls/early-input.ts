import type { LoadedState } from "../../query/index.js";
import type { Store } from "../store/store.js";
import { type Control, readControl, setFrom } from "./bind.js";

function describe(control: Control): string {
  return `${control.checked} ${readControl(control, [])}`;
}

/**
 * Tells whether the visitor has changed a control, by comparing it with a copy that the browser has
 * reset.
 */
function isEdited(control: HTMLInputElement): boolean {
  const form = document.createElement("form");
  const copy = form.appendChild(control.cloneNode(true) as HTMLInputElement);
  form.reset();
  return describe(copy) !== describe(control);
}

/** Applies what the visitor did to bound controls before the scripts had loaded. */
export function applyEarlyInput(store: Store, loaded: LoadedState): void {
  for (const control of document.querySelectorAll<HTMLInputElement>("[data-cookie-state]")) {
    const { type, name, checked, dataset } = control;
    const field = loaded.fields.find((field) => field.params[0] === name);
    const isOwn = field && dataset.cookieState === loaded.name;
    if (!isOwn || (type === "radio" && !checked) || !isEdited(control)) continue;
    const own = type === "checkbox" ? control.getAttribute("value") : null;
    setFrom(store, loaded, field, control, own ?? undefined);
  }
}
