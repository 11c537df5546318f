import { nameIn } from "./header.js";

/** The names of the cookies of all states and sessions. */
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
