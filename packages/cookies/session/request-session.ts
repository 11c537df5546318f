import { isPrefetch } from "../cookie/header.js";
import { CookieError } from "../error.js";
import {
  Exchange,
  type HandlerArgs,
  type Leaving,
  type SessionWriter,
} from "../exchange/exchange.js";
import { copyHeaders, makePrivate, replaceLines } from "../reply/headers.js";
import { Draft } from "./draft.js";
import type { Settings } from "./settings.js";
import type { Keep, Session } from "./types.js";

function headersIn(init: ResponseInit | HeadersInit = {}): HeadersInit | undefined {
  const isInit = "headers" in init || "status" in init;
  return isInit ? (init as ResponseInit).headers : (init as HeadersInit);
}

/** One session in one request. It has no exchange if the app has loaded it without any boundary. */
export class RequestSession implements SessionWriter {
  /** The one object that all handlers of the request get. */
  readonly opening: Promise<Session<object>>;
  /** Any handler can reach the session, because a middleware has put it into the context. */
  isInContext = false;
  /** A handler has been told that the session cannot be saved. */
  hasFailed = false;

  readonly #settings: Settings;
  readonly #request: Request;
  readonly #exchange: Exchange | undefined;
  /** It is there once the cookie has been read. */
  #draft: Draft | undefined;
  /** The arguments or the `Request`s with which handlers have asked for the session. */
  readonly #askers = new Set<object>();
  #isRead = false;
  /** Without a boundary, this stands in for the exchange once the visitor has signed out. */
  #ofSignOut: Exchange | undefined;

  /** The session that an exchange has for this definition. `given` is what the handler has passed. */
  static in(exchange: Exchange, settings: Settings, given: object): RequestSession {
    const session =
      (exchange.sessions.get(settings) as RequestSession | undefined) ??
      new RequestSession(settings, exchange.request, exchange);
    exchange.sessions.set(settings, session);
    session.#askers.add(given);
    return session;
  }

  constructor(settings: Settings, request: Request, exchange?: Exchange) {
    this.#settings = settings;
    this.#request = request;
    this.#exchange = exchange;
    this.opening = Draft.open(settings, request).then((draft) => {
      this.#draft = draft;
      return new Handle(draft, this);
    });
  }

  /** A handler has read the data or a message. */
  onRead(): void {
    this.#isRead = true;
    this.#exchange?.markPersonal({ warnings: this.#settings.warnings });
  }

  onSignOut(): void {
    if (!this.#exchange) this.#ofSignOut = new Exchange({ request: this.#request });
    (this.#exchange ?? this.#ofSignOut!).signOut(this.#draft);
  }

  isPrefetch(): boolean {
    return isPrefetch(this.#request);
  }

  async headers(init?: ResponseInit | HeadersInit): Promise<Headers> {
    const headers = copyHeaders(headersIn(init));
    const lines = await this.#draft!.linesForApp();
    replaceLines(headers, lines);
    if (this.#exchange) this.#exchange.giveOut(lines);
    else if (this.#isRead || lines.length)
      makePrivate(headers, { warnings: this.#settings.warnings });
    const leaving = { status: 200, redirectedBy: undefined, location: undefined, headers, lines };
    const ofViews = await this.#ofSignOut?.views?.write(leaving);
    if (ofViews) replaceLines(headers, ofViews);
    return headers;
  }

  /** Throws if the session cannot be saved as it is. Its lines then serve the response too. */
  async save(): Promise<void> {
    try {
      await this.#draft?.lines(true);
    } catch (error) {
      this.hasFailed = true;
      throw error;
    }
  }

  async check(args: HandlerArgs): Promise<void> {
    if (this.isInContext || this.#askers.has(args) || this.#askers.has(args.request))
      await this.save();
  }

  undo(): void {
    if (this.hasFailed) this.#draft?.backToSound();
    this.#draft?.backToBrought();
  }

  async write({ redirectedBy }: Leaving): Promise<string[]> {
    const draft = this.#draft;
    if (!draft) return [];
    const isShown = redirectedBy !== "loader";
    const lines = await draft.lines(isShown).catch((error: unknown) => {
      // A value that cannot be saved must not cost the other writes, above all a sign-out.
      draft.backToSound();
      if (!this.hasFailed) throw error;
      return draft.lines(isShown);
    });
    if (lines.length) this.#exchange!.markPersonal({ warnings: this.#settings.warnings });
    return lines;
  }
}

/** The `Session` object that handlers get. Its methods are arrows, so that they can be destructured. */
class Handle implements Session<object> {
  /** Accessors in an object literal would be new functions for each request, which V8 makes slow. */
  static readonly #DATA: PropertyDescriptor & ThisType<Handle> = {
    enumerable: true,
    configurable: true,
    get(): object {
      this.#owner.onRead();
      return this.#draft.data;
    },
    set(data: object): void {
      this.#draft.data = data;
    },
  };

  declare data: object;
  readonly #draft: Draft;
  readonly #owner: RequestSession;

  constructor(draft: Draft, owner: RequestSession) {
    this.#draft = draft;
    this.#owner = owner;
    Object.defineProperty(this, "data", Handle.#DATA);
  }

  destroy = (): void => {
    this.#draft.destroy();
    this.#owner.onSignOut();
  };

  keep = (lifetime: Keep): void => {
    if (lifetime !== "browser" && !(Number.isInteger(lifetime) && lifetime > 0)) {
      throw new CookieError("invalid", 'keep() takes whole seconds above 0, or "browser".');
    }
    this.#draft.keep = lifetime;
  };

  flash = (key: string, value: unknown): void => this.#draft.messages.flash(key, value);

  take = <Value>(key: string): Value | undefined => {
    this.#owner.onRead();
    return this.#owner.isPrefetch() ? undefined : (this.#draft.messages.take(key) as Value);
  };

  headers: Session["headers"] = (init) => this.#owner.headers(init);
}
