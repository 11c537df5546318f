import { CookieError } from "../error.js";
import type { Data } from "../platform/platform.js";
import { platform } from "../platform/runtime.js";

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

/** Whether no other base64url text decodes to the same bytes: its spare bits are zero. */
export function isCanonical(text: string): boolean {
  const rest = text.length % 4;
  if (rest < 2) return rest === 0;
  return (rest === 2 ? "AQgw" : "AEIMQUYcgkosw048").includes(text.at(-1)!);
}

/** Undoes the quotes and the percent-encoding that other writers put on a base64 cookie value. */
export function unwrap(value: string): string {
  const bare = value.startsWith('"') && value.endsWith('"') ? value.slice(1, -1) : value;
  return bare.includes("%") ? bare.replace(/%(2b|2f|3d)/gi, decodeURIComponent) : bare;
}

/**
 * Decodes standard base64. Any other text gives `undefined`, because decoders disagree about such
 * texts.
 */
function readBase64(text: string): Uint8Array | undefined {
  const whole = text.endsWith("=") ? text.length % 4 === 0 : text.length % 4 !== 1;
  return whole && /^[A-Za-z0-9+/]*={0,2}$/.test(text) ? platform.fromBase64(text) : undefined;
}

const BYTES_MARK = "b.";

/** The text of a plain cookie. A browser's script needs it at once, so this is no promise. */
export function writePlainText(data: Data): string {
  return (typeof data === "string" ? "" : BYTES_MARK) + platform.toBase64(data, "base64");
}

/** The plain format: standard base64, as Remix's unsigned cookies and the Go package cm have it. */
export const plainEnvelope: Envelope = {
  seal: async (_name, data) => writePlainText(data),

  async open(name, text) {
    const bare = unwrap(text);
    const isBytes = bare.startsWith(BYTES_MARK);
    const bytes = readBase64(isBytes ? bare.slice(BYTES_MARK.length) : bare);
    if (!bytes) throw new CookieError("malformed", `Cookie "${name}" is not base64.`);
    return { data: isBytes ? bytes : platform.toText(bytes), stale: false };
  },

  lengthOf: (bytes) => Math.ceil(bytes / 3) * 4,
};
