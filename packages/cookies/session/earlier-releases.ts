import type { Content } from "../cookie/contents.js";
import { platform } from "../platform/runtime.js";
import { fromWhiteSpace } from "../seal/stamp.js";

// What earlier releases wrote has no stamp. One of them gave each session an id, and listed the ids of
// ended ones in a cookie. Both are only read.

const ID_AFTER_JSON = /[ \t\n\r]{24}$/;

/**
 * Finds an old session's id of 12 hexadecimal digits: in its head, after its JSON, or else in its
 * text's digest.
 */
async function idOf({ id, data }: Content<unknown>, text: string): Promise<string> {
  if (id) return id;
  const spelt = fromWhiteSpace(ID_AFTER_JSON.exec(`${data}`)?.[0] ?? "");
  if (spelt !== undefined) return spelt.toString(16).padStart(12, "0");
  const digest = platform.fromBase64(await platform.sha256(text)).subarray(0, 6);
  return Array.from(digest, (byte) => byte.toString(16).padStart(2, "0")).join("");
}

/** Whether a sign-out has ended a session or a message without a stamp. Any marker ends one in Remix's format. */
export async function hasEndedUnstamped(
  endedIds: string | undefined,
  marker: number,
  content: Content<unknown>,
  text: string,
): Promise<boolean> {
  if (marker && (content.issued ?? 0) * 1000 <= marker) return true;
  return !!endedIds && endedIds.includes(await idOf(content, text));
}
