// @vitest-environment jsdom
import { act, fireEvent, waitFor } from "@testing-library/react";
import { afterEach, beforeEach, expect, test, vi } from "vitest";
import { list, openElsewhere, readCookie, remembered, reset, start } from "../testing/app.js";

const silence = (event) => event.preventDefault();

beforeEach(() => {
  vi.spyOn(console, "error").mockImplementation(() => {});
  addEventListener("error", silence);
});
afterEach(() => {
  Reflect.deleteProperty(document, "cookie");
  vi.restoreAllMocks();
  reset();
});

const press = () => fireEvent.keyDown(document.body, { key: "Shift" });
const inbox = () => readCookie("cm-list~in");
const post = (app) =>
  act(() => app.router.fetch("saver", "0", "/", { formMethod: "post", formData: new FormData() }));

test("a view that the loader has stored needs no inbox", async () => {
  const app = await start("/?q=tea");
  act(() => app.hook.set({ page: 2 }));
  await app.reaches("?page=2&q=tea");
  press();
  expect([inbox(), (await remembered()).page]).toEqual([undefined, 2]);
});

test.for([
  ["/?q=tea", "q=tea"],
  ["/?q=", "q="],
])("a press takes the memory back from another tab, for %s", async ([url, written]) => {
  await start(url);
  await openElsewhere("/?q=milk&page=3");
  expect(inbox()).toBeUndefined();
  press();
  expect([inbox(), (await remembered()).page]).toEqual([written, 1]);
});

test("a press takes another tab's view out of the inbox, and leaves its setting", async () => {
  await start("/?q=tea");
  Reflect.set(document, "cookie", "cm-list~in=tab=b&theme=dark; Path=/");
  press();
  expect(await remembered()).toMatchObject({ q: "tea", tab: "a", theme: "dark" });
});

test("a setting is written whenever it is set, and needs no navigation", async () => {
  const app = await start("/?q=tea");
  const { location } = app.router.state;
  for (const theme of ["dark", "light"]) {
    act(() => app.hook.set({ theme }));
    await waitFor(() => expect(inbox()).toBe(`theme=${theme}`));
    expect(app.hook.state.theme).toBe(theme);
  }
  await openElsewhere("/?theme=blue");
  press();
  expect((await remembered()).theme).toBe("blue");
  act(() => app.hook.set({ theme: "light" }));
  await waitFor(() => expect(inbox()).toBe("theme=light"));
  expect([app.router.state.location, app.loads]).toEqual([location, []]);
});

test("a setting from a link is remembered although the router skips the loader", async () => {
  const app = await start("/?q=tea", { route: { shouldRevalidate: () => false } });
  await act(() => app.router.navigate("?q=tea&theme=dark"));
  await app.reaches("?q=tea");
  expect([app.hook.state.theme, (await remembered()).theme]).toEqual(["dark", "dark"]);
});

test("a shallow setting that may not be remembered outlasts new loader data", async () => {
  const app = await start("/?q=tea", { options: { remember: false } });
  act(() => app.hook.set({ theme: "dark", page: 2 }));
  await app.reaches("?page=2&q=tea");
  expect([app.hook.state.theme, document.cookie]).toEqual(["dark", ""]);
});

test("a reload stores nothing, and its mark ends with it", async () => {
  const app = await start("/?q=tea");
  await openElsewhere("/?q=milk");
  const release = app.hold();
  act(() => app.router.revalidate());
  expect(readCookie("cm-list~in~tab")).toBe("q=tea");
  await release();
  await app.reaches("?q=tea");
  expect([readCookie("cm-list~in~tab"), (await remembered()).q]).toEqual([undefined, "milk"]);
});

test("nor does a fetcher's load", async () => {
  const app = await start("/?q=tea");
  await act(async () => app.router.fetch("more", "0", "/?q=tea&page=2"));
  await waitFor(() => expect(readCookie("cm-list~in~tab")).toBeUndefined());
  expect([app.loads, inbox(), (await remembered()).page]).toEqual([
    ["?q=tea&page=2"],
    undefined,
    1,
  ]);
});

test("an action that changes the scope brings that scope's own view", async () => {
  await list.loadInBrowser(new Request("http://localhost/?q=milk"), { scope: "south" });
  const app = await start("/?q=tea&own=1", { options: { scope: "north" } });
  app.action = () => {
    app.options = { scope: "south" };
  };
  await post(app);
  await app.reaches("?own=1&q=milk");
  expect([(await remembered("north")).q, (await remembered("south")).q]).toEqual(["tea", "milk"]);
});

test.for([
  ["the loader", { q: "fail" }],
  ["a component", { q: "crash" }],
  ["a component, with a setting", { theme: "crash" }],
])("the sound view goes back after a value has broken %s", async ([, patch]) => {
  const app = await start("/?q=tea");
  act(() => app.hook.set({ theme: "dark", tab: "b" }));
  await app.reaches("?q=tea&tab=b");
  act(() => app.hook.set(patch));
  await app.findByText("failed");
  await act(async () => {});
  expect(await remembered()).toMatchObject({ q: "tea", tab: "b", theme: "dark" });
});

test("so it does after a link that the loader has stored", async () => {
  const app = await start("/?q=tea");
  await act(() => app.router.navigate("?q=crash&theme=crash"));
  await app.findByText("failed");
  await waitFor(async () => expect(await remembered()).toMatchObject({ q: "tea", theme: "light" }));
});

test("it does not go back across an action", async () => {
  const app = await start("/?q=tea");
  app.action = () => {
    for (const name of ["cm-list", "cm-list~sum"])
      Reflect.set(document, "cookie", `${name}=; Max-Age=0; Path=/`);
    app.gate = Promise.reject(new Error("The network is down."));
  };
  await post(app);
  await app.findByText("failed");
  press();
  expect((await remembered()).q).toBe("");
});

test("a change that still waits is remembered when its page is left", async () => {
  const app = await start("/?q=tea");
  act(() => app.hook.set({ q: "milk" }, { debounce: 1e6 }));
  expect(inbox()).toBeUndefined();
  await act(() => app.router.navigate("/away"));
  expect((await remembered()).q).toBe("milk");
});

test("a shallow change that is too large for the inbox goes through the loader", async () => {
  const app = await start("/?q=tea");
  const tab = "x".repeat(1100);
  act(() => app.hook.set({ tab }));
  await app.reaches(`?q=tea&tab=${tab}`);
  expect([app.loads.length, inbox(), (await remembered()).tab]).toEqual([1, undefined, tab]);
});

test("a shallow change makes a request if other scopes have filled their inboxes", async () => {
  const app = await start("/?q=tea", { options: { scope: "north" } });
  // biome-ignore lint/suspicious/noDocumentCookie: this is how another tab's hook writes it
  document.cookie = `cm-list~${"s".repeat(22)}~in=q=${"a".repeat(990)}; Path=/`;
  act(() => app.hook.set({ tab: "b" }));
  await app.reaches("?q=tea&tab=b");
  expect([app.loads, (await remembered("north")).tab]).toEqual([["?q=tea&tab=b"], "b"]);
});

test.for([
  ["tea", "tea"],
  ["tea".repeat(100), ""],
])("a scope's long view from a cache waits for a press (%#)", async ([q, atStart]) => {
  // The cookies go between the loader and the first render, as if no server had been asked.
  const app = await start(`/?q=${q}`, { options: { scope: "north" }, onRouter: reset });
  expect((await remembered("north")).q).toBe(atStart);
  press();
  expect([app.hook.state.q, (await remembered("north")).q]).toEqual([q, q]);
});

test.for([
  ["a state without a scope", null, `cm-list~${"s".repeat(22)}~in=q=${"a".repeat(990)}`],
  ["a scope beside a long cookie of the app's", "north", `own=${"a".repeat(990)}`],
])("%s has the whole room of its inbox", async ([, scope, other]) => {
  const app = await start("/?q=tea", { options: { scope } });
  Reflect.set(document, "cookie", `${other}; Path=/`);
  // The second change takes the place of the first, and needs no room beside it.
  for (const tab of ["b".repeat(600), "c".repeat(600)]) {
    act(() => app.hook.set({ tab }));
    await app.reaches(`?q=tea&tab=${tab}`);
    expect([app.loads, (await remembered(scope)).tab]).toEqual([[], tab]);
  }
});

test("a setting is remembered beside a view that is too large for the inbox", async () => {
  const app = await start(`/?q=${"a".repeat(1100)}`);
  await openElsewhere("/?q=milk");
  app.hold();
  act(() => app.hook.set({ theme: "dark" }));
  await waitFor(() => expect(inbox()).toBe("theme=dark"));
});

test("a shallow change that may not be remembered makes no request", async () => {
  const app = await start("/?q=tea", { options: { remember: false } });
  act(() => app.hook.set({ tab: "b" }));
  await app.reaches("?q=tea&tab=b");
  expect([app.loads, document.cookie]).toEqual([[], ""]);
});

test.for([
  ["a shallow change for 30 days", { tab: "b" }, 30 * 24 * 60 * 60],
  ["a change that no loader has seen for ten minutes", { tab: "b", q: "milk" }, 600],
])("the inbox keeps %s", async ([, patch, seconds]) => {
  const app = await start("/?q=tea");
  const write = vi.spyOn(Document.prototype, "cookie", "set");
  act(() => app.hook.set(patch, { debounce: 1e6 }));
  await act(() => app.router.navigate("/away"));
  const [line] = write.mock.calls.findLast(([written]) => written.includes("tab=b"));
  // Of two lifetimes in a line, browsers take the last.
  const lifetime = line.split("; ").findLast((part) => part.startsWith("Max-Age"));
  expect(lifetime).toBe(`Max-Age=${seconds}`);
});

test("a page that is being prerendered writes nothing until it is opened", async () => {
  const app = await start("/?q=tea");
  await openElsewhere("/?q=milk");
  Object.defineProperty(document, "prerendering", { value: true, configurable: true });
  press();
  const whilePrerendering = inbox();
  Reflect.deleteProperty(document, "prerendering");
  fireEvent(document, new Event("prerenderingchange"));
  expect([app.hook.state.q, whilePrerendering, inbox()]).toEqual(["tea", undefined, "q=tea"]);
});

test("the address still works in a frame that may not use cookies", async () => {
  const refuse = () => {
    throw new DOMException("The document is sandboxed.", "SecurityError");
  };
  Object.defineProperty(document, "cookie", { get: refuse, set: refuse, configurable: true });
  const app = await start("/?q=tea");
  act(() => app.hook.set({ tab: "b", page: 2 }));
  await app.reaches("?page=2&q=tea&tab=b");
  expect(app.hook.state).toMatchObject({ q: "tea", tab: "b", page: 2 });
});

test("leaving the page during an action does not overwrite what that has stored", async () => {
  const app = await start("/?q=tea");
  app.action = () => new Promise(() => {});
  act(() => void app.router.fetch("saver", "0", "/", { formMethod: "post", body: {} }));
  // The action's answer has stored another view, and the loaders that follow it are still to come.
  Reflect.set(document, "cookie", (await list.toCookie({ q: "milk" })).replace("; HttpOnly", ""));
  Reflect.set(document, "cookie", "cm-list~sum=another; Path=/");
  await act(() => app.router.navigate("/away"));
  expect([inbox(), (await remembered()).q]).toEqual([undefined, "milk"]);
});

test.for([
  ["its own page", "/?q=fail", "tea"],
  ["a page that does not fail", "/away", "milk"],
])("after a link to %s, the memory has the right view", async ([, to, q]) => {
  const app = await start("/?q=tea");
  const release = app.hold();
  const leaving = app.router.navigate(to);
  // Another view is stored while the answer is on its way.
  await openElsewhere("/?q=milk");
  await release();
  await act(() => leaving);
  expect((await remembered()).q).toBe(q);
});
