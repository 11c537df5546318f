import { findByName, type Texts } from "../../query/index.js";
import { type Answer, readAnswers } from "./answer.js";
import type { Browser } from "./browser.js";
import { type Change, isApplied, isSent, isTyped, isWaiting, needsRouter } from "./changes.js";
import { carryOver } from "./landing.js";
import { Memory } from "./memory.js";
import { planNavigation } from "./navigate.js";
import { OpenChanges, type SetOptions } from "./open-changes.js";
import { Pace } from "./pace.js";
import { Publisher } from "./publish.js";
import { Recovery, type Shown } from "./recovery.js";
import { fetchersOf, isReloading, type Page, type Router } from "./router.js";
import { Scroll } from "./scroll.js";
import { reportSkippedLoader } from "./skipped-loader.js";
import { Traffic } from "./traffic.js";

const CAUSES = { resting: "none", asking: "own", navigating: "own", yielding: "app" } as const;

/** `only` is the name of the one state that is concerned, if no link of another has changed. */
type Listener = (only?: string) => void;

/**
 * Connects the parts of this folder for one router. One `set` takes these steps, in this file's order:
 *
 * 1. `set` puts it on screen, as waiting.
 * 2. `#flush` navigates when it is due. A shallow one goes straight to the address bar.
 * 3. `#watch` follows the router, and gives way if the app navigates.
 * 4. `#land` takes the loader's answer, and `#publish` makes the address and the memory agree.
 */
export class Store {
  /** Grows with each change to what the hooks show. At 0 they show what the server rendered. */
  version = 0;

  readonly #browser: Browser;
  readonly #router: Router | undefined;
  readonly #traffic: Traffic;
  readonly #changes = new OpenChanges();
  readonly #memory: Memory;
  readonly #publisher: Publisher;
  readonly #recovery: Recovery;
  readonly #pace: Pace;
  readonly #scroll: Scroll;
  readonly #listeners = new Set<Listener>();
  #stopListening: (() => void) | undefined;
  #isFollowingRouter = false;

  /** The last render. */
  #page: Page | undefined;
  /** The last landing. */
  #landed: Page | undefined;
  /** Its path as the router has it, with any basename. */
  #path: string | undefined;

  constructor(browser: Browser, router?: Router) {
    this.#browser = browser;
    this.#router = router;
    this.#traffic = new Traffic(router);
    this.#memory = new Memory(browser);
    this.#publisher = new Publisher(browser, this.#memory);
    this.#recovery = new Recovery(this.#memory);
    this.#pace = new Pace(browser, () => this.#flush());
    this.#scroll = new Scroll(browser);
  }

  /** The answer of this name in the last render. */
  find(name: string): Answer | undefined {
    return findByName(this.#page?.answers ?? [], name);
  }

  /** The changes that a render of this page shows. It alters nothing. */
  changesOn(page: Page | undefined = this.#page): Change[] {
    if (!page || !this.#isLanding(page)) return this.#changes.all;
    const { phase, acted } = this.#traffic;
    const before = this.#landed ?? page;
    return carryOver(this.#changes.all, { before, after: page, cause: CAUSES[phase], acted });
  }

  /** Shows the `named` texts at once. `word` is what a bound control holds. */
  set(answer: Answer, named: Texts, options: SetOptions = {}, word?: string): void {
    this.#watch();
    const browser = this.#browser;
    const input = browser.typingIn();
    const texts = this.#changes.add(answer, named, options, { input, word, drag: browser.drag() });
    // The visitor has turned from the prompt to the page.
    if (input || browser.isClick()) this.#traffic.isPrompting = false;
    if (this.#changes.all.some(isWaiting)) {
      this.#pace.plan(options.debounce ?? 0, this.#traffic.phase === "navigating");
    }
    if (!texts) return;
    const isInLinks = answer.fields.some((field) => field.shared && texts[field.name]);
    this.#notify(isInLinks ? undefined : answer.name);
  }

  /** Makes one navigation of the waiting changes. Shallow ones wait for the router to rest. */
  #flush(): void {
    this.#watch();
    const page = this.#page;
    const traffic = this.#traffic;
    const changes = this.#changes.all;
    const mustWait = !this.#pace.isDue || traffic.phase === "yielding" || traffic.isPrompting;
    if (!page || mustWait || !changes.some(isWaiting)) return;
    const isReloadDue = traffic.isSubmitting || this.#router?.state.revalidation === "loading";
    const query = this.#publisher.queryOf(page);
    const { to, options } = planNavigation(page, query, changes, isReloadDue);

    if (changes.some((change) => isWaiting(change) && needsRouter(change, changes))) {
      this.#changes.advance("sent");
      traffic.phase = "asking";
      this.#pace.noteWrite();
      page.navigate(to, options);
    } else if (traffic.phase === "resting") {
      for (const { answer } of this.#changes.apply()) this.#notify(answer.name);
      this.#pace.noteWrite();
      this.#publish(page, !options.replace);
      if (!options.preventScrollReset) this.#browser.scrollTo(0);
    }
  }

  /** Looks at what the router is doing. This runs before a request leaves. */
  #watch(): void {
    if (!this.#page) return;
    const state = this.#router?.state ?? this.#page;
    const wasSubmitting = this.#traffic.isSubmitting;
    const { appTurned, leftFor, actionBegan, arrivedAt } = this.#traffic.look(state);
    const { isSubmitting } = this.#traffic;
    if (appTurned) {
      this.#pace.cancel();
      this.#changes.advance("overtaken");
    }
    if (leftFor) this.#claim();

    const fetched = fetchersOf(state)
      .flatMap((fetcher) => readAnswers([fetcher.data]))
      .filter((answer) => this.#memory.noteFetched(answer));
    const mayUseMemory = state.revalidation === "loading" || fetched.length;
    // Once an action has begun, what it stores wins.
    if (actionBegan || (mayUseMemory && !wasSubmitting)) this.#claim();
    if (actionBegan) for (const change of this.#changes.all) change.acted = true;
    if (isSubmitting && fetchersOf(state).some(isReloading)) this.#memory.hold();

    if (appTurned && leftFor && leftFor.pathname === this.#path) {
      this.#publisher.rememberCleared(this.#page.answers, this.#changes.all, leftFor.search);
    }

    if (!arrivedAt) return;
    const sent = this.#changes.all.filter(isSent);
    this.#changes.noteEntry();
    if (arrivedAt.hash && !sent.some((change) => change.scrollsToTop)) this.#scroll.keepPosition();
  }

  #isLanding(page: Page): boolean {
    const { phase } = this.#traffic;
    if (phase === "asking" || !this.#traffic.isAtRest(page)) return false;
    const known = this.#landed?.answers;
    return phase !== "resting" || page.answers.some((answer) => !known?.includes(answer));
  }

  /** A hook has put this page on screen. `shown` are the changes that it rendered. */
  commit(page: Page, shown?: Change[]): void {
    const traffic = this.#traffic;
    this.#page = page;
    this.#watch();
    if (traffic.phase === "asking" && traffic.isAtRest(page)) {
      // A blocker has refused.
      traffic.phase = "resting";
      this.#changes.drop(isSent);
      this.#notify();
    }
    if (this.#isLanding(page)) this.#land(page, shown);
    for (const change of this.#changes.all) change.rendered ||= change.stage !== "overtaken";
    this.#resume();
    this.#endTyping();
  }

  /** Changes that have waited for the router go next. */
  #resume(): void {
    const { phase, isPrompting } = this.#traffic;
    const isReady = phase === "resting" && !isPrompting && this.#pace.isDue;
    if (isReady && this.#changes.all.some(isWaiting)) this.#pace.plan(0, false);
  }

  #land(page: Page, shown: Change[] | undefined): void {
    const changes = this.changesOn(page);
    const isFirst = !this.#landed;
    if (process.env.NODE_ENV !== "production") reportSkippedLoader(this.#changes.all, page.answers);
    if (page.traversed && this.#traffic.phase === "yielding") this.#scroll.returnToSaved();
    this.#publisher.rememberLeaving(page.answers, this.#changes.all);
    this.#changes.all = changes;
    this.#traffic.noteLanding();
    this.#landed = page;
    this.#path = (this.#router?.state ?? page).location.pathname;
    for (const answer of page.answers) this.#memory.noteAnswer(answer);
    if (isFirst && this.#browser.isReplayed()) this.#memory.doubt();
    this.#publish(page, false);
    const textsIn = (list: Change[]): string => list.map((change) => change.text).join();
    if (!shown || textsIn(shown) !== textsIn(changes)) this.#notify();
    this.#scroll.correct();
  }

  #publish(page: Page, push: boolean): void {
    this.#publisher.show(page, this.#changes.all, push);
    this.#claim();
  }

  #claim(): void {
    const answers = this.#landed?.answers.map((answer) => this.#recovery.mend(answer));
    this.#publisher.remember(answers ?? [], this.#changes.all);
  }

  /** A hook has put this view on screen. */
  noteShown(shown: Shown): void {
    this.#recovery.noteShown(shown, this.#router?.state);
  }

  /** A loader or a component has thrown on this answer, or on a change to it. */
  fail(broken: Answer, sound: Shown): void {
    const isUnsound = ({ answer, field, text }: Change): boolean =>
      answer.id === broken.id && text !== sound.texts[field.name];
    if (this.#changes.drop(isUnsound).length) this.#notify();
    this.#recovery.goBack(broken, sound);
  }

  /** The loader's value shows once an input has lost the focus. */
  #endTyping(): void {
    const isLeft = (change: Change): boolean =>
      isTyped(change) && change.input !== this.#browser.focused();
    for (const { answer } of this.#changes.drop(isLeft)) this.#notify(answer.name);
  }

  #notify(only?: string): void {
    this.version++;
    for (const listener of this.#listeners) listener(only);
  }

  subscribe(listener: Listener): () => void {
    const traffic = this.#traffic;
    this.#listeners.add(listener);
    this.#stopListening ??= this.#browser.listen({
      // While a request is on its way, the memory may be ahead of the screen.
      used: () => traffic.phase === "resting" && !traffic.isSubmitting && this.#claim(),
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
      const router = this.#router;
      router?.subscribe(() => {
        this.#watch();
        for (const { broken, sound } of this.#recovery.findFailures(router.state))
          this.fail(broken, sound);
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
    const router = this.#router;
    const { phase } = this.#traffic;
    if (!page) return;
    if (this.#listeners.size) {
      if (phase === "asking") this.commit(page);
      this.#resume();
      return;
    }
    this.#stopListening?.();
    this.#stopListening = undefined;
    // The page's only hook may sit in a menu that the same click closes.
    if (router && (phase === "resting" || router.state.navigation.location)) return;
    this.#publisher.rememberLeaving([], this.#changes.all);
    this.#pace.cancel();
    this.#changes.drop((change) => !!router || !isApplied(change));
    this.#traffic.forget();
    this.#page = undefined;
    this.#landed = undefined;
  }
}
