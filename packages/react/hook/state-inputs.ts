import { createElement } from "react";
import {
  childrenOf,
  type Field,
  fieldsOf,
  type LoadedState,
  type PageField,
  type Serialized,
  withResets,
} from "../../query/index.js";
import type { StateInputsComponent } from "./types.js";
import { type Binding, usePage } from "./use-page.js";

/** Code that reads the URL itself would take `tags=` for an item, and a short link needs no default. */
function isNeedless({ shared, spelled, serializedDefault }: Field, serialized: string): boolean {
  return shared && !spelled && [serialized, `${serialized}false`].includes(serializedDefault);
}

/** What a GET form must send for a state, beside the fields that it has controls for, to make a complete link. */
function hiddenQuery(state: LoadedState, shown: PageField[], view: Serialized): string {
  const { fields, redirects, remembersNothing, short } = state;
  let anchor = remembersNothing ? undefined : state.anchor;
  const pieces = fields.map((field) => {
    const isShown = shown.includes(field);
    // An unticked checkbox sends nothing, which would leave its field as it was.
    const piece =
      (isShown ? field.checkable && field.prefix : field.shared && view[field.id]) || "";
    const isLeftOut = (redirects || (remembersNothing && short)) && isNeedless(field, piece);
    if (field.params[0] === anchor?.param && (isShown || !isLeftOut)) anchor = undefined;
    return isLeftOut ? "" : piece;
  });
  return [...pieces, anchor?.text].join("&");
}

/** Makes `StateInputs` for one framework. */
export function createInputs(useBinding: () => Binding): StateInputsComponent {
  return function StateInputs({ except = [], name }) {
    const { page, screen, loaded, family } = usePage(useBinding(), name);
    if (!loaded) return [];
    const states = [...family, ...childrenOf(page.states, loaded)];
    const shown = family.flatMap((state) => {
      const prefix = state === loaded ? "" : `${state.name}.`;
      return state.fields.filter((field) => except.map(String).includes(prefix + field.name));
    });
    // A control may get any value, so whatever depends on it is reset.
    const controls = Object.fromEntries(shown.map(({ id }) => [id, ""]));
    const view = { ...screen.view, ...withResets(fieldsOf(states), {}, controls) };
    const query = states.map((state) => hiddenQuery(state, shown, view)).join("&");
    return [...new URLSearchParams(query)].map(([name, value], key) =>
      createElement("input", { type: "hidden", name, value, key }),
    );
  };
}
