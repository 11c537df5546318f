import { isDevelopment } from "../../cookies/index.js";
import type { Definition } from "./state-cookie.js";

interface Origin {
  fields: string;
  /** The module that made the definition. */
  file: string;
  /** That module is still being run. */
  isRecent: boolean;
}

/** The latest definition for each cookie's name. */
const definitions = new Map<string, Origin>();

/** The file that called `defineState`, without what a reload changes. */
function callerIn({ stack = "" }: Error): string {
  const frame = stack.split("\n").filter((line) => /:\d+/.test(line))[1] ?? "";
  return frame.replace(/\?[^:]*|:\d+/g, "");
}

/**
 * Warns of two definitions that would overwrite each other's cookie. A hot reload is the same file
 * again, at a later time. `here` is made in `defineState` itself.
 */
export function warnOfSameCookie(
  { name, cookie: { names }, fields }: Definition,
  here: Error,
): void {
  if (!isDevelopment()) return;
  const { cookie } = names;
  const earlier = definitions.get(cookie);
  const described = fields.map(({ name, kind, list }) => `${name} ${kind} ${list}`);
  const own = { fields: described.sort().join(), file: callerIn(here), isRecent: true };
  definitions.set(cookie, own);
  Promise.resolve().then(() => {
    own.isRecent = false;
  });
  if (!earlier || earlier.fields === own.fields) return;
  const isReload = earlier.file === own.file && !earlier.isRecent;
  if (isReload) return;
  console.warn(
    `Two definitions of "${name}" have different fields, and share the cookie "${cookie}". Give one another name.`,
  );
}
