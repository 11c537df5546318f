import type { Awaitable } from "../awaitable.js";
import type { Data } from "../platform/platform.js";

export interface Opened {
  data: Data;
  /** It was not written the way that it would be now. */
  stale: boolean;
}

/** Data to a cookie's text and back. */
export interface Envelope {
  /** `maxAge` replaces the definition's for this one text. */
  seal(name: string, data: Data, maxAge?: number): Awaitable<string>;
  /** Throws only `CookieError`. */
  open(name: string, text: string): Awaitable<Opened>;
  /** The length of the text that so many bytes give. */
  lengthOf(bytes: number): number;
}
