import { byName, findByName, type Serialized } from "../../query/index.js";
import { type Browser, isClick, traversal } from "../browser/browser.js";
import { Memory } from "../memory/memory.js";
import { Recovery } from "../memory/recovery.js";
import { remember, rememberCleared, rememberLeaving } from "../memory/remember.js";
import { reconcile } from "../optimistic/reconcile.js";
import { addressViewOf, inStage, type Optimistic, type SetOptions } from "../optimistic/value.js";
import { OptimisticValues } from "../optimistic/values.js";
import { childrenOf, type LoadedState, readStates } from "../router/loaded-state.js";
import { NavigationTracker, type RouterEvents } from "../router/navigation.js";
import { isBusy, type Page, type Router } from "../router/types.js";
import { asksForScreen, needsRouter, optionsOf, pin, searchOf, targetOf } from "./address.js";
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

  constructor(browser: Browser, router?: Router) {
    this.#browser = browser;
    this.#router = router;
    this.#navigation = new NavigationTracker(this.#onRouter, router);
    this.#memory = new Memory(browser);
  }

  /** The state of this name in the last render. */
  find(name: string): LoadedState | undefined {
    return findByName(this.#page?.states ?? [], name);
  }

  /** The query from which this page's links take their other parameters. */
  searchOf(page: Page): string {
    return searchOf(this.#browser, page);
  }

  /** The optimistic values that a render of this page shows. It alters nothing. */
  valuesOn(after: Page | undefined = this.#page): Optimistic[] {
    if (!after || !this.#isUpdate(after)) return this.#values.all;
    const { status, acted } = this.#navigation;
    return reconcile(this.#values.all, { before: this.#reconciled ?? after, after, status, acted });
  }

  /** Shows the `named` values at once, and queues them. `text` is what a bound control holds. */
  set(loaded: LoadedState, named: Serialized, options: SetOptions = {}, text?: string): void {
    this.#track();
    this.#memory.onUse();
    const { drag, focus } = this.#browser;
    const input = this.#browser.typingIn();
    const gesture = { input, text, entry: input ? focus : drag };
    const children = childrenOf(this.#page?.states ?? [], loaded);
    const patch = this.#values.queue(loaded, named, options, gesture, children);
    if (input || isClick()) this.#navigation.unblock();
    const queued = inStage(this.#values.all, "queued");
    // The answer to a change that is taken back must not reach the screen.
    if (queued.some((value) => value.isDue)) this.#scheduler.hurry();
    else if (queued.length)
      this.#scheduler.schedule(options.debounce, this.#navigation.status === "ours");
    if (!patch) return;
    const isForOthers =
      children.length || loaded.fields.some((field) => field.shared && patch[field.name]);
    this.#notify(isForOthers ? undefined : loaded.name, options.debounce);
  }

  #isDue(): boolean {
    return (
      inStage(this.#values.all, "queued").length > 0 &&
      !this.#scheduler.timer &&
      !this.#navigation.isBlocked
    );
  }

  /** Makes one navigation of the queued values. Shallow ones wait for an idle router. */
  #flush(): void {
    this.#track();
    const page = this.#page;
    const { status, isSubmitting, isRevalidating } = this.#navigation;
    const values = this.#values.all;
    if (!page || status === "app" || status === "requested" || !this.#isDue()) return;
    const options = optionsOf(page, values, isSubmitting || isRevalidating);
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

  /** Has the tracker report what the router has done. This runs before a request leaves. */
  #track(): void {
    if (this.#page) this.#navigation.observe(this.#router?.state ?? this.#page);
  }

  readonly #onRouter: RouterEvents = {
    onRefusal: () => {
      this.#navigation.cancel();
      this.#values.end(({ stage }) => stage === "navigating");
      this.#notify();
    },
    onInterruption: () => {
      this.#scheduler.cancel();
      this.#values.dispatch("interrupted");
      this.#previous = undefined;
    },
    onAppNavigation: ({ pathname, search }, isForm) => {
      const page = this.#page!;
      const values = this.#values.all;
      this.#memory.onUse();
      this.#remember();
      if (pathname !== this.#path) return;
      for (const loaded of page.states) rememberCleared(this.#memory, loaded, values, search);
      // Enter in a bound input sends its form, which would give the same search a second history entry.
      const options = optionsOf(page, values, true);
      if (isForm && options.replace && asksForScreen(this.#browser, page, values, search))
        queueMicrotask(() => page.navigate(page.location.pathname + search, options));
    },
    onAction: () => {
      this.#memory.onUse();
      this.#remember();
      this.#values.markActed();
    },
    onRequest: (isOnlyOne) => {
      // The app's navigations and actions have remembered already, and what an action stores wins.
      if (this.#navigation.status !== "app" && !this.#navigation.isSubmitting) this.#remember();
      this.#memory.onRequest(isOnlyOne);
    },
    onFetcherData: (data) => {
      const states = data.flatMap((own) => readStates([own]));
      if (
        states.filter((loaded) => this.#memory.onFetch(loaded)).length &&
        !this.#navigation.isSubmitting
      )
        this.#remember();
    },
    onFetcherReload: () => this.#memory.hold(),
    onArrival: ({ hash }) => {
      this.#values.arrive();
      // The router goes to a hash even when it is told to prevent a scroll.
      const arrived = inStage(this.#values.all, "navigating");
      if (hash && optionsOf(this.#page!, arrived, false).preventScrollReset)
        this.#scrollY ??= scrollY;
    },
  };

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
    this.#track();
    // A test's stub shows no blocker. If it has not moved although we asked it to, one has refused.
    if (
      !this.#router &&
      this.#navigation.status === "requested" &&
      this.#navigation.isCurrent(page)
    )
      this.#onRouter.onRefusal();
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
    const setting = inStage(this.#values.all, "navigating").find(({ field }) => !field.shared);
    this.#values.replace(values);
    const { status, acted } = this.#navigation;
    const isNew = !this.#reconciled || (status !== "idle" && !acted);
    this.#navigation.finish();
    this.#reconciled = page;
    this.#path = (this.#router?.state ?? page).location.pathname;
    for (const loaded of page.states)
      this.#memory.onLoad(loaded, {
        search: page.location.search,
        isNew,
        acted,
        at: setting && (setting.chosenAt ?? 0),
      });
    if (isReplayed) this.#memory.doubt();
    this.#publish(page, []);
    const describe = (list: Optimistic[]): string => list.map((value) => value.serialized).join();
    if (!rendered || describe(rendered) !== describe(values)) this.#notify();
    // The microtask runs after the effect of `<ScrollRestoration>`.
    if (y !== undefined) queueMicrotask(() => scrollTo(scrollX, y));
  }

  /** Makes the address and the memory say what is on screen. */
  #publish(page: Page, changed: Optimistic[], push = false): void {
    pin(this.#browser, page, this.#values.all, changed, push);
    this.#remember(changed);
  }

  /** A change back to the loader's value has ended at once, so only `changed` tells that it was chosen. */
  #remember(changed: Optimistic[] = []): void {
    const values = [...inStage(this.#values.all, "shallow", "interrupted"), ...changed];
    for (const loaded of this.#reconciled?.states ?? [])
      remember(this.#memory, this.#recovery.toRemember(loaded), values);
  }

  /** Remembers the view on screen, unless a request is on its way, which may be ahead of the screen. */
  #rememberAtRest(): void {
    if (this.#navigation.status === "idle" && !this.#navigation.isSubmitting) this.#remember();
  }

  /** Puts the last sound view back into the memory, after a newer one has made its page fail. */
  #goBack(sound: LoadedState): void {
    const isUnsound = ({ loaded, field, serialized }: Optimistic): boolean =>
      loaded.id === sound.id && serialized !== sound.serialized[field.name];
    const shown = addressViewOf(this.find(sound.name) ?? sound, this.#values.all);
    const changes = byName(sound.fields, ({ name }) => {
      const serialized = sound.serialized[name]!;
      return serialized === shown[name] ? undefined : { serialized, at: Date.now() };
    });
    if (this.#values.end(isUnsound).length) this.#notify();
    this.#memory.doubt();
    this.#memory.store(sound, sound.serialized, changes);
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
    const router = this.#router;
    this.#subscribers.add(subscriber);
    this.#stopListening ??= this.#browser.listen({
      onPress: () => {
        this.#memory.onUse();
        this.#rememberAtRest();
      },
      onEnter: () => {
        this.#scheduler.cancel();
        this.#flush();
      },
      onOpen: () => {
        this.#memory.onUse();
        this.#memory.doubt();
        this.#remember();
      },
      onReturn: () => this.#memory.onReturn(),
      onBlur: () => this.#endTyping(),
      onMessage: (message) => {
        this.#memory.onMessage(message);
        // A slow answer to a tab that the visitor has left may have overwritten this one's view.
        this.#rememberAtRest();
      },
    });
    // The store lives as long as its router, and follows it also while no hook is mounted.
    if (!this.#isSubscribed) {
      this.#isSubscribed = true;
      router?.subscribe(() => {
        this.#track();
        for (const loaded of this.#reconciled?.states ?? [])
          this.#memory.setAside(
            loaded,
            addressViewOf(loaded, this.#values.all),
            isBusy(router.state),
          );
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

  /** Deals with what no render reports: a blocker's end, and the last hook's. */
  #catchUp(): void {
    const page = this.#page;
    const router = this.#router;
    const { status } = this.#navigation;
    if (!page) return;
    if (this.#subscribers.size) {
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
