import {
  type Formats,
  isJoined,
  joinTexts,
  type LoadedState,
  type PageField,
  splitTexts,
  writeItem,
} from "../../query/index.js";
import { hasProblem, type SetOptions } from "../changes/changes.js";
import type { Screen } from "../store/screen.js";
import type { Store } from "../store/store.js";
import { checkPatch, reportKeyed, reportNoEvent } from "../store/warnings.js";

// Controls deal in texts: the values of a field's parameter, before they are encoded for a link.

/** The field of this name, if a control's texts can change it. */
export function findWritable(state: LoadedState, name: string): PageField | undefined {
  const field = state.fields.find((own) => own.name === name && own.params[0]);
  if (process.env.NODE_ENV !== "production") {
    checkPatch(state, { [name]: undefined });
    if (field?.keyed) reportKeyed(state, name);
  }
  return field?.keyed ? undefined : field;
}

/** Serializes what a box holds. An emptied number or date means the default. */
export function serializeText(field: PageField, text: string): string {
  const { kind, format, list, today } = field;
  if (!text && !list && (kind !== "string" || today)) return field.serializedDefault;
  if (isJoined(format)) {
    // A box turns a pasted column of numbers into a row with spaces. People type a space after a comma.
    const row =
      kind === "number" || kind === "bigint" ? text.replace(/(\d)[ \t\n]+/g, "$1,") : text;
    return joinTexts(field, row.trim().split(/\s*,\s*/));
  }
  // What an input for a date leaves out of ISO 8601 is added, so that equal dates are serialized alike.
  const isDate =
    kind === "date" && !format && /^\d{4}-\d\d-\d\d(T\d\d(:\d\d){1,2}(\.\d+)?)?$/.test(text);
  return joinTexts(field, [isDate ? text + "0000-00-00T00:00:00.000Z".slice(text.length) : text]);
}

/** The options of `bind`. Those of `set` apply to each change of the control. */
export interface BindOptions<Value> extends SetOptions {
  /** The value that this radio button stands for, or the item of a list that this checkbox stands for. */
  value?: Value extends readonly (infer Item)[] ? Item : Value;
  /**
   * Names the control where it is not the usual one for the field's type. Use `"select"` for a boolean in
   * a `<select>`, and `"datetime-local"` for a date with its time, which is in UTC.
   */
  as?: unknown extends Value ? "select" | "datetime-local" : ControlFor<Value>;
}

type ControlFor<Value> = Value extends boolean
  ? "select"
  : Value extends Date
    ? "datetime-local"
    : never;

/** The change event of an input, a select or a textarea. */
export interface ControlEvent {
  /** The control that has changed. */
  target: object;
}

/** What `bind` returns. Spread it onto a native control. */
export interface BoundProps {
  /** The field's parameter, so that the control's form also works without JavaScript. */
  name: string;
  /** The text of an input or a select, or the texts of a multiple select. */
  value?: string | string[];
  /** Whether a checkbox or a radio button is ticked. */
  checked?: boolean;
  /** Sets the field to what the control holds. */
  onChange(event: ControlEvent): void;
  /** Keeps the browser from filling the control with another view's value after Back. */
  autoComplete?: "off";
  /** Present while the loader refuses the field's value. */
  "aria-invalid"?: true;
  /** The state's name, by which the hook finds what was entered before the scripts had loaded. */
  "data-cookie-state"?: string;
}

/** What is used of an input or a select. */
interface Control {
  type: string;
  value: string;
  checked?: boolean;
  selectedOptions?: Iterable<{ value: string }>;
}

/** The texts that a control gives its field. `own` is a checkbox's or a radio button's value. */
function readControl(control: Control, others: string[], own?: string): string[] {
  if (control.selectedOptions) return [...control.selectedOptions].map((option) => option.value);
  if (control.type !== "checkbox") return [own ?? control.value];
  if (own === undefined) return [`${control.checked}`];
  return control.checked ? [...new Set([...others, own])] : others.filter((text) => text !== own);
}

/** Sets a field to what its control holds. */
function setFrom(
  store: Store,
  state: LoadedState,
  field: PageField,
  control: Control,
  own?: string,
  options?: SetOptions,
): void {
  const texts = readControl(control, splitTexts(field, store.view[field.id] ?? ""), own);
  // An empty option of a select is a choice, and so is an item with spaces around it.
  const isChoice = control.selectedOptions || control.type === "checkbox";
  const serialized = isChoice ? joinTexts(field, texts) : serializeText(field, texts[0]!);
  store.set(state, { [field.id]: serialized }, options, control.value);
}

/** The props that tie a native control to a field. */
export function bindField(
  store: Store,
  loaded: LoadedState,
  screen: Screen,
  field: PageField,
  options: BindOptions<unknown>,
  formats: Formats | undefined,
): BoundProps {
  const own = "value" in options ? writeItem(field, options.value, formats) : undefined;
  const texts = splitTexts(field, screen.shown[field.id]!);
  const props = {
    name: field.params[0]!,
    autoComplete: "off" as const,
    "aria-invalid": hasProblem(loaded, field) || undefined,
    "data-cookie-state": loaded.name,
    onChange(event: ControlEvent | undefined): void {
      if (event?.target) setFrom(store, loaded, field, event.target as Control, own, options);
      else if (process.env.NODE_ENV !== "production") reportNoEvent(loaded, field.name);
    },
  };
  // This tells `reportMismatches` how the control was bound.
  if (process.env.NODE_ENV !== "production" && (options.as || own !== undefined))
    Object.assign(props, { "data-as": options.as ?? "value" });
  if (own !== undefined) {
    return { ...props, value: own, checked: own ? texts.includes(own) : !texts.length };
  }
  const typed = screen.typed?.texts?.[field.id];
  // A sorting and a custom format for a whole value are one choice, and not several.
  const isPlain = !field.format || field.format === "comma" || field.each;
  if (isPlain && field.list) return { ...props, value: typed ?? texts };
  if (isPlain && field.checkable && !options.as) return { ...props, checked: texts[0] === "true" };
  const text = texts.join();
  // An input's date has no zone, and its time has no seconds unless they count.
  const tail = options.as ? /((:00)?\.000)?Z/ : /T.*/;
  return {
    ...props,
    value: typed ?? (isPlain && field.kind === "date" ? text.replace(tail, "") : text),
  };
}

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
