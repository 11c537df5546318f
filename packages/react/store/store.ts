import { findByName, type Serialized } from "../../query/index.js";
import { type Browser, isClick, traversal } from "../browser/browser.js";
import { Memory } from "../memory/memory.js";
import { Recovery } from "../memory/recovery.js";
import { remember, rememberCleared, rememberLeaving } from "../memory/remember.js";
import { reconcile } from "../optimistic/reconcile.js";
import { addressViewOf, inStage, type Optimistic, type SetOptions } from "../optimistic/value.js";
import { OptimisticValues } from "../optimistic/values.js";
import { type LoadedState, readStates } from "../router/loaded-state.js";
import { NavigationTracker } from "../router/navigation.js";
import { fetchersOf, isReloading, type Page, type Router } from "../router/types.js";
import { needsRouter, optionsOf, pin, targetOf } from "./address.js";
import { Scheduler } from "./scheduler.js";
import { reportSkippedLoader } from "./warnings.js";

/** A mounted hook. */
interface Subscriber {
  /** The name of the state that this hook reads. */
  name?: string;
  settled?: boolean;
  onChange(): void;
}

/** Drives the two state machines of one router. Its methods are in the order of one `set`'s way. */
export class Store {
  /** Grows with each change to what the hooks show. At 0 they show what the server rendered. */
  version = 0;

  readonly #browser: Browser;
  readonly #router: Router | undefined;
  readonly #navigation: Readonly<NavigationTracker>;
  readonly #values: Readonly<OptimisticValues> = new OptimisticValues();
  readonly #scheduler: Readonly<Scheduler> = new Scheduler(() => this.#flush());
  readonly #memory: Memory;
  readonly #recovery = new Recovery();
  readonly #subscribers = new Set<Subscriber>();
  #stopListening: (() => void) | undefined;
  #isSubscribed = false;

  /** The last render. */
  #page: Page | undefined;
  /** The last render that was reconciled, and its path with any basename. */
  #reconciled: Page | undefined;
  #path: string | undefined;
  /** Where to put the page back, after `<ScrollRestoration>` has gone to the wrong place. */
  #scrollY: number | undefined;
  /** The address of the history entry before the current one, if a `set` has made the current one. */
  #previous: string | undefined;
  #isReloading = false;

  constructor(browser: Browser, router?: Router) {
    this.#browser = browser;
    this.#router = router;
    this.#navigation = new NavigationTracker(router);
    this.#memory = new Memory(browser);
  }

  /** The state of this name in the last render. */
  find(name: string): LoadedState | undefined {
    return findByName(this.#page?.states ?? [], name);
  }

  /** The optimistic values that a render of this page shows. It alters nothing. */
  valuesOn(after: Page | undefined = this.#page): Optimistic[] {
    if (!after || !this.#isUpdate(after)) return this.#values.all;
    const { status, acted } = this.#navigation;
    return reconcile(this.#values.all, { before: this.#reconciled ?? after, after, status, acted });
  }

  /** Shows the `named` values at once, and queues them. `text` is what a bound control holds. */
  set(loaded: LoadedState, named: Serialized, options: SetOptions = {}, text?: string): void {
    this.#observe();
    this.#memory.claim();
    const { drag, focus } = this.#browser;
    const input = this.#browser.typingIn();
    const patch = this.#values.queue(loaded, named, options, {
      input,
      text,
      entry: input ? focus : drag,
    });
    if (input || isClick()) this.#navigation.unblock();
    if (this.#hasQueued())
      this.#scheduler.schedule(options.debounce, this.#navigation.status === "ours");
    if (!patch) return;
    const isInLinks = loaded.fields.some((field) => field.shared && patch[field.name]);
    this.#notify(isInLinks ? undefined : loaded.name, options.debounce);
  }

  #hasQueued(): boolean {
    return inStage(this.#values.all, "queued").length > 0;
  }

  #isDue(): boolean {
    return this.#hasQueued() && !this.#scheduler.timer && !this.#navigation.isBlocked;
  }

  /** Makes one navigation of the queued values. Shallow ones wait for an idle router. */
  #flush(): void {
    this.#observe();
    const page = this.#page;
    const { status, isSubmitting } = this.#navigation;
    const values = this.#values.all;
    if (!page || status === "app" || !this.#isDue()) return;
    const options = optionsOf(page, values, isSubmitting || this.#isReloading);
    const target = targetOf(this.#browser, page, values);
    // Erasing a typed word would leave two equal entries, and Back between them would do nothing.
    if (target === this.#previous && inStage(values, "typed").length) options.replace = false;
    if (!options.replace)
      this.#previous = targetOf(this.#browser, page, inStage(values, "shallow"));

    if (needsRouter(values)) {
      this.#values.dispatch("navigating");
      this.#navigation.request();
      this.#scheduler.throttle();
      page.navigate(target, options);
    } else if (status === "idle") {
      const queued = inStage(values, "queued");
      this.#values.applyShallow();
      for (const { loaded } of queued) this.#notify(loaded.name);
      this.#scheduler.throttle();
      this.#publish(page, queued, !options.replace);
      if (!options.preventScrollReset) scrollTo(scrollX, 0);
    }
  }

  /** Follows the router, and gives way if the app navigates. This runs before a request leaves. */
  #observe(): void {
    if (!this.#page) return;
    const state = this.#router?.state ?? this.#page;
    const wasSubmitting = this.#navigation.isSubmitting;
    const { appNavigated, leftFor, actionBegan, arrivedAt } = this.#navigation.observe(state);
    if (appNavigated) {
      this.#scheduler.cancel();
      this.#values.dispatch("interrupted");
      this.#previous = undefined;
    }
    const wasReloading = this.#isReloading;
    this.#isReloading = state.revalidation === "loading";
    if (leftFor || actionBegan) this.#memory.claim();
    if (leftFor || actionBegan || (this.#isReloading && !wasReloading)) this.#memory.onRequest();
    if (leftFor) this.#remember();

    const fetchers = fetchersOf(state);
    const fetched = fetchers
      .flatMap((fetcher) => readStates([fetcher.data]))
      .filter((loaded) => this.#memory.onFetch(loaded));
    const mayUseMemory = this.#isReloading || wasReloading || fetched.length;
    // Once an action has begun, what it stores wins.
    if (actionBegan || (mayUseMemory && !wasSubmitting)) this.#remember();
    if (actionBegan) this.#values.markActed();
    if (this.#navigation.isSubmitting && fetchers.some(isReloading)) this.#memory.hold();

    if (appNavigated && leftFor && leftFor.pathname === this.#path) {
      for (const loaded of this.#page.states)
        rememberCleared(this.#memory, loaded, this.#values.all, leftFor.search);
    }

    if (!arrivedAt) return;
    this.#values.arrive();
    // The router goes to a hash even when it is told to prevent a scroll.
    const arrived = inStage(this.#values.all, "navigating");
    if (arrivedAt.hash && optionsOf(this.#page, arrived, false).preventScrollReset)
      this.#scrollY ??= scrollY;
  }

  /** Whether a render shows the end of a navigation, or new loader data. */
  #isUpdate(page: Page): boolean {
    const { status } = this.#navigation;
    if (status === "requested" || !this.#navigation.isCurrent(page)) return false;
    const known = this.#reconciled?.states;
    return status !== "idle" || page.states.some((loaded) => !known?.includes(loaded));
  }

  /**
   * Tells the store that a hook has put this page on screen, with these values and this state as
   * its own.
   */
  commit(page: Page, rendered?: Optimistic[], loaded?: LoadedState): void {
    this.#page = page;
    this.#observe();
    if (this.#navigation.status === "requested" && this.#navigation.isCurrent(page)) {
      // The router has not moved although we asked it to, so a blocker has refused.
      this.#navigation.cancel();
      this.#values.end(({ stage }) => stage === "navigating");
      this.#notify();
    }
    if (this.#isUpdate(page)) this.#reconcile(page, rendered);
    if (loaded)
      this.#recovery.onRender(loaded, addressViewOf(loaded, rendered!), this.#router?.state);
    this.#values.markRendered([...this.#subscribers].some(({ settled }) => settled));
    this.#resume();
    this.#endTyping();
  }

  /** Schedules the values that have been waiting for the router. */
  #resume(): void {
    if (this.#navigation.status === "idle" && this.#isDue()) this.#scheduler.schedule();
  }

  #reconcile(page: Page, rendered: Optimistic[] | undefined): void {
    const values = this.valuesOn(page);
    const isReplayed = !this.#reconciled && traversal()?.transferSize === 0;
    if (process.env.NODE_ENV !== "production") reportSkippedLoader(this.#values.all, page.states);
    // The router knows no position for an entry that a shallow change made.
    const isBack = page.traversed && this.#navigation.status === "app";
    const y = isBack ? this.#browser.entries?.savedScrollY() : this.#scrollY;
    this.#scrollY = undefined;
    rememberLeaving(this.#memory, page.states, this.#values.all);
    this.#values.replace(values);
    // The answer to the visitor's own request is this tab's view, whatever has happened meanwhile.
    if (this.#navigation.status !== "idle" || this.#navigation.acted) this.#memory.claim();
    this.#navigation.finish();
    this.#reconciled = page;
    this.#path = (this.#router?.state ?? page).location.pathname;
    for (const loaded of page.states) this.#memory.onLoad(loaded);
    if (isReplayed) this.#memory.invalidate();
    this.#publish(page, []);
    const describe = (list: Optimistic[]): string => list.map((value) => value.serialized).join();
    if (!rendered || describe(rendered) !== describe(values)) this.#notify();
    // The microtask runs after the effect of `<ScrollRestoration>`.
    if (y !== undefined) queueMicrotask(() => scrollTo(scrollX, y));
  }

  /** Makes the address and the memory say what is on screen. */
  #publish(page: Page, changed: Optimistic[], push = false): void {
    pin(this.#browser, page, this.#values.all, changed, push);
    this.#remember();
  }

  #remember(): void {
    const values = inStage(this.#values.all, "shallow", "interrupted");
    for (const loaded of this.#reconciled?.states ?? [])
      remember(this.#memory, this.#recovery.toRemember(loaded), values, this.#isReloading);
  }

  /** Puts the last sound view back into the memory, after a newer one has made its page fail. */
  #goBack(sound: LoadedState): void {
    const isUnsound = ({ loaded, field, serialized }: Optimistic): boolean =>
      loaded.id === sound.id && serialized !== sound.serialized[field.name];
    if (this.#values.end(isUnsound).length) this.#notify();
    this.#memory.invalidate(sound.id);
    this.#memory.store(sound, sound.serialized);
  }

  /**
   * Ends the typed values of inputs that have lost the focus, so that they show the loader's
   * values.
   */
  #endTyping(): void {
    const isLeft = (value: Optimistic): boolean =>
      value.stage === "typed" && value.input !== this.#browser.activeElement();
    for (const { loaded } of this.#values.end(isLeft)) this.#notify(loaded.name);
  }

  /**
   * Tells the hooks of a change. With `only`, just that state's hooks are told, because no link of
   * another has changed.
   */
  #notify(only?: string, debounce?: number): void {
    this.version++;
    for (const { name, settled, onChange } of this.#subscribers)
      if ((!only || only === name) && !(debounce && settled)) onChange();
  }

  /**
   * Adds a hook. The function that it gives removes the hook, and takes the state on which its
   * render threw, if it did.
   */
  subscribe(subscriber: Subscriber): (threwOn?: LoadedState) => void {
    const navigation = this.#navigation;
    const router = this.#router;
    this.#subscribers.add(subscriber);
    this.#stopListening ??= this.#browser.listen({
      onPress: () => {
        this.#memory.claim();
        // While a request is on its way, the memory may be ahead of the screen.
        if (navigation.status === "idle" && !navigation.isSubmitting) this.#remember();
      },
      onEnter: () => {
        this.#scheduler.cancel();
        this.#flush();
      },
      onResume: () => {
        this.#memory.claim();
        this.#memory.invalidate();
        this.#remember();
      },
      onBlur: () => this.#endTyping(),
      onMessage: (message) => this.#memory.onMessage(message),
    });
    // The store lives as long as its router, and follows it also while no hook is mounted.
    if (!this.#isSubscribed) {
      this.#isSubscribed = true;
      router?.subscribe(() => {
        this.#observe();
        for (const sound of this.#recovery.findFailed(router.state)) this.#goBack(sound);
        queueMicrotask(() => this.#catchUp());
      });
    }
    return (threwOn) => {
      this.#subscribers.delete(subscriber);
      // This waits a moment, because StrictMode and a change of route both bring a hook back at
      // once.
      queueMicrotask(() => {
        if (threwOn && ![...this.#subscribers].some(({ name }) => name === threwOn.name))
          this.#goBack(this.#recovery.onThrow(threwOn));
        this.#catchUp();
      });
    };
  }

  /** Deals with what no render reports: a blocker's refusal, and the last hook's end. */
  #catchUp(): void {
    const page = this.#page;
    const router = this.#router;
    const { status } = this.#navigation;
    if (!page) return;
    if (this.#subscribers.size) {
      if (status === "requested") this.commit(page);
      this.#resume();
      return;
    }
    this.#stopListening?.();
    this.#stopListening = undefined;
    // A queued change goes on without a hook: the page's only one may sit in a menu that the same
    // click closes.
    if (router && (status === "idle" || router.state.navigation.location)) return;
    rememberLeaving(this.#memory, [], this.#values.all);
    this.#scheduler.cancel();
    this.#values.end(({ stage }) => !!router || stage !== "shallow");
    this.#navigation.cancel(true);
    this.#page = undefined;
    this.#reconciled = undefined;
  }
}
