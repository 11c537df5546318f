import type { Content, Contents } from "../cookie/contents.js";
import { inOrderOfTrial, type Jar } from "../cookie/jar.js";
import { ignoreUnreadable } from "../error.js";
import { hasEndedUnstamped } from "./earlier-releases.js";

// Why a sign-out stays:
//
// 1. `destroy()` sets a marker, a cookie with a number in its name that is higher than any before.
// 2. Each write is stamped with the highest number that its request knows.
// 3. A stamp below the highest marker is no session.
//
// A late answer can bring a session's cookie back. It cannot lower a number that is in another name.

/** A number further ahead of the clock than a century is no marker, so the next is always one. */
const MAX_LEAD = 100 * 365 * 24 * 60 * 60 * 1000;

export function markerName(session: string, number: number | ""): string {
  return `${session}~out.${number}`;
}

/** The sign-outs that one request knows of. */
export class SignOuts {
  /** The numbers of the request's markers, the highest first. */
  readonly markers: number[] = [];
  /** What to stamp a write with. It only grows. */
  stamp: number;
  /** The number of this request's own sign-out. */
  made: number | undefined;
  readonly #session: string;
  readonly #jar: Jar;

  constructor(session: string, jar: Jar) {
    this.#session = session;
    this.#jar = jar;
    const prefix = markerName(session, "");
    for (const name of jar.keys()) {
      const digits = name.startsWith(prefix) ? name.slice(prefix.length) : "";
      if (/^[1-9]\d*$/.test(digits) && +digits <= Date.now() + MAX_LEAD) this.markers.push(+digits);
    }
    this.stamp = this.markers.sort((a, b) => b - a)[0] ?? 0;
  }

  /** The newest of a cookie's texts that opens and has not ended. `null` if all that open have. */
  async openLive<Value>(
    contents: Contents<Value, unknown>,
    name: string,
    texts: string[],
  ): Promise<Content<Value> | null | undefined> {
    const [marker = 0] = this.markers;
    let ended: null | undefined;
    for (const text of inOrderOfTrial(texts)) {
      const content = await contents.open(name, text).catch(ignoreUnreadable);
      if (!content) continue;
      const hasEnded =
        content.stamp === undefined
          ? await hasEndedUnstamped(this.#session, this.#jar, marker, content, text)
          : content.stamp < marker;
      // Its own marker may have expired, or been deleted.
      this.stamp = Math.max(this.stamp, content.stamp ?? 0);
      if (!hasEnded) return content;
      ended = null;
    }
    return ended;
  }

  add(): void {
    this.made = Math.max(Date.now(), this.stamp + 1);
    this.stamp = this.made;
  }
}
