import type { Serialized } from "../../query/index.js";

const EVENTS = [
  "pointerdown",
  "pointerup",
  "pointercancel",
  "click",
  "keydown",
  "focusout",
  "prerenderingchange",
];
const NOT_TYPED = /^(checkbox|radio|range|color|file|select)/;

/** One drag, or the typing up to Enter or a blur, or else one `set`. All its changes share a history entry. */
export interface Gesture {
  hasEntry?: boolean;
}

/** What the focused input shows, whatever the loader makes of it. */
export interface Typed {
  values: Serialized;
  /** What the input holds, by the field that it is bound to. */
  texts?: Partial<Serialized> | undefined;
}

interface InputEvents {
  /** The visitor presses something in this tab, or opens it after it was prerendered. */
  onPress(): void;
  /** The visitor presses Enter in an input. */
  onEnter(): void;
  /** What is typed has ended. */
  onBlur(): void;
}

/** Follows what the visitor does with the pointer and the keys. */
export class Input {
  typed: Typed | undefined;
  /** The element into which that was typed. */
  #element: unknown;
  #typing: Gesture = {};
  #drag: Gesture | undefined;

  listen({ onPress, onEnter, onBlur }: InputEvents): void {
    const onEvent = (event: Event): void => {
      const { type, key, isComposing, target } = event as KeyboardEvent;
      if (type === "focusout") {
        this.checkFocus();
        onBlur();
        return;
      }
      // A key ends a drag too, since no `pointerup` arrives after a select's list or a context menu has opened.
      this.#drag = type === "pointerdown" ? {} : undefined;
      if (type !== "pointerup" && type !== "pointercancel") onPress();
      if (key !== "Enter" || isComposing || !(target instanceof HTMLInputElement)) return;
      this.#typing = {};
      // The input now shows its value as a link spells it, which is what its form goes on to send.
      this.typed &&= { values: this.typed.values };
      onEnter();
    };
    for (const type of EVENTS) addEventListener(type, onEvent, true);
  }

  /** Notes a `set` of these values, and gives the gesture that it belongs to. */
  onSet(values: Serialized, text?: string): Gesture {
    const { type, target } = globalThis.event ?? {};
    const isEdit = (type === "input" || type === "change") && target === document.activeElement;
    if (isEdit && !NOT_TYPED.test((target as HTMLInputElement).type)) {
      // One event may set more than the input's own field.
      const [id = ""] = Object.keys(values);
      const texts = text === undefined ? this.typed?.texts : { [id]: text };
      this.typed = { values: { ...this.typed?.values, ...values }, texts };
      this.#element = target;
      return this.#typing;
    }
    if (Object.keys(values).some((id) => this.typed?.values[id])) this.typed = undefined;
    return this.#drag ?? {};
  }

  /** Ends the typing if its input has lost the focus. An input that is removed sends no event. */
  checkFocus(): void {
    if (this.#element !== document.activeElement) this.endTyping();
  }

  endTyping(): void {
    this.#typing = {};
    this.typed = undefined;
  }
}
