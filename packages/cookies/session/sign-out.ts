import type { Content, Contents } from "../cookie/contents.js";
import { type Jar, openFirst, readJar } from "../cookie/jar.js";
import type { CookieError } from "../error.js";
import { platform } from "../platform/runtime.js";
import { fromWhiteSpace } from "../seal/stamp.js";

// Why a sign-out stays:
//
// 1. `destroy()` sets a marker, a cookie with a number in its name that is higher than any before.
// 2. Each write is stamped with the highest number that its request knows.
// 3. A stamp below the highest marker is no session.
//
// A late answer can bring a session's cookie back. It cannot lower a number that is in another name.

/**
 * A number more than a century ahead of the clock is ignored, so that a forged marker cannot block
 * later sign-outs.
 */
const MAX_LEAD = 100 * 365 * 24 * 60 * 60 * 1000;

const MARKER = "~out.";

export function markerName(session: string, number: number | ""): string {
  return `${session}${MARKER}${number}`;
}

/** The number of the latest sign-out of any session that has left its marker in a request, or 0. */
export function lastSignOutIn(header: string): number {
  const names = [...readJar(header, MARKER).keys()];
  return Math.max(0, ...names.map((name) => Number(name.split(MARKER)[1]) || 0));
}

/** The sign-outs that one request knows of. */
export class SignOuts {
  /** The numbers of the request's markers, the highest first. */
  readonly markers: number[] = [];
  /** What to stamp a write with. It only grows. */
  stamp: number;
  /** The number of this request's own sign-out. */
  made: number | undefined;
  readonly #endedIds: string | undefined;

  constructor(session: string, jar: Jar) {
    this.#endedIds = jar.get(`${session}~ended`)?.join();
    const prefix = markerName(session, "");
    for (const name of jar.keys()) {
      const digits = name.startsWith(prefix) ? name.slice(prefix.length) : "";
      if (/^[1-9]\d*$/.test(digits) && +digits <= Date.now() + MAX_LEAD) this.markers.push(+digits);
    }
    this.stamp = this.markers.sort((a, b) => b - a)[0] ?? 0;
  }

  /** Opens the newest of a cookie's texts that no sign-out has ended. `hasEnded` tells of any other. */
  async openLive<Value>(
    contents: Contents<Value, unknown>,
    name: string,
    texts: string[],
  ): Promise<{ live?: Content<Value>; hasEnded: boolean; error?: CookieError }> {
    const [marker = 0] = this.markers;
    let hasEnded = false;
    const { opened, error } = await openFirst(texts, async (text) => {
      const content = await contents.open(name, text);
      const isLive =
        content.stamp === undefined
          ? !(await hasEndedUnstamped(this.#endedIds, marker, content, text))
          : content.stamp >= marker;
      // The marker of this stamp may have expired, or been deleted.
      this.stamp = Math.max(this.stamp, content.stamp ?? 0);
      hasEnded ||= !isLive;
      return isLive ? content : undefined;
    });
    return { live: opened, hasEnded, error };
  }

  add(): void {
    this.made = Math.max(Date.now(), this.stamp + 1);
    this.stamp = this.made;
  }
}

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
async function hasEndedUnstamped(
  endedIds: string | undefined,
  marker: number,
  content: Content<unknown>,
  text: string,
): Promise<boolean> {
  if (marker && (content.issued ?? 0) * 1000 <= marker) return true;
  return !!endedIds && endedIds.includes(await idOf(content, text));
}
