import { SchemaError } from "../cookie/contents.js";
import { couldLackCookies } from "../cookie/header.js";
import { type Jar, readJar } from "../cookie/jar.js";
import { belongsTo } from "../cookie/personal.js";
import { CookieError } from "../error.js";
import { deepCopy } from "../objects.js";
import { joinParts } from "./chunks.js";
import { isDueToRoll, keepOf, LineWriter } from "./lines.js";
import { Messages, type MessageValues } from "./messages.js";
import type { Settings } from "./settings.js";
import { SignOuts } from "./sign-out.js";
import type { Keep } from "./types.js";

/** What a request's cookies say about one session. */
export interface Opened {
  signOuts: SignOuts;
  messages: Messages;
  data: object;
  keep: Keep | undefined;
  /** The data of a session that needs no cookie. */
  empty: object;
  /** The data has a default that differs each time, and must be saved although it is empty. */
  hasNewDefault: boolean;
  /** The cookie is to be written even if no handler changes the session. */
  mustWrite: boolean;
}

/** The schema sees only a cookie that is authentic, so a visitor cannot cause this warning. */
function warnOfMisfit({ warnings }: Settings, { field }: SchemaError): void {
  const place = field === undefined ? "" : ` at ${JSON.stringify(field)}`;
  warnings.once(
    `dropped a cookie that no longer fits its schema${place}, which signs that visitor out. Let the schema accept what earlier deploys have stored, as with .catch(), .optional() or .default().`,
  );
}

async function openSession(settings: Settings, request: Request, jar: Jar): Promise<Opened> {
  const { name, defaults } = settings;
  const signOuts = new SignOuts(name, jar);
  const texts = joinParts(name, jar, settings.chunks);
  const { live, error } = await signOuts.openLive(settings.data, name, texts);
  if (error instanceof SchemaError) warnOfMisfit(settings, error);
  const found = live?.value && typeof live.value === "object" ? live : undefined;
  const messages = new Messages(name, jar);
  await messages.open(settings.messages, signOuts);
  const fresh = await defaults.fresh();
  // The visitor may have a session that this request could not carry, and a new one would replace it.
  const hasNewDefault =
    !found &&
    (await defaults.areChanging(fresh)) &&
    !couldLackCookies(request, settings.attributesFor(request));
  return {
    signOuts,
    messages,
    data: found ? found.value : fresh,
    keep: found && keepOf(found, settings),
    empty: hasNewDefault ? await defaults.fresh() : fresh,
    hasNewDefault,
    mustWrite: found
      ? found.stale || isDueToRoll(found, settings) || (await defaults.wereAdded(found, fresh))
      : hasNewDefault,
  };
}

/** The session at one moment. */
interface Moment {
  data: object;
  keep: Keep | undefined;
  messages: MessageValues;
  stamp: number;
}

/** The session as the handlers of one request have changed it so far, and the lines that save it. */
export class Draft {
  /** What the handlers see as `session.data`. They may put an object of their own here. */
  data: object;
  keep: Keep | undefined;
  readonly messages: Messages;

  readonly #settings: Settings;
  readonly #request: Request;
  readonly #jar: Jar;
  readonly #opened: Opened;
  readonly #asOpened: string;
  #mustWrite: boolean;
  /** The latest moment at which the session could be saved. */
  #sound: Moment;
  /** The latest lines, which serve again until the session changes. */
  #latest: { description: string; lines: Promise<string[]> } | undefined;
  /** Most requests only read the session, and need no writer. */
  #writer: LineWriter | undefined;

  static async open(settings: Settings, request: Request): Promise<Draft> {
    const jar = readJar(request.headers.get("Cookie"), settings.name);
    return new Draft(settings, request, jar, await openSession(settings, request, jar));
  }

  private constructor(settings: Settings, request: Request, jar: Jar, opened: Opened) {
    const { data, keep, messages, signOuts, mustWrite } = opened;
    this.#settings = settings;
    this.#request = request;
    this.#jar = jar;
    this.#opened = opened;
    this.data = deepCopy(data);
    this.keep = keep;
    this.messages = messages;
    this.#asOpened = this.#describe();
    this.#mustWrite = mustWrite;
    this.#sound = { data, keep, messages: new Map(), stamp: signOuts.stamp };
  }

  get #isDestroyed(): boolean {
    return this.#opened.signOuts.made !== undefined;
  }

  get isEmpty(): boolean {
    return !this.#needsCookie(this.data);
  }

  /** A text that is equal for any two drafts whose data would be stored alike. */
  #describe(): string {
    return `${this.keep} ${this.#settings.defaults.fingerprint(this.data)}`;
  }

  destroy(): void {
    this.#opened.signOuts.add();
    this.#clear();
  }

  #clear(): void {
    this.data = deepCopy(this.#opened.empty);
    this.keep = undefined;
    this.messages.clear();
  }

  /** Puts back the data that the request has brought. After a sign-out there is none. */
  backToBrought(): void {
    this.data = deepCopy(this.#isDestroyed ? this.#opened.empty : this.#opened.data);
  }

  /** Drops what has been written since the session could last be saved. A sign-out since then stays. */
  backToSound(): void {
    const { data, keep, messages, stamp } = this.#sound;
    if (stamp !== this.#opened.signOuts.stamp) {
      this.#clear();
      return;
    }
    this.data = deepCopy(data);
    this.keep = keep;
    this.messages.goBackTo(messages);
  }

  /** The lines for the app to send. Once it has one for the data, a change back needs a line too. */
  async linesForApp(): Promise<string[]> {
    this.#mustWrite ||= this.#describe() !== this.#asOpened;
    return this.lines(true);
  }

  /** The Set-Cookie lines that save the session as it is now. It rejects if that cannot be done. */
  async lines(isShown: boolean): Promise<string[]> {
    const data = this.#describe();
    const hasData = this.#mustWrite || this.#isDestroyed || data !== this.#asOpened;
    const { stamp } = this.#opened.signOuts;
    const description = [hasData, isShown, stamp, this.messages.version, data].join(" ");
    if (this.#latest?.description !== description)
      this.#latest = { description, lines: this.#write(hasData, this.messages.toStore(isShown)) };
    return this.#latest.lines;
  }

  async #write(hasData: boolean, messages: MessageValues): Promise<string[]> {
    const { signOuts } = this.#opened;
    if (!hasData && !messages.size && signOuts.markers.length < 2) return [];
    this.#checkIsKnown();
    // Sealing takes a while, in which another loader may change the session.
    const now: Moment = {
      data: deepCopy(this.data),
      keep: this.keep,
      messages: this.messages.copyWritten(),
      stamp: signOuts.stamp,
    };
    this.#writer ??= new LineWriter(this.#settings, this.#request, this.#jar);
    const writer = this.#writer;
    const kept = hasData && this.#needsCookie(now.data) ? now.data : undefined;
    const lines = hasData ? await writer.dataLines(kept, now.keep, now.stamp) : [];
    for (const [cookie, value] of messages)
      lines.push(await writer.messageLine(cookie, value, now.stamp));
    this.#sound = now;
    return writer.withTwins([...lines, ...writer.markerLines(signOuts)]);
  }

  #needsCookie(data: object): boolean {
    const { defaults } = this.#settings;
    const { empty, hasNewDefault } = this.#opened;
    if (hasNewDefault && !this.#isDestroyed) return true;
    return defaults.fingerprint(data) !== defaults.fingerprint(empty);
  }

  /** Throws if a write could replace a session, or fall behind a sign-out, that the request could not carry. */
  #checkIsKnown(): void {
    const { name, attributesFor } = this.#settings;
    const hasCookies = [...this.#jar.keys()].some((cookie) => belongsTo(cookie, name));
    if (this.#isDestroyed || hasCookies) return;
    if (!couldLackCookies(this.#request, attributesFor(this.#request))) return;
    throw new CookieError(
      "invalid",
      `The session "${name}" cannot be written in this request. It comes from another site, so the browser has left the session's cookies out. To sign the visitor in, call session.destroy() first. For any other write, redirect to a page of your own, and write there.`,
    );
  }
}
