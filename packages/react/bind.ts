import { type Field, type Formats, joinWords, splitWords, writeItem } from "../query/index.js";
import type { Answer } from "./store/answer.js";
import { type Change, findChange, hasProblem, textsOf } from "./store/changes.js";
import type { Store } from "./store/store.js";
import type { BindOptions, BoundProps, ControlEvent } from "./types.js";

/** What is used of an input or a select. */
interface Control {
  type: string;
  value: string;
  checked?: boolean;
  selectedOptions?: Iterable<{ value: string }>;
}

function wordsOf(answer: Answer, field: Field, changes: Change[]): string[] {
  return splitWords(field, textsOf(answer, changes)[field.name]!);
}

/** The words that a control gives its field. `own` is a checkbox's or a radio button's value. */
function readControl(control: Control, field: Field, current: string[], own?: string): string[] {
  if (control.selectedOptions) return [...control.selectedOptions].map((option) => option.value);
  if (control.type !== "checkbox") return [own ?? control.value];
  if (own === undefined) return [`${control.checked}`];
  const others = field.list ? current.filter((word) => word !== own) : [];
  return control.checked ? [...others, own] : others;
}

function toText(field: Field, words: string[], control: Control): string {
  const mayBeEmpty = field.list || field.kind === "string" || !!control.selectedOptions;
  if (!words[0] && !mayBeEmpty) return field.fallback;
  const isDay = field.kind === "date" && !field.format && /^\d{4}-\d\d-\d\d$/.test(words[0]!);
  return joinWords(field, isDay ? [`${words[0]}T00:00:00.000Z`] : words);
}

/** The props that tie a native control to a field. Both deal in the parameter's own words. */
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
    onChange({ target }: ControlEvent): void {
      const control = target as Control;
      const latest = store.find(answer.name) ?? answer;
      const sent = readControl(control, field, wordsOf(latest, field, store.changesOn()), own);
      store.set(latest, { [field.name]: toText(field, sent, control) }, options, control.value);
    },
  };
  if (own !== undefined) {
    return { ...props, value: own, checked: own ? words.includes(own) : !words.length };
  }
  const typed = findChange(changes, answer, field)?.word;
  // A sorting and a custom format are one choice, and not several.
  const isPlain = !field.format || field.format === "comma";
  if (isPlain && field.list) return { ...props, value: typed ?? words };
  if (isPlain && field.checkable) return { ...props, checked: words[0] === "true" };
  const word = words.join();
  return {
    ...props,
    value: typed ?? (isPlain && field.kind === "date" ? word.split("T")[0] : word),
  };
}
