import { createElement } from "react";
import { type Field, findResets, joinTexts, type Serialized } from "../../query/index.js";
import { viewOf, withoutTyped } from "../optimistic/value.js";
import type { LoadedState } from "../router/loaded-state.js";
import type { StateInputsComponent } from "./types.js";
import { type Binding, useStore } from "./use-store.js";

/** What a GET form must send for a field, beside its own inputs, to make a complete link. */
function hiddenValue(field: Field, serialized: string, isShown: boolean): string {
  // An unticked checkbox sends nothing, which would leave its field as it was.
  if (isShown) return field.checkable ? joinTexts(field, []) : "";
  return field.shared ? serialized : "";
}

/** Code that reads the URL itself would take `tags=` for an item, and a short link needs no default. */
function isNeedless(
  { shared, spelled, serializedDefault, prefix }: Field,
  serialized: string,
): boolean {
  const isDefault =
    serialized === serializedDefault ||
    (serialized === prefix && serializedDefault === `${prefix}false`);
  return shared && !spelled && isDefault;
}

function hiddenQuery(loaded: LoadedState, view: Serialized, shown: readonly PropertyKey[]): string {
  const { fields, redirects, remembersNothing } = loaded;
  const resets = findResets(fields, shown as string[], () => true);
  let anchor = remembersNothing ? undefined : loaded.anchor;
  const parts = fields.map((field) => {
    const isShown = shown.includes(field.name);
    const kept = resets.includes(field) ? field.serializedDefault : view[field.name]!;
    const serialized = hiddenValue(field, kept, isShown);
    const isLeftOut =
      (redirects || (remembersNothing && loaded.short)) && isNeedless(field, serialized);
    if (field.params[0] === anchor?.param && (isShown || !isLeftOut)) anchor = undefined;
    return isLeftOut ? "" : serialized;
  });
  return [...parts, anchor?.text].join("&");
}

/** Makes `StateInputs` for one framework. */
export function createInputs(useBinding: () => Binding): StateInputsComponent {
  return function StateInputs({ except = [], name }) {
    const { loaded, values } = useStore(useBinding(), name);
    if (!loaded) return [];
    const query = hiddenQuery(loaded, viewOf(loaded, withoutTyped(values)), except);
    return [...new URLSearchParams(query)].map(([name, value], key) =>
      createElement("input", { type: "hidden", name, value, key }),
    );
  };
}
