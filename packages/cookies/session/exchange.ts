import { readJar } from "../cookie/header.js";
import { attachLines, replaceLines } from "./attach.js";
import { type OpenSession, openSession } from "./open-session.js";
import { type Arrival, Evidence } from "./same-request.js";
import type { Settings } from "./settings.js";

/** One session during one HTTP request, and the answers that carry it. */
export class Exchange {
  readonly opening: Promise<OpenSession>;
  readonly evidence: Evidence;
  /** How many calls wait for the session to open, and how many handlers run. */
  starting = 0;
  running = 0;
  hasMiddleware = false;
  readonly #answers = new Set<Headers>();
  #lines: string[] = [];

  constructor(settings: Settings, first: Arrival) {
    this.opening = openSession(settings, first.request);
    this.evidence = new Evidence(first);
  }

  /**
   * Gives an answer the session's lines. A framework reads the headers of its loaders when all have
   * answered, and a parent's line wins. So the earlier answers are brought up to date, and no loader
   * has to wait for another.
   */
  async commit<Answer>(answer: Answer): Promise<Answer> {
    const open = await this.opening;
    let writing = open.lines();
    let lines = await writing;
    // Another loader may have changed the session meanwhile.
    while (this.running > 1 && writing !== open.lines()) {
      writing = open.lines();
      lines = await writing;
    }
    const attached = attachLines(answer, lines.length > 0, this.running > 1);
    if (attached.headers) this.#answers.add(attached.headers);
    for (const headers of this.#answers) replaceLines(headers, this.#lines, lines);
    this.#lines = lines;
    return attached.answer;
  }
}

/** Finds the exchange that a call belongs to, for one definition. */
export class Exchanges {
  readonly #settings: Settings;
  /** By the `Request` of a handler that is running. */
  readonly #byRequest = new WeakMap<Request, Exchange>();
  readonly #byParams = new WeakMap<object, Exchange>();
  /** The `params` that have been seen in two HTTP requests, and so say nothing. */
  readonly #constants = new WeakSet<object>();

  constructor(settings: Settings) {
    this.#settings = settings;
  }

  #findByParams(arrival: Arrival): Exchange | undefined {
    const { params, request } = arrival;
    const known = params && !this.#constants.has(params) && this.#byParams.get(params);
    if (!known) return undefined;
    const isAdmitted = known.evidence.admits(arrival, {
      isStarting: known.starting > 0,
      isRunning: known.running > 0,
      hasMiddleware: known.hasMiddleware,
      hasCookie: !!readJar(request.headers.get("Cookie"))[this.#settings.name],
    });
    if (isAdmitted) return known;
    this.#constants.add(params);
    this.#byParams.delete(params);
  }

  /**
   * Runs `work` in the exchange of this call. `isInner`: a handler with the very same `Request` was
   * running already.
   */
  async within<Result>(
    arrival: Arrival,
    work: (exchange: Exchange, isInner: () => boolean) => Promise<Result>,
  ): Promise<Result> {
    const { request, params, caller } = arrival;
    const outer = this.#byRequest.get(request);
    const shared = outer ?? this.#findByParams(arrival);
    const exchange = shared ?? new Exchange(this.#settings, arrival);
    if (!shared && params && !this.#constants.has(params)) this.#byParams.set(params, exchange);
    const isOutermost = !outer && !!caller;
    if (isOutermost) this.#byRequest.set(request, exchange);

    exchange.starting++;
    exchange.running += Number(!!caller);
    let isDisproved = false;
    try {
      await exchange.opening.finally(() => exchange.starting--);
      // A call that began just after this one may have shown its `params` to be a constant.
      isDisproved = !!shared && !outer && this.#constants.has(params!);
      if (!isDisproved) return await work(exchange, () => !!outer && this.#byRequest.has(request));
    } finally {
      exchange.running -= Number(!!caller);
      if (isOutermost) this.#byRequest.delete(request);
    }
    return this.within(arrival, work);
  }
}
