import {
  byId,
  completePatch,
  isBare,
  type LoadedState,
  type Serialized,
} from "../../query/index.js";
import {
  arrive,
  askedBy,
  type Change,
  changesOf,
  end,
  findFollowUps,
  findRescoped,
  inStage,
  interrupt,
  isOwnLink,
  queryFor,
  type SetOptions,
  send,
  valuesOf,
  waitingIn,
  withPatch,
} from "../changes/changes.js";
import { Input } from "../changes/input.js";
import { Scheduler, THROTTLE } from "../changes/scheduler.js";
import { Memory, writeMemory } from "../memory/memory.js";
import { type NavigateOptions, navigateTo } from "../router/navigate.js";
import { currentPage, isSameQuery, keep, normalize, type Page } from "../router/page.js";
import {
  findPrompt,
  idOf,
  isActing,
  isFetching,
  isLoading,
  isTraversal,
  type Router,
  type RouterLocation,
  searchInBar,
} from "../router/router.js";
import { reportSkippedLoader } from "./warnings.js";

/** A mounted hook. */
interface Subscriber {
  /** The id of the state that it reads. */
  id: string | undefined;
  settled: boolean | undefined;
  onChange(): void;
}

/**
 * Whose navigation is on its way. It is `requested` from the store's call of `navigate` until the router
 * starts or refuses it.
 */
type Trip = "none" | "requested" | "ours" | "app";

/** The weightiest thing that has begun since the router last rested. Only the last two are the visitor's choice. */
type Activity = "start" | "rest" | "reload" | "navigation" | "action";

const IN_PLACE: NavigateOptions = { replace: true, preventScrollReset: true };

/** Keeps the changes of one router, and takes them to its address. Its methods are in the order of a `set`'s way. */
export class Store {
  readonly subscribers = new Set<Subscriber>();
  readonly input = new Input();
  readonly #router: Router;
  readonly #memory: Memory;
  readonly #scheduler = new Scheduler(() => this.#send());
  #changes: Change[] = [];
  #trip: Trip = "none";
  /** The number of the store's navigations so far. Only the latest one's end counts. */
  #navigations = 0;
  #activity: Activity = "start";
  /** Where the router was last seen going, or else where it is. */
  #target: RouterLocation;
  /** The page at which the router has last arrived. */
  #page: Page;
  /** The page that React has last rendered. It is absent until the store follows the router. */
  #rendered: Page | undefined;
  /** The query of the last pin, which is not tried twice in a row. */
  #lastPin: string | undefined;
  /** A blocker's prompt from which the visitor has turned back to the page. */
  #ignoredPrompt: unknown;
  /** Where to put the page back after `<ScrollRestoration>` has gone to the hash. */
  #scrollY: number | undefined;

  constructor(router: Router) {
    this.#router = router;
    this.#memory = new Memory(router);
    this.#page = currentPage(router.state);
    this.#target = router.state.location;
  }

  /** The values of the router's page, with the changes. */
  get view(): Serialized {
    return { ...this.#page.view, ...valuesOf(this.#waiting) };
  }

  get #waiting(): Change[] {
    return waitingIn(this.#changes);
  }

  /** The changes that a render of this page shows. */
  changesOn(page: Page): Change[] {
    return this.#isCurrent(page) ? this.#waiting : this.#changes;
  }

  #isCurrent(page: Page | undefined): boolean {
    return !!page && idOf(page.location) === idOf(this.#page.location);
  }

  readonly #notify = (): void => {
    for (const { onChange } of this.subscribers) onChange();
  };

  /** Shows these values of a state at once, and sends them soon. `text` is what a bound control holds. */
  set(state: LoadedState, values: Serialized, options: SetOptions = {}, text?: string): void {
    this.#observe();
    const page = this.#page;
    const patch = completePatch(page.fields, this.view, state, { ...values });
    const gesture = this.input.onSet(values, text);
    this.#changes = withPatch(this.#changes, page, patch, options, { values, gesture });
    if (!options.debounce) this.#endDebounce();
    if (globalThis.event) this.#ignoredPrompt = findPrompt(this.#router.state);

    const queued = inStage(this.#changes, "queued");
    // An answer on its way gets some time to arrive, unless the change takes back what it would show.
    const isTakenBack = queued.every(({ field, value }) => value === page.view[field.id]);
    const wait = this.#trip === "ours" ? THROTTLE : this.#scheduler.untilNextInSeries();
    const isUrgent = isTakenBack || globalThis.event?.type === "click";
    if (queued.length) this.#scheduler.schedule(isUrgent ? 0 : wait, options.debounce);
    this.#notify();
  }

  #endDebounce(): void {
    for (const change of this.#changes) change.debounce = undefined;
  }

  /** Remembers the router's page, with the changes that only the inbox can hand to a loader. */
  #remember(): boolean {
    const page = this.#page;
    const changes = this.#waiting.filter(
      ({ shallow, field, stage }) =>
        shallow || !field.shared || (this.#trip === "app" && stage !== "queued"),
    );
    const isActedOn = this.#activity === "action" && isActing(this.#router.state);
    this.#memory.recover(page, { ...page.view, ...valuesOf(this.#changes) });
    return this.#memory.remember(page, changes, isActedOn, this.#activity === "start");
  }

  /** Takes the router to the view on screen, unless that has to wait. */
  #send(): void {
    const { state } = this.#router;
    const queued = inStage(this.#changes, "queued");
    this.#endDebounce();
    // What does not fit into the inbox reaches the memory by a request.
    if (queued.length && !this.#remember()) for (const change of queued) change.shallow = false;

    const isQuiet = queued.every((change) => change.shallow);
    const prompt = findPrompt(state);
    // React 18 cannot hydrate the rest of a streamed page after a navigation.
    const isStarting = !state.initialized || document.readyState === "loading";
    if (this.#trip === "app" || this.#trip === "requested") return;
    if (prompt && (prompt !== this.#ignoredPrompt || !queued.length)) return;
    if (isQuiet && (isLoading(state) || isStarting)) return;

    // A shallow setting is in the inbox by now, and needs no address.
    const settings = queued.filter(({ shallow, field }) => shallow && !field.shared);
    end(settings);
    keep(this.#page, valuesOf(settings));
    this.#page = currentPage(state);
    if (settings.length) this.#notify();
    if (this.#waiting.length) this.#sendChanges(isQuiet);
    else this.#pin();
  }

  #sendChanges(isQuiet: boolean): void {
    const changes = this.#waiting;
    const query = queryFor(this.#page, changes, searchInBar(this.#router));
    const hasEntry = changes.every(({ gesture }) => !gesture || gesture.hasEntry);
    send(changes);
    this.#lastPin = undefined;
    this.#beginNavigation();
    this.#navigate(query, {
      isQuiet,
      replace: hasEntry || isSameQuery(query, this.#page.location.search),
      preventScrollReset: changes.every((change) => change.preventScrollReset !== false),
      viewTransition: changes.some((change) => change.viewTransition),
    });
  }

  #pin(): void {
    const page = this.#page;
    const { actionData, errors } = this.#router.state;
    // A pin would take an action's answer or an error off the screen, and a built state knows no address.
    if (actionData || errors || page.states.some((state) => state.built)) return;
    // React has to render the page first, or it would miss what its navigation says about scrolling.
    if (!this.#isCurrent(this.#rendered)) return;
    const { search } = page.location;
    const query = queryFor(page, [], search);
    if (query === this.#lastPin || isSameQuery(query, search)) return;
    this.#lastPin = query;
    this.#navigate(queryFor(page, [], searchInBar(this.#router)), { ...IN_PLACE, isQuiet: true });
  }

  /** Makes a navigation of the store's. */
  async #navigate(query: string, options: NavigateOptions): Promise<void> {
    const { location } = this.#page;
    this.#scheduler.countWrite();
    this.#trip = "requested";
    const number = ++this.#navigations;
    await navigateTo(this.#router, query, options, this.#rendered?.location ?? location);
    if (number !== this.#navigations) return;
    const hasMoved = this.#page.location !== location;
    // The router goes to a hash even when it is told to prevent a scroll.
    if (hasMoved && location.hash && options.preventScrollReset) this.#scrollY = scrollY;
    // If the router has not started, a blocker has refused.
    if (!hasMoved && this.#trip === "requested") this.#trip = "ours";
    this.#follow();
  }

  #beginNavigation(): void {
    if (this.#activity !== "action") this.#activity = "navigation";
  }

  readonly #follow = (): void => {
    this.#observe();
    this.#scheduler.resume();
    // While the router loads, it has React render anyway.
    if (!isLoading(this.#router.state)) this.#notify();
  };

  /** Compares the router's state with the last one. The router reports a request before that leaves. */
  #observe(): void {
    const { state } = this.#router;
    const { navigation, location, revalidation } = state;
    const target = navigation.location ?? location;
    if (idOf(target) !== idOf(this.#target)) {
      this.#target = target;
      // A redirect goes on with what began it, and comes after what the server has stored.
      const isRedirect = target.state?._isRedirect && this.#activity !== "rest" && !isTraversal();
      if (this.#trip === "requested") this.#trip = "ours";
      else if (!isRedirect) this.#giveWay(target, navigation.formMethod);
      else if (this.#trip === "none") this.#trip = "app";
    }
    if (isActing(state) && this.#activity !== "action") {
      this.#remember();
      this.#activity = "action";
    }
    if (this.#activity === "action") this.#memory.onAction();
    if (this.#activity === "rest") this.#activity = "reload";
    this.#memory.markReloads(this.#page);

    if (navigation.location || revalidation !== "idle" || this.#trip === "requested") return;
    this.#arrive();
    if (isLoading(state)) return;
    if (this.#activity !== "reload") this.#remember();
    // A fetcher that began during a navigation may yet store its own view.
    if (!isFetching(state)) this.#activity = "rest";
    else if (this.#activity === "action") this.#activity = "navigation";
  }

  /** The app navigates, and takes the changes along in its address or in the inbox. */
  #giveWay(target: RouterLocation, formMethod?: string): void {
    const page = this.#page;
    const { states, view, location } = page;
    const { pathname, search } = target;
    const isGet = !formMethod || formMethod === "GET";
    interrupt(this.#waiting, page, target, isGet);
    this.#trip = "app";
    this.#scheduler.cancel();
    this.#endDebounce();
    this.input.endTyping();
    this.#remember();
    this.#beginNavigation();
    if (!isGet || pathname !== location.pathname) return;

    // A bare address of this page clears such a state, and a referrer policy may hide that from the server.
    for (const state of states) {
      if (!state.redirects || state.redirectsAlways || !isBare(state, search)) continue;
      const defaults = byId(state.fields, (field) => field.serializedDefault);
      writeMemory({ ...state, guess: false }, { ...view, ...defaults });
    }
    // Enter in a bound input sends its form, which would give the same search a second history entry.
    const isSameView = Object.entries(askedBy(page, search)).every(([id, own]) => own === view[id]);
    if (formMethod && isSameView && isOwnLink(page, target))
      queueMicrotask(() => this.#navigate(search, IN_PLACE));
  }

  /** Takes the router's page. Any navigation has ended, and the changes that it took along end with it. */
  #arrive(): void {
    const { state } = this.#router;
    const before = this.#page;
    const page = currentPage(state);
    const hasMoved = page.location !== before.location;
    const trip = this.#trip;
    if (process.env.NODE_ENV !== "production" && hasMoved && trip === "ours")
      reportSkippedLoader(inStage(this.#changes, "sent"), before, page);
    if (trip === "app") this.#lastPin = undefined;
    this.#trip = "none";
    this.#page = page;

    // A change that is still queued when its state leaves the page is remembered, but not across an action.
    const left = inStage(this.#changes, "queued").filter(({ field }) => !page.view[field.id]);
    const states = before.states.filter((own) => changesOf(left, own).length);
    if (this.#activity !== "action") this.#memory.remember({ ...before, states }, this.#waiting);

    arrive(this.#waiting, page, {
      isApps: trip === "app",
      isPushed: hasMoved && state.historyAction === "PUSH",
      isOverruled:
        this.#activity === "action" && !isSameQuery(page.location.search, before.location.search),
    });
    const followUps = findFollowUps(inStage(this.#changes, "queued"), before, page);
    keep(page, page.view);
    this.#changes = withPatch(this.#changes, page, followUps, {});

    // The new scope's own view is restored by an address without the old scope's parameters.
    const rescoped = trip === "ours" ? [] : findRescoped(before, page);
    for (const own of rescoped) this.#memory.rescoped.add(own);
    if (rescoped.length)
      queueMicrotask(() => this.#navigate(normalize(page.location.search, rescoped), IN_PLACE));
  }

  /** A hook has put this page on screen, with these states. */
  commit(page: Page, states: LoadedState[]): void {
    // The router replays its first state to its first subscriber, which must be React's own.
    if (!this.#rendered) queueMicrotask(() => this.#listen());
    this.#rendered = page;
    this.input.checkFocus();
    if (!this.#isCurrent(page)) return;
    this.#changes = this.#waiting;
    for (const state of states) this.#memory.onRender(state, page);
    this.#scheduler.resume();
    const y = this.#scrollY;
    this.#scrollY = undefined;
    // The microtask runs after the effect of `<ScrollRestoration>`.
    if (y !== undefined) queueMicrotask(() => scrollTo(scrollX, y));
  }

  /** A render of this state has thrown. If that has left no hook of it, the memory goes back. */
  onThrow(state: LoadedState): void {
    if ([...this.subscribers].some(({ id }) => id === state.id)) return;
    this.#memory.onThrow(state);
    end(changesOf(this.#changes, state));
    this.#remember();
    this.#notify();
  }

  /** The store lives as long as its router, and follows it also while no hook is mounted. */
  #listen(): void {
    const router = this.#router;
    this.input.listen({
      onPress: () => {
        // A hook with `settled` leaves a change out of its links until the debounce has ended.
        const hasSettled = [...this.subscribers].some(({ settled }) => settled);
        for (const change of this.#changes) change.isInLinks ||= !(change.debounce && hasSettled);
        const isBusy = router.state.navigation.location || isActing(router.state);
        if (this.subscribers.size && !isBusy) this.#remember();
      },
      onEnter: () => {
        this.#scheduler.schedule(0);
        this.#notify();
      },
      onBlur: this.#notify,
    });
    document.addEventListener("readystatechange", this.#follow);
    router.subscribe(this.#follow);
    this.#follow();
  }
}
