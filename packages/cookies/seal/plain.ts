import { CookieError } from "../error.js";
import { readBase64, unwrap } from "../platform/base64.js";
import type { Data } from "../platform/platform.js";
import { platform } from "../platform/runtime.js";
import type { Envelope } from "./envelope.js";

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
