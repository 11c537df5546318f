import { CookieError } from "../error.js";

/** A cookie that cannot be read counts as none. */
export function orNothing<Value>(opening: Promise<Value>): Promise<Value | undefined> {
  return opening.catch((error) => {
    if (error instanceof CookieError) return undefined;
    throw error;
  });
}
