import { createMemoryHistory, createRouter, redirect } from "@remix-run/router";
import { writePatch } from "../../query/index.js";
import { addressViewOf, viewOf } from "../optimistic/value.js";
import { readStates } from "../router/loaded-state.js";
import { Store } from "../store/store.js";

/** One browser with several tabs. Nothing moves between them and the server until a test lets it. */
export class Network {
  jar = new Map();
  tabs = [];
  /** The requests that have yet to leave, and the answers that have yet to arrive. */
  waiting = [];

  constructor(definition) {
    this.definition = definition;
    this.loader = definition.wrap(() => Response.json({}));
  }

  get cookie() {
    return [...this.jar].map((pair) => pair.join("=")).join("; ");
  }

  keep(line) {
    const [, name, value] = /^([^=]+)=([^;]*)/.exec(line);
    if (value) this.jar.set(name, value);
    else this.jar.delete(name);
  }

  #keepAll(headers) {
    for (const line of headers.getSetCookie()) this.keep(line);
  }

  /** The server's answer. A form either calls `forget` and redirects to the bare address, or does nothing. */
  async #answer(url, headers, form) {
    const request = new Request(url, { method: form ? "POST" : "GET", headers });
    if (!form) return this.loader({ request, params: {} });
    if (!form.has("forget")) return Response.json(null);
    return redirect("/list", { headers: await this.definition.forget(request) });
  }

  /** A request of a tab's router. It takes the cookies when it leaves, and sets its own when it arrives. */
  async fetch(tab, request) {
    const form = request.method === "POST" ? await request.formData() : undefined;
    const referer = `http://localhost${tab.address}`;
    const turn = (type) =>
      new Promise((go) => this.waiting.push({ type, tab, go, signal: request.signal }));
    await turn("leave");
    const response = await this.#answer(
      request.url,
      { cookie: this.cookie, referer, accept: "*/*" },
      form,
    );
    await turn("arrive");
    this.#keepAll(response.headers);
    return response;
  }

  /** What is waiting, without the requests that were given up and those of closed tabs. */
  get pending() {
    this.waiting = this.waiting.filter(({ tab, signal }) => tab.isOpen && !signal?.aborted);
    return this.waiting;
  }

  async openTab(address) {
    const response = await this.#answer(`http://localhost${address}`, { cookie: this.cookie });
    this.#keepAll(response.headers);
    const tab = new RouterTab(this, address, await response.json());
    this.tabs.push(tab);
    return tab;
  }
}

/** A tab with the real store and the real router. Only its document is a plain object. */
class RouterTab {
  isOpen = true;
  /** The page is in the back/forward cache, where it hears nothing. */
  isCached = false;
  /** The lines that the hook has written, each with the cookies as they were before. */
  writes = [];
  /** The views of its controls and those of its rows, which differ while a change waits. */
  everShown = [];

  constructor(network, address, data) {
    this.address = address;
    const fetchFrom = ({ request }) => network.fetch(this, request);
    this.router = createRouter({
      history: createMemoryHistory({ initialEntries: [address] }),
      routes: [{ id: "list", path: "/list", loader: fetchFrom, action: fetchFrom }],
      hydrationData: { loaderData: { list: data } },
      future: { v7_normalizeFormMethod: true },
    }).initialize();
    let { location } = this.router.state;
    this.router.subscribe((state) => {
      if (state.location !== location)
        this.address = state.location.pathname + state.location.search;
      location = state.location;
      queueMicrotask(() => this.render());
    });
    this.store = new Store(this.#createBrowser(network), this.router);
    this.render();
    this.store.subscribe({ onChange: () => queueMicrotask(() => this.render()) });
  }

  #createBrowser(network) {
    return {
      address: () => this.address,
      writeAddress: (url) => {
        this.address = url;
      },
      cookie: (line) => {
        if (line && this.isOpen) this.writes.push({ line, before: network.cookie });
        if (line && this.isOpen) network.keep(line);
        return network.cookie;
      },
      focus: {},
      typingIn() {},
      activeElement() {},
      listen: (events) => {
        this.events = events;
        return () => {};
      },
      postMessage: (message) => {
        const copy = structuredClone(message);
        const others = network.tabs.filter((tab) => tab !== this && tab.isOpen && !tab.isCached);
        for (const tab of this.isOpen ? others : [])
          queueMicrotask(() => tab.events.onMessage(copy));
      },
    };
  }

  render() {
    const { location, navigation, loaderData } = this.router.state;
    const states = readStates([loaderData.list]);
    const page = { location, navigation, states, traversed: false, navigate: this.router.navigate };
    this.loaded = states[0];
    const values = this.store.valuesOn(page);
    this.shown = viewOf(this.loaded, values);
    this.everShown.push(this.shown, addressViewOf(this.loaded, values));
    this.store.commit(page, values, this.loaded);
  }

  set(patch, options) {
    this.store.set(this.loaded, writePatch(this.loaded.fields, patch), options);
  }
}
