import { CookieError } from "../error.js";
import type { Draft } from "./draft.js";
import type { Keep, Session } from "./types.js";

/** What a `Session` object needs of its request. */
export interface Owner {
  /** Is told whenever a handler reads the data or a message. */
  onRead(): void;
  /** Is told when a handler destroys the session. */
  onSignOut(): void;
  /** Whether the visitor may never see the answer. */
  isPrefetch(): boolean;
  headers: Session["headers"];
}

/** The `Session` object that handlers get. Its methods are arrows, so that they can be destructured. */
export class Handle implements Session<object> {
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
  readonly #owner: Owner;

  constructor(draft: Draft, owner: Owner) {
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
