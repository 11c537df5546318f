/** A fault in a state's definition or use, or a bad parameter in one of the `read` functions. */
export class StateError extends Error {
  /** Always `"StateError"`. */
  override readonly name = "StateError";
}

/** Something that could not be used or remembered. The page shows a default in its place. */
export interface Problem {
  /** The name of the field. It is absent when no single field is at fault. */
  field?: string;
  /** Where the value came from. */
  source: "url" | "form" | "cookie";
  /** An English sentence for a developer. It may quote a visitor's text, so show it only as text. */
  message: string;
}

/** Returned in place of a refused value. Throwing would cost a stack trace for each bad link. */
export class Bad {
  /** Continues a sentence about the field, as "is not a number" does. */
  readonly reason: string;

  constructor(reason: string) {
    this.reason = reason;
  }
}

/** What a field can hold. A `Bad` is none of these, so the compiler asks for a check of `Value | Bad`. */
export type Value =
  string | number | boolean | bigint | Date | null | undefined | Value[] | { [key: string]: Value };

const MAX_QUOTE = 120;

/** Cuts a text that may be a visitor's, and so of any length. */
export function shorten(message: string): string {
  return message.length > MAX_QUOTE ? `${message.slice(0, MAX_QUOTE)}…` : message;
}
