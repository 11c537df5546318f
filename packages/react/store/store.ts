import { addResets, type Texts, writeInbox, writeLink } from "../../query/index.js";
import { type Answer, findByName, findTwin, readAnswers } from "./answer.js";
import type { Browser } from "./browser.js";
import {
  type Change,
  findChange,
  hasProblem,
  isApplied,
  isPending,
  isTyped,
  isWaiting,
  needsLoader,
  textsOf,
  toPart,
  withoutTyped,
} from "./changes.js";
import { carryOver } from "./landing.js";
import { Memory } from "./memory.js";
import { Pace } from "./pace.js";
import {
  fetchersOf,
  isReloading,
  isSubmitting,
  type Page,
  type Router,
  type RouterLocation,
} from "./router.js";

/** The options of `set`. */
export interface SetOptions {
  /** Replaces the history entry. By default a change adds one. */
  replace?: boolean;
  /** Milliseconds without another call before the navigation. `state` changes at once. */
  debounce?: number;
  /** `false` scrolls to the top, as a link does. */
  preventScrollReset?: boolean;
  /** Overrides the fields' own `shallow` for this call. */
  shallow?: boolean;
}

/**
 * - `resting`: the router is where the last landing left it.
 * - `asking`: the store has asked it to navigate, and a blocker may refuse.
 * - `navigating`: the store's navigation is on its way.
 * - `yielding`: one of the app's is, and the store waits for it.
 */
type Phase = "resting" | "asking" | "navigating" | "yielding";

const CAUSES = { resting: "none", asking: "own", navigating: "own", yielding: "app" } as const;

/** `only` is the name of the one state that is concerned, if no link of another has changed. */
type Listener = (only?: string) => void;

/**
 * The changes to the states of one router's page. One `set` takes these steps, in this file's order:
 *
 * 1. `set` puts it on screen, as waiting.
 * 2. `#flush` navigates when it is due. For a shallow one, `#apply` writes the address bar itself.
 * 3. `#watch` follows the router, and gives way if the app navigates.
 * 4. `#land` takes the loader's answer, and `#publish` makes the address and the memory agree.
 */
export class Store {
  /** Grows with each change to what the hooks show. At 0 they show what the server rendered. */
  version = 0;

  readonly #browser: Browser;
  /** Absent under `createRemixStub`, where the renders are all that is known of the router. */
  readonly #router: Router | undefined;
  readonly #memory: Memory;
  readonly #pace: Pace;
  readonly #listeners = new Set<Listener>();
  #stopListening: (() => void) | undefined;
  #isFollowingRouter = false;

  #phase: Phase = "resting";
  #changes: Change[] = [];
  /** The last render. */
  #page: Page | undefined;
  /** The last landing. */
  #landed: Page | undefined;
  /** Stands for the location that the router was last seen at or heading for. */
  #heading: unknown;
  #isSubmitting = false;
  /** An action has run since the last landing. */
  #acted = false;
  /** Where to scroll back to after the landing. */
  #scrollY: number | undefined;

  constructor(browser: Browser, router?: Router) {
    this.#browser = browser;
    this.#router = router;
    this.#memory = new Memory(browser);
    this.#pace = new Pace(browser, () => this.#flush());
  }

  /** The answer of this name in the last render. */
  find(name: string): Answer | undefined {
    return findByName(this.#page?.answers ?? [], name);
  }

  /** The changes that a render of this page shows. It alters nothing. */
  changesOn(page: Page | undefined = this.#page): Change[] {
    if (!page || !this.#isLanding(page)) return this.#changes;
    const cause = CAUSES[this.#phase];
    const before = this.#landed ?? page;
    return carryOver(this.#changes, { before, after: page, cause, acted: this.#acted });
  }

  /** Shows the `named` texts at once. `word` is what a bound control holds. */
  set(answer: Answer, named: Texts, options: SetOptions = {}, word?: string): void {
    this.#watch();
    const { fields, inbox } = answer;
    const before = this.#changes;
    const shown = textsOf(answer, withoutTyped(before));
    const texts = addResets(fields, shown, { ...named });
    const input = this.#browser.typingIn();
    const fitsInbox = !inbox || !!writeInbox(inbox, { fields, texts: { ...shown, ...texts } });
    const touched = fields.filter((field) => texts[field.name]);
    const isNews = touched.some(
      (field) => texts[field.name] !== shown[field.name] || hasProblem(answer, field),
    );

    for (const field of touched) {
      const text = texts[field.name]!;
      const earlier = findChange(this.#changes.filter(isPending), answer, field);
      this.#remove(findChange(this.#changes.filter(isTyped), answer, field));
      if (isNews) {
        this.#remove(earlier);
        this.#changes.push({
          stage: "waiting",
          answer,
          field,
          text,
          shallow: (options.shallow ?? field.shallow) && fitsInbox,
          push: earlier?.push || (!options.replace && field.shared && text !== shown[field.name]),
          scrollsToTop: options.preventScrollReset === false,
        });
      }
      if (input && named[field.name]) {
        this.#changes.push({ stage: "typed", answer, field, text, input, word });
      }
    }
    if (this.#changes.some(isWaiting)) {
      this.#pace.plan(options.debounce ?? 0, this.#phase === "navigating");
    }
    if (isNews || input || this.#changes.length !== before.length) {
      this.#notify(touched.some((field) => field.shared) ? undefined : answer.name);
    }
  }

  /** Makes one navigation of the waiting changes. Shallow ones wait for the router to rest. */
  #flush(): void {
    this.#watch();
    const page = this.#page;
    const changes = this.#changes;
    const pending = changes.filter(isPending);
    if (!page || !this.#pace.isDue || this.#phase === "yielding" || !pending.some(isWaiting))
      return;
    const push = pending.some((change) => change.push);
    const scrollsToTop = pending.some((change) => change.scrollsToTop);
    if (!pending.some((change) => isWaiting(change) && needsLoader(change, changes))) {
      if (this.#phase === "resting") this.#apply(page, push, scrollsToTop);
      return;
    }

    const parts = page.answers.map((answer) => toPart(answer, withoutTyped(changes), pending));
    const { pathname, search, hash, state } = page.location;
    for (const change of pending) change.stage = "sent";
    this.#phase = "asking";
    this.#pace.noteWrite();
    page.navigate(writeLink(pathname + search + hash, parts), {
      replace: !push,
      preventScrollReset: !scrollsToTop,
      state,
    });
  }

  /** Takes the waiting changes as they are, without a loader. */
  #apply(page: Page, push: boolean, scrollsToTop: boolean): void {
    for (const change of this.#changes.filter(isWaiting)) {
      const { answer, field, text } = change;
      this.#remove(findChange(this.#changes.filter(isApplied), answer, field));
      change.stage = "applied";
      if (text === answer.texts[field.name]) this.#remove(change);
      this.#notify(answer.name);
    }
    this.#pace.noteWrite();
    this.#publish(page, push);
    if (scrollsToTop) this.#browser.scrollTo(0);
  }

  get #state(): Router["state"] | undefined {
    return this.#router?.state ?? this.#page;
  }

  /** Looks at what the router is doing. This runs before a request leaves. */
  #watch(): void {
    const state = this.#state;
    if (!state || !this.#page) return;
    const location = state.navigation.location ?? state.location;
    // The router keeps one object for a navigation, and its hooks make new ones.
    const heading = this.#router ? location : location.key;
    const hasTurned = heading !== (this.#heading ?? heading);
    this.#heading = heading;

    const wasSubmitting = this.#isSubmitting;
    this.#isSubmitting = isSubmitting(state);
    // A redirect goes on with what began it: a navigation, or a fetcher's action.
    const isRedirect = location.state?._isRedirect && (wasSubmitting || this.#phase !== "resting");
    if (hasTurned) this.#turn(!!isRedirect);

    const fetched = fetchersOf(state)
      .flatMap((fetcher) => readAnswers([fetcher.data]))
      .filter((answer) => this.#memory.noteFetched(answer));
    const mayUseMemory = this.#isSubmitting || state.revalidation === "loading" || fetched.length;
    // Once an action has begun, what it stores wins.
    if (mayUseMemory && !wasSubmitting) this.#claim();
    if (this.#isSubmitting && !wasSubmitting) {
      this.#acted = true;
      for (const change of this.#changes) change.acted = true;
    }
    if (this.#isSubmitting && fetchersOf(state).some(isReloading)) this.#memory.hold();
    if (this.#phase === "navigating" && !state.navigation.location) this.#noteArrival(location);
  }

  /** The router is heading for another location. */
  #turn(isRedirect: boolean): void {
    if (this.#phase === "asking") {
      this.#phase = "navigating";
    } else if (!isRedirect || this.#phase === "resting") {
      this.#phase = "yielding";
      this.#pace.cancel();
      for (const change of this.#changes.filter(isPending)) change.stage = "overtaken";
    }
    if (!isRedirect) this.#claim();
  }

  /** The store's navigation has its history entry, which React may not have rendered yet. */
  #noteArrival({ hash }: RouterLocation): void {
    const sent = this.#changes.filter((change) => change.stage === "sent");
    for (const change of sent) change.push = false;
    if (hash && !sent.some((change) => change.scrollsToTop))
      this.#scrollY ??= this.#browser.scrollY();
  }

  /** Whether the page shows the router at rest, where it is now. */
  #isAtRest({ location, navigation }: Page): boolean {
    const now = this.#router?.state;
    if (navigation.location || now?.navigation.location) return false;
    return !now || (now.location.key === location.key && now.location.search === location.search);
  }

  #isLanding(page: Page): boolean {
    if (this.#phase === "asking" || !this.#isAtRest(page)) return false;
    const known = this.#landed?.answers;
    return this.#phase !== "resting" || page.answers.some((answer) => !known?.includes(answer));
  }

  /** A hook has put this page on screen. `shown` are the changes that it rendered. */
  commit(page: Page, shown?: Change[]): void {
    this.#page = page;
    this.#watch();
    if (this.#phase === "asking" && this.#isAtRest(page)) {
      // A blocker has refused.
      this.#phase = "resting";
      this.#changes = this.#changes.filter((change) => change.stage !== "sent");
      this.#notify();
    }
    if (this.#isLanding(page)) this.#land(page, shown);
    for (const change of this.#changes) change.rendered ||= change.stage !== "overtaken";
    const isReady = this.#phase === "resting" && this.#pace.isDue;
    if (isReady && this.#changes.some(isWaiting)) this.#pace.plan(0, false);
    this.#endTyping();
  }

  #land(page: Page, shown: Change[] | undefined): void {
    const changes = this.changesOn(page);
    const isFirst = !this.#landed;
    this.#rememberLeaving(page.answers);
    this.#changes = changes;
    this.#phase = "resting";
    this.#landed = page;
    this.#acted = this.#isSubmitting;
    for (const answer of page.answers) this.#memory.noteAnswer(answer);
    if (isFirst && this.#browser.isReplayed()) this.#memory.doubt();
    this.#publish(page, false);
    const textsIn = (list: Change[]): string => list.map((change) => change.text).join();
    if (!shown || textsIn(shown) !== textsIn(changes)) this.#notify();

    // ScrollRestoration goes to the hash even when it is told to prevent a scroll.
    const scrollY = this.#scrollY;
    this.#scrollY = undefined;
    if (scrollY !== undefined) queueMicrotask(() => this.#browser.scrollTo(scrollY));
  }

  /** Makes the address and the memory say what is on screen, behind the router's back. */
  #publish(page: Page, push: boolean): void {
    const applied = this.#changes.filter(isApplied);
    const address = this.#browser.address();
    const url = writeLink(
      address,
      page.answers.map((answer) => toPart(answer, applied)),
    );
    // A masked address is the app's, and a built answer knows nothing of this one.
    const isOurs = !page.location.mask && !page.answers.some((answer) => answer.built);
    if (isOurs && url !== address) this.#browser.writeAddress(url, push);
    this.#claim();
  }

  /** Makes the memory hold this tab's views. */
  #claim(): void {
    const settled = this.#changes.filter(
      ({ stage }) => stage === "applied" || stage === "overtaken",
    );
    for (const answer of this.#landed?.answers ?? []) {
      this.#memory.claim(answer, textsOf(answer, settled));
    }
  }

  /** A change that still waits when its state leaves the page is remembered. */
  #rememberLeaving(staying: Answer[]): void {
    const untyped = withoutTyped(this.#changes);
    for (const { answer } of untyped.filter(isWaiting)) {
      if (!findTwin(staying, answer)) this.#memory.claim(answer, textsOf(answer, untyped));
    }
  }

  /** The loader's value shows once an input has lost the focus. */
  #endTyping(): void {
    for (const change of this.#changes.filter(isTyped)) {
      if (change.input === this.#browser.focused()) continue;
      this.#remove(change);
      this.#notify(change.answer.name);
    }
  }

  #remove(change: Change | undefined): void {
    this.#changes = this.#changes.filter((other) => other !== change);
  }

  #notify(only?: string): void {
    this.version++;
    for (const listener of this.#listeners) listener(only);
  }

  subscribe(listener: Listener): () => void {
    this.#listeners.add(listener);
    this.#stopListening ??= this.#browser.listen({
      // While a request is on its way, the memory may be ahead of the screen.
      used: () => this.#phase === "resting" && !this.#isSubmitting && this.#claim(),
      resumed: () => {
        this.#memory.doubt();
        this.#claim();
      },
      blurred: () => this.#endTyping(),
      heard: (news) => this.#memory.noteOtherTab(news),
    });
    // The store lives as long as its router, and follows it also while no hook is mounted.
    if (!this.#isFollowingRouter) {
      this.#isFollowingRouter = true;
      this.#router?.subscribe(() => {
        this.#watch();
        queueMicrotask(() => this.#catchUp());
      });
    }
    return () => {
      this.#listeners.delete(listener);
      // Later, because StrictMode and a change of route both bring a hook back at once.
      queueMicrotask(() => this.#catchUp());
    };
  }

  /** Deals with what no render reports: a blocker's refusal, and the last hook's end. */
  #catchUp(): void {
    const page = this.#page;
    if (!page) return;
    if (this.#listeners.size) {
      if (this.#phase === "asking") this.commit(page);
      return;
    }
    this.#stopListening?.();
    this.#stopListening = undefined;
    // The page's only hook may sit in a menu that the same click closes.
    if (this.#router && (this.#phase === "resting" || this.#state!.navigation.location)) return;
    this.#rememberLeaving([]);
    this.#pace.cancel();
    this.#changes = this.#router ? [] : this.#changes.filter(isApplied);
    this.#phase = "resting";
    this.#page = undefined;
    this.#landed = undefined;
    this.#heading = undefined;
  }
}
