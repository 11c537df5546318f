import { type Field, type Formats, writeItem } from "../../query/index.js";
import type { Optimistic, SetOptions } from "../optimistic/value.js";
import { hasProblem, type LoadedState } from "../router/loaded-state.js";
import type { Store } from "../store/store.js";
import { reportNoEvent } from "../store/warnings.js";
import { serializeTexts, textsOf, typedText } from "./texts.js";

/** The options of `bind`: those of `set`, and the value of a radio button or of one checkbox. */
export interface BindOptions<Value> extends SetOptions {
  value?: Value extends readonly (infer Item)[] ? Item : Value;
}

/** The change event of an input, a select or a textarea. */
export interface ControlEvent {
  target: object;
}

/** Spread these onto a native control. */
export interface BoundProps {
  name: string;
  value?: string | string[];
  checked?: boolean;
  onChange(event: ControlEvent): void;
  "aria-invalid"?: true;
  "data-cookie-state"?: string;
}

/** What is used of an input or a select. */
export interface Control {
  type: string;
  value: string;
  checked?: boolean;
  selectedOptions?: Iterable<{ value: string }>;
}

/** The texts that a control gives its field. `own` is a checkbox's or a radio button's value. */
export function readControl(control: Control, others: string[], own?: string): string[] {
  if (control.selectedOptions) return [...control.selectedOptions].map((option) => option.value);
  if (control.type !== "checkbox") return [own ?? control.value];
  if (own === undefined) return [`${control.checked}`];
  return control.checked ? [...new Set([...others, own])] : others.filter((text) => text !== own);
}

/** Sets a field to what its control holds. */
export function setFrom(
  store: Store,
  rendered: LoadedState,
  field: Field,
  control: Control,
  own?: string,
  options?: SetOptions,
): void {
  const loaded = store.find(rendered.name) ?? rendered;
  const others = field.list ? textsOf(loaded, field, store.valuesOn()) : [];
  const serialized = serializeTexts(
    field,
    readControl(control, others, own),
    !!control.selectedOptions,
  );
  store.set(loaded, { [field.name]: serialized }, options, control.value);
}

/** The props that tie a native control to a field. */
export function bindField(
  store: Store,
  loaded: LoadedState,
  values: Optimistic[],
  field: Field,
  options: BindOptions<unknown>,
  formats: Formats | undefined,
): BoundProps {
  const own = "value" in options ? writeItem(field, options.value, formats) : undefined;
  const texts = textsOf(loaded, field, values);
  const props = {
    name: field.params[0]!,
    "aria-invalid": hasProblem(loaded, field) || undefined,
    "data-cookie-state": loaded.name,
    onChange(event: ControlEvent | undefined): void {
      if (event?.target) setFrom(store, loaded, field, event.target as Control, own, options);
      else if (process.env.NODE_ENV !== "production") reportNoEvent(loaded, field.name);
    },
  };
  if (own !== undefined) {
    return { ...props, value: own, checked: own ? texts.includes(own) : !texts.length };
  }
  const typed = typedText(loaded, field, values);
  // A sorting and a custom format for a whole value are one choice, and not several.
  const isPlain = !field.format || field.format === "comma" || field.each;
  if (isPlain && field.list) return { ...props, value: typed ?? texts };
  if (isPlain && field.checkable) return { ...props, checked: texts[0] === "true" };
  const text = texts.join();
  return {
    ...props,
    value: typed ?? (isPlain && field.kind === "date" ? text.split("T")[0] : text),
  };
}
