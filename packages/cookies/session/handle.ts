import { isPrefetch } from "../cookie/header.js";
import { CookieError } from "../error.js";
import type { Draft } from "./draft.js";
import type { Keep, Session } from "./types.js";

/** Who has a `Session` object. Each handler has one of its own, which tells who has changed what. */
export interface Author {
  draft: Draft;
  request: Request;
  /** The handler has had `data` in its hands, or has changed the lifetime. */
  hasData: boolean;
  headers: Session["headers"];
}

/** A handler's `Session` object. Its methods are arrows, so that they can be destructured. */
export class Handle implements Session<object> {
  /** Accessors in an object literal would be new functions for each request, which V8 makes slow. */
  static readonly #DATA: PropertyDescriptor & ThisType<Handle> = {
    enumerable: true,
    configurable: true,
    get(): object {
      return this.#touch().current.data;
    },
    set(data: object): void {
      this.#touch().current.data = data;
    },
  };

  declare data: object;
  readonly headers: Session["headers"];
  readonly #author: Author;

  constructor(author: Author) {
    this.#author = author;
    this.headers = author.headers;
    Object.defineProperty(this, "data", Handle.#DATA);
  }

  #touch(): Draft {
    this.#author.hasData = true;
    return this.#author.draft;
  }

  destroy = (): void => this.#touch().destroy();

  keep = (lifetime: Keep): void => {
    if (lifetime !== "browser" && !(Number.isInteger(lifetime) && lifetime > 0)) {
      throw new CookieError("invalid", 'keep() takes whole seconds above 0, or "browser".');
    }
    this.#touch().current.keep = lifetime;
  };

  flash = (key: string, value: unknown): void =>
    this.#author.draft.messages.flash(key, value, this.#author);

  take = <Value>(key: string): Value | undefined => {
    const { draft, request } = this.#author;
    return isPrefetch(request) ? undefined : (draft.messages.take(key, this.#author) as Value);
  };
}
