import type { Data } from "../platform/platform.js";

/** A lifetime that one text has in place of its definition's. */
export interface Lifetime {
  seconds: number;
  /** Its cookie has no expiry. The definition's `maxAge` holds for it as well. */
  endsWithBrowser?: boolean;
}

export interface Opened {
  data: Data;
  /** It was not written the way that it would be now. */
  stale: boolean;
  /** Of a sealed text, in Unix time. */
  issued?: number;
  lifetime?: Lifetime;
  /** A session's stamp. */
  stamp?: number;
  /** What the head of an earlier release's session has in the stamp's place. */
  id?: string;
}

/** Data to a cookie's text and back. */
export interface Envelope {
  seal(name: string, data: Data, lifetime?: Lifetime, stamp?: number): Promise<string>;
  /** Throws only `CookieError`. */
  open(name: string, text: string): Promise<Opened>;
  /** The length of the text that so many bytes give. */
  lengthOf(bytes: number): number;
}
