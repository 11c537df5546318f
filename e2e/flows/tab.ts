import { randomUUID } from "node:crypto";
import { expect } from "@playwright/test";
import { test as base } from "../console";

export { expect };

/** Runs in the page. */
async function isAtRest() {
  // The hook does not rewrite an address for its order alone.
  function sorted(search) {
    const params = new URLSearchParams(search);
    params.sort();
    return `${params}`;
  }
  function looksIdle() {
    const has = (selector) => !!document.querySelector(selector);
    if (!has("[data-idle=true]") || has("[data-pending=true]")) return false;
    if (!has("#state") || location.pathname.endsWith("/loose")) return true;
    // Nothing is pinned over a default view that stands in for a failed one, or over an error.
    const { errors } = (window.__remixRouter ?? __reactRouterDataRouter).state;
    const staysBare =
      !location.search && (errors || window.hook?.problems.some(({ field }) => !field));
    return (
      !!window.hook &&
      (staysBare || sorted(hook.link()) === sorted(location.search)) &&
      JSON.stringify(hook.state) === document.querySelector("#state").textContent
    );
  }
  // A render that lags behind the router looks idle too, as does one whose effects have yet to run.
  return looksIdle() && (await window.catchUp?.()) && looksIdle();
}

/** One tab on the fixture app. */
export class Tab {
  constructor(page, { javaScriptEnabled = true } = {}) {
    this.page = page;
    this.javaScriptEnabled = javaScriptEnabled;
  }

  get query() {
    return this.page.evaluate(() => location.search);
  }

  read(id = "state") {
    return this.page.evaluate(
      (id) => JSON.parse(document.getElementById(id)?.textContent ?? "{}"),
      id,
    );
  }

  /** The router has reached the browser's entry, and a list has written its changes there. */
  async rest() {
    if (!this.javaScriptEnabled) return this;
    await expect(async () => expect(await this.page.evaluate(isAtRest)).toBe(true)).toPass({
      intervals: [10],
      timeout: 30_000,
    });
    // A write to document.cookie reaches the browser's jar later, and a read waits for it.
    await this.page.evaluate(() => document.cookie);
    return this;
  }

  async open(url) {
    await this.page.goto(url);
    return this.rest();
  }

  /** Opens another document, and pushes this one out of the back/forward cache, which a message to it does. */
  async openAndEvict(url) {
    await this.page.evaluate(() => {
      window.evicting = new BroadcastChannel("evict");
      window.evicting.onmessage = () => {};
    });
    await this.open(url);
    await this.page.evaluate(() => new BroadcastChannel("evict").postMessage(""));
  }

  async reload() {
    await this.page.reload();
    return this.rest();
  }

  /** Goes back. `page.goBack()` would wait for a load, which a page from the back/forward cache lacks. */
  back() {
    return this.page.evaluate(() => void setTimeout(() => history.back()));
  }

  click(name) {
    return this.page.getByText(name, { exact: true }).click();
  }

  /** Turns on a blocker that stops every navigation. */
  async block() {
    await this.click("block");
    await expect(this.page.locator("#blocker")).toHaveText("unblocked");
    // The router learns of it in later effects.
    await this.rest();
  }

  async leave() {
    await this.click("away");
    await this.showsAway();
  }

  showsAway() {
    return this.page.getByRole("heading", { name: "Away" }).waitFor();
  }

  /** Clicks, or takes another step, and waits for a new answer of the list's loader. */
  async load(step) {
    const before = await this.page.evaluate(() => document.querySelector("main").dataset.run);
    await (typeof step === "string" ? this.click(step) : step());
    await this.page.waitForFunction(
      (run) => document.querySelector("main")?.dataset.run > +run,
      before,
    );
    return this.rest();
  }

  async shows(state, id = "state") {
    await expect.poll(() => this.read(id), { intervals: [20] }).toMatchObject(state);
    await this.rest();
    expect(await this.read(id)).toMatchObject(state);
  }

  /** Holds back the router's requests until the result is called. `.held` lists them. */
  async hold(requests = /\.data|_data=/) {
    const held = [];
    let open = () => {};
    const gate = new Promise((resolve) => {
      open = resolve;
    });
    await this.page.route(requests, async (route) => {
      held.push(route.request().url());
      await gate;
      await route.continue().catch(() => {});
    });
    return Object.assign(open, { held });
  }

  entries() {
    return this.page.evaluate(() => history.length);
  }

  async runs(root = "") {
    return Number(await (await this.page.request.get(`${root}/runs`)).text());
  }

  async cookies() {
    return (await this.page.context().cookies())
      .map(({ name }) => name)
      .filter((name) => name !== "probe")
      .sort();
  }

  /** Waits until the hook has written an inbox that holds this text. */
  inboxHas(text) {
    return this.page.waitForFunction((text) => document.cookie.includes(text), text);
  }

  /** Revalidates without a click, as a live page does on a timer. */
  revalidate() {
    return this.load(() =>
      this.page.evaluate(
        () => void setTimeout(() => (window.__remixRouter ?? __reactRouterDataRouter).revalidate()),
      ),
    );
  }

  async sibling(url) {
    return new Tab(await this.page.context().newPage()).open(url);
  }
}

/** The app's root, on the server that has this basename. */
export const rootOf = (baseURL, basename) =>
  basename ? baseURL.replace(/\d+$/, (port) => +port + 1) + basename : baseURL;

const inHtml = (html, id) =>
  JSON.parse(
    new RegExp(`id="${id}"[^>]*>([^<]*)`)
      .exec(html)[1]
      .replaceAll("&quot;", '"')
      .replaceAll("&amp;", "&"),
  );

/** An element's JSON in the server's own HTML. */
export async function serverRendered(client, url, id = "state") {
  return inHtml(await (await client.get(url)).text(), id);
}

/** The list that the server renders for these cookies. No browser learns of the request. */
export async function viewWith(cookies, url, id = "state") {
  return inHtml(await (await fetch(url, { headers: { cookie: cookies.join("; ") } })).text(), id);
}

/** What an address shows to somebody whose cookie holds another view. */
export async function elsewhere(url) {
  const other = await fetch(
    new URL("?q=other&tags=other&capitals=1&page=7&level=7&tab=other", url),
  );
  await other.text();
  const memoryAndChecksum = other.headers.getSetCookie().map((line) => line.split(";")[0]);
  expect(memoryAndChecksum).toHaveLength(2);
  return viewWith(memoryAndChecksum, url);
}

export const test = base.extend({
  tab: async ({ page, context, baseURL, javaScriptEnabled }, use) => {
    await context.addCookies([{ name: "probe", value: randomUUID(), url: baseURL }]);
    await use(new Tab(page, { javaScriptEnabled }));
  },
});
