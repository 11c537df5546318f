import {
  byContext,
  Exchange,
  initOf,
  isError,
  linesOf,
  markRequest,
  statusOf,
  toData,
} from "../cookies/index.js";
import type { NotInferred } from "../query/index.js";
import { type Answer, type DataOf, toAnswer } from "./answer.js";
import { CookieJar } from "./cookie-jar.js";
import { toRequest, type VisitOptions } from "./request.js";

const ORIGIN = "http://localhost";

/** What `setSession` needs of the result of `defineSession`. */
interface SessionLoader<Data> {
  load(request: Request): Promise<{ data: Data; headers(): Promise<Headers> }>;
}

/** Somebody with a browser, for a test. They keep their cookies from one visit to the next. */
export interface Visitor {
  /** The Cookie header that the visitor would send, with the cookies of all paths. */
  readonly cookie: string;
  /**
   * Calls a loader, or with `form`, `json` or `method` an action, and keeps the cookies of its answer. A thrown response is an
   * answer too, and a thrown error rejects once its cookies are kept. It follows no redirect. A path is taken to be on localhost.
   */
  visit<Result>(
    handler: (args: never) => Result,
    url: string | URL,
    options?: VisitOptions,
  ): Promise<Answer<DataOf<Result>>>;
  /** Gives the visitor a session with this data in place of any earlier data, as for a signed-in user. */
  setSession<Data>(
    definition: SessionLoader<Data>,
    data: Partial<NotInferred<Data>>,
  ): Promise<void>;
}

/**
 * Makes a visitor who calls an app's loaders and actions in a test. It needs no framework and no DOM.
 *
 * @example
 * const loader = orderList.wrap((_args, view) => ({ page: view.state.page }));
 * const visitor = createVisitor();
 * await visitor.visit(loader, "/orders?page=2");
 * const { data } = await visitor.visit(loader, "/orders"); // data.page is 2
 */
export function createVisitor(): Visitor {
  const jar = new CookieJar();

  async function visit(
    handler: (args: never) => unknown,
    address: string | URL,
    options: VisitOptions = {},
  ): Promise<Answer<unknown>> {
    const url = new URL(address, ORIGIN);
    const request = toRequest(url, jar.header(url.pathname), options);
    const context = options.context ?? {};
    const args = { request, url: new URL(request.url), params: { ...options.params }, context };

    // The visitor is the boundary of each request, as the Vite plugin is in an app.
    const exchange = new Exchange(args);
    markRequest(request, exchange);
    if (typeof context === "object") byContext.set(context, exchange);
    const ending = await exchange.run(args, () => handler(args as never));
    const { result } = ending;
    const withHeaders = initOf(result) ? result : toData(result, { status: statusOf(ending) });
    const answer = await toAnswer(await exchange.finish(withHeaders));
    for (const line of linesOf(answer.headers)) jar.keep(line, url.pathname);
    if (isError(ending)) throw result;
    return answer;
  }

  async function setSession(definition: SessionLoader<unknown>, data: unknown): Promise<void> {
    const session = await definition.load(toRequest(new URL(ORIGIN), jar.header(), {}));
    session.data = data;
    for (const line of linesOf(await session.headers())) jar.keep(line);
  }

  return {
    get cookie() {
      return jar.header();
    },
    visit: visit as Visitor["visit"],
    setSession,
  };
}
