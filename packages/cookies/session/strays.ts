import { describeRequest } from "./call.js";
import type { OpenSession } from "./open-session.js";

/**
 * Behind the middleware, `load(request)` opens a second session, since a `Request` alone does not say
 * whose it is. This tells the developer when a change to that one is lost.
 */
export class Strays {
  readonly #name: string;
  readonly #watched = new Map<Request, OpenSession[]>();

  constructor(name: string) {
    this.#name = name;
  }

  note(request: Request, open: OpenSession): void {
    for (const [other, strays] of this.#watched) {
      if (other.headers.get("Cookie") !== request.headers.get("Cookie")) continue;
      if (describeRequest(other) === describeRequest(request)) strays.push(open);
    }
  }

  async watch<Result>(request: Request, run: () => Promise<Result>): Promise<Result> {
    const strays: OpenSession[] = [];
    this.#watched.set(request, strays);
    try {
      return await run();
    } finally {
      this.#watched.delete(request);
      if (strays.some((open) => open.isUnsaved())) {
        console.warn(
          `A change to the session "${this.#name}" was not saved. Behind its middleware, pass load() the loader's arguments, as in load(args), and not the request alone.`,
        );
      }
    }
  }
}
