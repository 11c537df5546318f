import type { Data } from "../platform/platform.js";

/** A lifetime that one text has in place of its definition's. */
export interface Lifetime {
  seconds: number;
  /** The cookie has no expiry date. The server still refuses it after the definition's `maxAge`. */
  endsWithBrowser?: boolean;
}

export interface Opened {
  data: Data;
  /** The text has an old secret or format, and should be written again. */
  stale: boolean;
  /** When the text was sealed, in seconds of Unix time. */
  issued?: number;
  lifetime?: Lifetime;
  /** The number of the latest sign-out that the session's writer knew of. */
  stamp?: number;
  /** The id that sessions had before they had stamps. */
  id?: string;
}

/** Turns data into a cookie's text and back. */
export interface Envelope {
  seal(name: string, data: Data, lifetime?: Lifetime, stamp?: number): Promise<string>;
  /** Gives a text's data. Whatever a visitor sends, it throws nothing but a `CookieError`. */
  open(name: string, text: string): Promise<Opened>;
  /** The length of the text that so many bytes give. */
  lengthOf(bytes: number): number;
}
