import { type Field, type Formats, writeItem } from "../query/index.js";
import { reportNoEvent } from "./mistakes.js";
import type { Answer } from "./store/answer.js";
import { type Change, findChange, hasProblem } from "./store/changes.js";
import type { SetOptions } from "./store/open-changes.js";
import type { Store } from "./store/store.js";
import type { BindOptions, BoundProps, ControlEvent } from "./types.js";
import { textFrom, wordsOf } from "./words.js";

/** What is used of an input or a select. */
export interface Control {
  type: string;
  value: string;
  checked?: boolean;
  selectedOptions?: Iterable<{ value: string }>;
}

/** The words that a control gives its field. `own` is a checkbox's or a radio button's value. */
export function readControl(control: Control, others: string[], own?: string): string[] {
  if (control.selectedOptions) return [...control.selectedOptions].map((option) => option.value);
  if (control.type !== "checkbox") return [own ?? control.value];
  if (own === undefined) return [`${control.checked}`];
  return control.checked ? [...new Set([...others, own])] : others.filter((word) => word !== own);
}

/** Sets a field to what its control holds. */
export function setFrom(
  store: Store,
  rendered: Answer,
  field: Field,
  control: Control,
  own?: string,
  options?: SetOptions,
): void {
  const answer = store.find(rendered.name) ?? rendered;
  const others = field.list ? wordsOf(answer, field, store.changesOn()) : [];
  const text = textFrom(field, readControl(control, others, own), !!control.selectedOptions);
  store.set(answer, { [field.name]: text }, options, control.value);
}

/** The props that tie a native control to a field. */
export function bindField(
  store: Store,
  answer: Answer,
  changes: Change[],
  field: Field,
  options: BindOptions<unknown>,
  formats: Formats | undefined,
): BoundProps {
  const own = "value" in options ? writeItem(field, options.value, formats) : undefined;
  const words = wordsOf(answer, field, changes);
  const props = {
    name: field.params[0]!,
    "aria-invalid": hasProblem(answer, field) || undefined,
    "data-cookie-state": answer.name,
    onChange(event: ControlEvent | undefined): void {
      if (event?.target) setFrom(store, answer, field, event.target as Control, own, options);
      else if (process.env.NODE_ENV !== "production") reportNoEvent(answer, field.name);
    },
  };
  if (own !== undefined) {
    return { ...props, value: own, checked: own ? words.includes(own) : !words.length };
  }
  const typed = findChange(changes, answer, field)?.word;
  // A sorting and a custom format for a whole value are one choice, and not several.
  const isPlain = !field.format || field.format === "comma" || field.each;
  if (isPlain && field.list) return { ...props, value: typed ?? words };
  if (isPlain && field.checkable) return { ...props, checked: words[0] === "true" };
  const word = words.join();
  return {
    ...props,
    value: typed ?? (isPlain && field.kind === "date" ? word.split("T")[0] : word),
  };
}
