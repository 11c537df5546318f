import { type CookieAttributes, PERMANENT, writeAttributes } from "../cookie/header.js";
import type { Jar } from "../cookie/jar.js";
import { platform } from "../platform/runtime.js";

// Why a sign-out stays: a session keeps one id through all its writes, and `destroy()` names that id
// in a cookie that nothing else writes. A late answer can bring the session's cookie back, and cannot
// take the name away. The list needs no seal, because an id on it can only end a session.

const ID_BYTES = 6;
const ID = /[\da-f]{12}/g;
const KEPT_IDS = 8;

function toId(bytes: Uint8Array): string {
  return Array.from(bytes.subarray(0, ID_BYTES), (byte) => byte.toString(16).padStart(2, "0")).join(
    "",
  );
}

export function randomId(): string {
  return toId(crypto.getRandomValues(new Uint8Array(ID_BYTES)));
}

/** The id of a cookie that has none, on which parallel requests agree. */
export async function idFromText(text: string): Promise<string> {
  return toId(platform.fromBase64(await platform.sha256(text)));
}

export function markerName(session: string): string {
  return `${session}~ended`;
}

/** The ids that this browser has signed out of, the latest last. */
export function readEnded(session: string, jar: Jar): string[] {
  return jar.get(markerName(session))?.join().match(ID) ?? [];
}

export function markerLine(session: string, ids: string[], attributes: CookieAttributes): string {
  const name = markerName(session);
  // An answer that is on its way may have called `keep`, with any lifetime that a browser allows.
  const lasting = { ...attributes, expires: undefined, maxAge: PERMANENT };
  return `${name}=${[...new Set(ids)].slice(-KEPT_IDS).join(".")}${writeAttributes(name, lasting)}`;
}
