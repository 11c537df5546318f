import { platform } from "../platform/runtime.js";
import { type CookieAttributes, deletionLine, nameIn, writeAttributes } from "./header.js";
import type { Jar } from "./jar.js";

// The names of the cookies of all states and sessions, for code that has no definition at hand.

const names = new Set<string>();

/** Makes a name known as that of a state or a session. */
export function registerPersonal(name: string): void {
  names.add(name);
}

/** Whether a cookie is that of this name, or one of its further cookies, which add a suffix after a "~". */
export function belongsTo(cookie: string, name: string): boolean {
  return cookie === name || cookie.startsWith(`${name}~`);
}

/** Whether a Set-Cookie line is for a cookie of a state or a session, whoever has written the line. */
export function isPersonalLine(line: string): boolean {
  const cookie = nameIn(line);
  return [...names].some((name) => belongsTo(cookie, name));
}

// A flash message has a cookie of its own, with one of two names: as it was sealed, or with a "~"
// after that. A loader that takes it deletes the name that its request had.

const INFIX = "~flash.";

/** The attributes of each session's cookies, by the session's name. */
const sessions = new Map<string, (request: Request) => CookieAttributes>();

export function registerSession(
  name: string,
  attributesFor: (request: Request) => CookieAttributes,
): void {
  sessions.set(name, attributesFor);
}

export function messageName(session: string, key: string): string {
  return session + INFIX + platform.toBase64(key, "base64url");
}

/** The name under which a cookie's message was sealed, if it is one of this session's. */
export function sealedName(session: string, cookie: string): string | undefined {
  const prefix = session + INFIX;
  const isMessage = cookie.startsWith(prefix) && /^[\w-]*~?$/.test(cookie.slice(prefix.length));
  return isMessage ? cookie.replace(/~$/, "") : undefined;
}

/**
 * The lines that move each message of a request to its other name. It then outlives a parallel
 * request that takes it.
 */
export function keepMessages(request: Request, jar: Jar): string[] {
  const lines: string[] = [];
  for (const [session, attributesFor] of sessions) {
    for (const [cookie, texts] of jar) {
      const name = sealedName(session, cookie);
      const text = texts.at(-1)!;
      if (!name || !/^[\w.-]+$/.test(text)) continue;
      const other = cookie === name ? `${name}~` : name;
      if (jar.has(other)) continue;
      const attributes = { ...attributesFor(request), maxAge: undefined, expires: undefined };
      lines.push(`${other}=${text}${writeAttributes(other, attributes)}`);
      lines.push(deletionLine(cookie, attributes));
    }
  }
  return lines;
}
