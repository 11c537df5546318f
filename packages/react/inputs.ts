import { createElement } from "react";
import { type Field, joinWords } from "../query/index.js";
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

/** Makes `StateInputs` for one framework. */
export function createInputs(useBinding: () => Binding): StateInputsComponent {
  return function StateInputs({ except = [], name }) {
    const { answer, changes } = useScreen(useBinding(), name);
    if (!answer) return [];
    const texts = textsOf(answer, withoutTyped(changes));
    const query = answer.fields
      .map((field) => hiddenText(field, texts[field.name]!, except.includes(field.name as never)))
      .join("&");
    return [...new URLSearchParams(query)].map(([name, value], key) =>
      createElement("input", { type: "hidden", name, value, key }),
    );
  };
}
