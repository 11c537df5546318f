import { createElement } from "react";
import { type Field, joinWords, type Texts } from "../query/index.js";
import type { Answer } from "./store/answer.js";
import { textsOf, withoutTyped } from "./store/changes.js";
import type { StateInputsComponent } from "./types.js";
import { type Binding, useScreen } from "./use-screen.js";

/** What a GET form must send for a field, beside its own inputs, to make a complete link. */
function hiddenText(field: Field, text: string, isShown: boolean): string {
  // An unticked checkbox sends nothing, which would leave its field as it was.
  if (isShown) return field.checkable ? joinWords(field, []) : "";
  if (!field.shared) return "";
  return field.resetOn.length ? field.fallback : text;
}

/** Code that reads the URL itself would take `tags=` for an item, and a short link needs no default. */
function isNeedless({ shared, spelled, fallback, prefix }: Field, text: string): boolean {
  const isDefault = text === fallback || (text === prefix && fallback === `${prefix}false`);
  return shared && !spelled && isDefault;
}

function hiddenQuery(answer: Answer, texts: Texts, shown: readonly PropertyKey[]): string {
  let { anchor } = answer;
  const parts = answer.fields.map((field) => {
    const isShown = shown.includes(field.name);
    const text = hiddenText(field, texts[field.name]!, isShown);
    const isLeftOut = answer.redirects && isNeedless(field, text);
    if (field.params[0] === anchor?.param && (isShown || !isLeftOut)) anchor = undefined;
    return isLeftOut ? "" : text;
  });
  return [...parts, anchor?.text].join("&");
}

/** Makes `StateInputs` for one framework. */
export function createInputs(useBinding: () => Binding): StateInputsComponent {
  return function StateInputs({ except = [], name }) {
    const { answer, changes } = useScreen(useBinding(), name);
    if (!answer) return [];
    const query = hiddenQuery(answer, textsOf(answer, withoutTyped(changes)), except);
    return [...new URLSearchParams(query)].map(([name, value], key) =>
      createElement("input", { type: "hidden", name, value, key }),
    );
  };
}
