import type { CookieAttributes, Jar } from "../../cookies/index.js";
import { deletions, sizeOf } from "../cookie/state-cookie.js";

/** A cookie to delete, with the attributes that it was set with. */
export interface Doomed {
  name: string;
  options: CookieAttributes;
}

/** Leaves out the attributes that a browser does not need in order to delete the cookie. */
function toShortest({ name, options }: Doomed): CookieAttributes {
  const isForFrames = options.partitioned || options.sameSite === "none";
  return {
    ...options,
    httpOnly: /^__(host-)?http-/i.test(name),
    sameSite: isForFrames ? "none" : false,
  };
}

/** The lines that delete as many of these cookies as fit into `room`, and first those that the request has. */
export function deletionsWithin(cookies: Doomed[], jar: Jar, room: number): string[] {
  const whole = cookies.flatMap(({ name, options }) => deletions(name, options));
  if (sizeOf(whole) <= room) return whole;
  const shortest = cookies
    .toSorted((a, b) => Number(jar.has(b.name)) - Number(jar.has(a.name)))
    .map((cookie) => deletions(cookie.name, toShortest(cookie)));
  const lines = [...shortest.map(([own]) => own!), ...shortest.flatMap(([, twin]) => twin ?? [])];
  let left = room;
  return lines.filter((line) => {
    left -= sizeOf([line]);
    return left >= 0;
  });
}
