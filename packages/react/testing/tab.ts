import { writePatch } from "../../query/index.js";
import { readAnswers } from "../store/answer.js";
import { textsOf } from "../store/changes.js";
import { Store } from "../store/store.js";

/** A store with a browser and a router that are plain objects, and a real definition as its server. */
export class Tab {
  address = "";
  entries = 1;
  writes = [];
  navigations = [];
  timers = new Set();
  time = 1e6;
  input = undefined;
  focus = undefined;
  drag = undefined;
  unopened = false;
  blocked = false;
  others = [];
  keys = 0;
  routerListener = () => {};

  constructor(definition, jar = new Map()) {
    this.definition = definition;
    this.jar = jar;
    this.router = {
      state: { navigation: {}, fetchers: new Map() },
      subscribe: (listener) => {
        this.routerListener = listener;
      },
    };
    this.store = new Store(this.#createBrowser(), this.router);
  }

  #createBrowser() {
    return {
      address: () => this.address,
      writeAddress: (url, push) => {
        this.address = url;
        this.entries += Number(push);
      },
      readCookies: () => this.cookie,
      writeCookie: (line) => {
        this.writes.push(line.split(";")[0]);
        this.#keep(line);
      },
      isUnopened: () => this.unopened,
      isReplayed: () => false,
      isClick: () => false,
      typingIn: () => this.input,
      focused: () => this.focus,
      drag: () => this.drag,
      savedScrollY: () => undefined,
      now: () => this.time,
      setTimer: (run, milliseconds) => {
        const timer = { run, due: this.time + Math.max(milliseconds, 0) };
        this.timers.add(timer);
        return () => this.timers.delete(timer);
      },
      listen: (events) => {
        this.events = events;
        return () => {};
      },
      tell: (news) => {
        for (const other of this.others) other.events.heard(news);
      },
    };
  }

  #keep(line) {
    const [, name, value] = /^([^=]+)=([^;]*)/.exec(line);
    if (value) this.jar.set(name, value);
    else this.jar.delete(name);
  }

  get cookie() {
    return [...this.jar].map((pair) => pair.join("=")).join("; ");
  }

  /** What a bare link would show. */
  async remembered() {
    return (await this.definition.parse({ cookie: this.cookie })).state;
  }

  /** The texts on screen, joined. */
  get shown() {
    return Object.values(textsOf(this.answer, this.store.changesOn())).join("&");
  }

  update(state) {
    this.router.state = { ...this.router.state, ...state };
    this.routerListener();
  }

  /** Starts a navigation, as a link does. */
  go(to, navigation = {}) {
    const { pathname, search, hash } = new URL(to, "http://localhost");
    const location = { pathname, search, hash, key: `${this.keys++}` };
    this.update({ navigation: { location, ...navigation } });
  }

  async runLoader(search) {
    const view = await this.definition.parse({ cookie: this.cookie, params: search });
    for (const [name, line] of await view.headers()) if (name === "set-cookie") this.#keep(line);
    return view.loaderData;
  }

  /** Ends the navigation or revalidation, and renders. Only paths under /list have the state. */
  async land(data) {
    const { navigation, location: current } = this.router.state;
    const location = navigation.location ?? current;
    const { pathname, search } = location;
    this.data = data ?? (pathname.startsWith("/list") ? await this.runLoader(search) : {});
    if (navigation.location) this.address = pathname + search;
    this.update({ location, navigation: {}, revalidation: "idle" });
    const answers = readAnswers([this.data]);
    this.answer = answers[0];
    this.store.commit({
      location,
      navigation: {},
      answers,
      traversed: !!navigation.traversed,
      navigate: (to, { replace }) => {
        this.navigations.push(replace ? `replace ${to}` : to);
        if (this.blocked) this.update({});
        else this.go(to);
      },
    });
    return this;
  }

  async open(url) {
    this.go(url);
    await this.land();
    this.store.subscribe(() => {});
    return this;
  }

  set(patch, options) {
    this.store.set(this.answer, writePatch(this.answer.fields, patch), options);
  }

  type(patch) {
    this.input = "the input";
    this.focus = this.input;
    this.set(patch);
    this.input = undefined;
  }

  wait(milliseconds = 0) {
    this.time += milliseconds;
    for (const timer of this.timers) {
      if (timer.due > this.time) continue;
      this.timers.delete(timer);
      timer.run();
    }
  }
}
