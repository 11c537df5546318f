/** Something that the merge could not use. The page shows a default in its place. */
export interface Problem {
  /** Absent when no single field is at fault. */
  field?: string;
  source: "url" | "form" | "cookie";
  message: string;
}

/** Returned in place of a refused value. Throwing would cost a stack trace for each bad link. */
export class Bad {
  /** Continues a sentence about the field: "is not a number". It never quotes the value. */
  readonly reason: string;

  constructor(reason: string) {
    this.reason = reason;
  }
}

const MAX_QUOTE = 120;

/** A schema's message may quote a visitor's text. */
export function shorten(message: string): string {
  return message.length > MAX_QUOTE ? `${message.slice(0, MAX_QUOTE)}…` : message;
}
