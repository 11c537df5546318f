import assert from "node:assert/strict";
import { setTimeout } from "node:timers/promises";

// The flows that run in every browser engine, and on every build without a server. They ask little of
// a driver: `open(url)`, `run(fn, argument)` in the page, `type(label, text)`, and `newTab()`.

async function until(tab, condition, argument) {
  for (const deadline = Date.now() + 20_000; Date.now() < deadline; await setTimeout(20)) {
    // A page that is being replaced cannot answer.
    if (await tab.run(condition, argument).catch(() => false)) return;
  }
  const page = await tab.run(() => `${location.href} ${document.body.textContent.slice(0, 500)}`);
  assert.fail(`Never true for ${JSON.stringify(argument)}: ${condition}\n${page}`);
}

/** Waits until the screen, the address and the hook that the flows call all have these values. */
export function shows(tab, values) {
  return until(
    tab,
    (values) => {
      const main = document.querySelector("[data-idle=true] main[data-pending=false]");
      const query = new URLSearchParams(location.href.split("?")[1]);
      return (
        !!main &&
        Object.entries(values).every(
          ([name, value]) =>
            JSON.parse(document.querySelector("#state").textContent)[name] === value &&
            window.hook?.state[name] === value &&
            query.get(name) === `${value}`,
        )
      );
    },
    values,
  );
}

const click = (tab, name) =>
  tab.run((name) => {
    [...document.querySelectorAll("a, button")].find((each) => each.textContent === name).click();
  }, name);
const navigate = (tab, to) => tab.run((to) => void window.navigate(to), to);
const runs = (tab) => tab.run(() => document.querySelector("main").dataset.run);

/** A new document, also where only the hash would differ. */
async function visit(tab, url, values) {
  await tab.open("about:blank");
  await tab.open(url);
  await shows(tab, values);
}

/** Each takes a tab without cookies, the list's address, and its path within the app. */
export const mainFlows = {
  async "coming back restores"(tab, list, path) {
    await visit(tab, `${list}?page=3&level=x`, { page: 3, level: 0 });
    await click(tab, "next");
    await shows(tab, { page: 4 });
    await click(tab, "away");
    await until(tab, () => document.querySelector("h1")?.textContent === "Away");
    await navigate(tab, path);
    await shows(tab, { page: 4 });
    await visit(tab, list, { page: 4 });
  },

  async "a loader's update is remembered"(tab, list) {
    await visit(tab, `${list}?page=99`, { page: 20 });
    await visit(tab, list, { page: 20 });
  },

  async "Back shows each entry's own view"(tab, list) {
    await visit(tab, list, { page: 1 });
    await click(tab, "set next");
    await shows(tab, { page: 2 });
    await click(tab, "tab b");
    await shows(tab, { tab: "b" });
    for (const values of [{ page: 2, tab: "a" }, { page: 1 }]) {
      await tab.run(() => history.back());
      await shows(tab, values);
    }
  },

  async "a blocker can refuse Back over a shallow change"(tab, list) {
    await visit(tab, list, { page: 1 });
    await click(tab, "tab b");
    await shows(tab, { tab: "b" });
    await click(tab, "block");
    await until(tab, () => !!document.querySelector("#blocker"));
    await tab.run(() => {
      window.pops = 0;
      addEventListener("popstate", () => window.pops++);
      history.back();
    });
    await until(tab, () => window.pops === 2 && window.blocker.state === "blocked");
    await shows(tab, { tab: "b" });
  },

  async "typing loses no letter"(tab, list) {
    await visit(tab, list, { q: "" });
    await tab.type("typed", "san ");
    await shows(tab, { q: "san " });
    await tab.type("typed", "jose");
    await shows(tab, { q: "san jose" });
  },

  async "a shallow change runs no loader, and is remembered"(tab, list) {
    await visit(tab, `${list}?page=3`, { page: 3 });
    const before = await runs(tab);
    await click(tab, "tab b");
    await shows(tab, { page: 3, tab: "b" });
    assert.equal(await runs(tab), before);
    await visit(tab, list, { page: 3, tab: "b" });
  },

  async "a tab keeps its view beside another"(tab, list, path) {
    await visit(tab, `${list}?q=mine`, { q: "mine" });
    await visit(await tab.newTab(), `${list}?q=other`, { q: "other" });
    const before = await runs(tab);
    await navigate(tab, path);
    await until(tab, (run) => document.querySelector("main").dataset.run !== run, before);
    await shows(tab, { q: "mine" });
  },

  async "rapid changes stay under the limit on history writes"(tab, list) {
    await visit(tab, list, { level: 0 });
    await tab.run(() => {
      window.writes = 0;
      const write = history.pushState.bind(history);
      history.pushState = (...args) => {
        window.writes++;
        write(...args);
      };
      let level = 0;
      const timer = setInterval(() => {
        window.hook.set({ level: ++level }, { shallow: true });
        if (level === 200) clearInterval(timer);
      }, 5);
    });
    await shows(tab, { level: 200 });
    assert.ok((await tab.run(() => window.writes)) < 100);
  },
};

/** For a build with a server. WebKit drops a `Secure` cookie on plain http, also on localhost. */
export async function signInOnLocalhost(tab, origin) {
  const hasUser = (user) =>
    !!document.querySelector("[data-idle=true] #member")?.textContent.includes(user);
  await tab.open(`${origin}/member/page`);
  await until(tab, hasUser, "nobody");
  await click(tab, "sign in");
  await until(tab, hasUser, "ada");
  await tab.open(`${origin}/member/page`);
  await until(tab, hasUser, "ada");
}
