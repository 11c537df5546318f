import { setImmediate } from "node:timers/promises";
import fc from "fast-check";
import { z } from "zod";
import { withCookieState } from "../../packages/boundary/index.js";
import { defineSession } from "../../packages/cookies/public.js";
import { defineState, stateHeaders } from "../../packages/server/index.js";
import { SECRET, visitSession } from "../browser.js";
import * as released from "../released/server-575d35a.js";
import { createApp, dataPath, FORM, fetchedFrom, HostClient } from "./hosts.js";

// Any tree of routes, whose handlers use the library or know nothing of it. The properties about lost writes
// and about caches both visit these.

const KEYS = ["root", "layout", "page", "action"];

function define({ defineSession, defineState, stateHeaders }, bound) {
  const schema = z.object({ q: z.string().default("") });
  const statesOf = (key) => ({
    render: defineState(key, schema, { prefix: key }),
    redirect: defineState(key, schema, { prefix: key, restore: "redirect" }),
    forgetful: defineState(key, schema, { prefix: key, fields: { q: { key: false } } }),
  });
  return {
    auth: defineSession("auth", {
      secrets: [SECRET],
      schema: z.object({ user: z.string().optional(), writes: z.array(z.string()).default([]) }),
    }),
    states: Object.fromEntries(KEYS.map((key) => [key, statesOf(key)])),
    stateHeaders,
    bound,
  };
}

const asItIs = (build) => build;
export const today = define({ defineSession, defineState, stateHeaders }, withCookieState);
export const lastRelease = define(released, asItIs);
/** The same app, in which no handler uses the library. */
export const withoutLibrary = { ...today, bound: asItIs, isAbsent: true };

/** A pause of so many microtasks, or of so many turns of the event loop. */
const pause = fc.oneof(
  fc.record({ turns: fc.constant(0), microtasks: fc.nat(40) }),
  fc.record({ turns: fc.nat(3), microtasks: fc.constant(0) }),
);
async function wait({ turns, microtasks }) {
  for (let turn = 0; turn < turns; turn++) await setImmediate();
  for (let step = 0; step < microtasks; step++) await undefined;
}

const maybe = (...values) => fc.constantFrom(undefined, undefined, undefined, ...values);
const caching = fc
  .record({
    "Cache-Control": maybe(
      ...["no-store", "private, No-Store", "no-cache", 'private="Set-Cookie", max-age=5'],
      ...["public", "public, max-age=60", "s-maxage=300", "max-age=5", "private, max-age=5"],
    ),
    "CDN-Cache-Control": maybe("max-age=300", "no-store"),
    "Surrogate-Control": maybe("max-age=300"),
    "Edge-Control": maybe("max-age=300"),
    "X-Accel-Expires": maybe("300"),
    Expires: maybe("Fri, 01 Jan 2100 00:00:00 GMT"),
  })
  .map((headers) => Object.entries(headers).filter(([, value]) => value));

const SUCCESSES = ["plain", "json", "data()", "204"];
const OTHER_ENDINGS = [
  "304",
  "400",
  "404",
  "thrown data()",
  "error",
  "redirect",
  "thrown redirect",
];
const ending = fc.oneof(
  { arbitrary: fc.constantFrom("plain", ...SUCCESSES), weight: 2 },
  fc.constantFrom("error", ...OTHER_ENDINGS),
);

const handler = fc.record({
  session: maybe("wrap", "wrap outside", "load(args)", "load(request)", "context"),
  work: fc.constantFrom("none", "read", "write", "write", "write", "destroy"),
  /** The handler puts `session.headers()` and `view.headers()` into its response. */
  sendsHeaders: fc.constantFrom(false, false, true),
  state: maybe("render", "render", "redirect", "forgetful"),
  loadsState: fc.boolean(),
  updates: fc.boolean(),
  pauses: fc.record({ guard: pause, before: pause, after: pause }),
  ending,
  caching,
});
const route = fc.record({
  loader: handler,
  headers: fc.oneof(maybe("stateHeaders", "loaderHeaders"), caching),
  hasComponent: fc.constantFrom(true, true, true, false),
  hasBoundary: fc.boolean(),
});
export const trees = fc.record({
  root: route,
  layout: route,
  page: route,
  action: handler,
  way: fc.constantFrom("document", "document", "data", "form", "fetcher"),
  isReturning: fc.boolean(),
  hasMiddleware: fc.boolean(),
});

function end({ name, runtime, isClassic }, ending, headers) {
  const json = (status) =>
    new Response("{}", { status, headers: [...headers, ["Content-Type", "application/json"]] });
  const data = (status) => (isClassic ? json(status) : runtime.data({}, { status, headers }));
  if (ending === "plain") return {};
  if (ending === "json") return json(200);
  if (ending === "data()") return data(201);
  // React Router 7.0 itself fails on a 204.
  if (ending === "204" && name.endsWith("7.0")) return json(200);
  if (ending === "204" || ending === "304") return new Response(null, { status: +ending, headers });
  if (ending === "400") return json(400);
  if (ending === "redirect") return runtime.redirect("/away", { headers });
  if (ending === "thrown redirect") throw runtime.redirect("/away", { headers });
  if (ending === "thrown data()") throw data(403);
  throw ending === "404" ? json(404) : new Error("down");
}

/** `log` learns what the handler does, in the order in which all handlers do it. */
function toHandler({ auth, states, isAbsent }, host, key, given, log) {
  const { work, sendsHeaders, loadsState, updates, pauses, ending, caching } = given;
  const way = isAbsent ? undefined : given.session;
  const state = isAbsent ? undefined : states[key][given.state];
  const loaders = {
    "load(args)": (args) => auth.load(args),
    "load(request)": (args) => auth.load(args.request),
    context: (args) => (host.hasMiddleware ? args.context.get(auth.context) : undefined),
  };

  async function innermost(args, ...rest) {
    const view = state && (loadsState ? await state.load(args) : rest.find((one) => one.state));
    const session = rest.find((one) => one.flash) ?? (await loaders[way]?.(args));
    if (way?.startsWith("load")) log.push({ type: "read" });
    await wait(pauses.before);
    if (session && work === "read") log.push({ type: "read", user: session.data.user });
    if (session && work === "destroy") log.push({ type: "destroy", done: session.destroy() });
    if (session && work === "write") {
      const token = `${key} ${log.length}`;
      session.data.writes.push(token);
      log.push({ type: "write", token });
    }
    if (view && updates) view.update({ q: "updated" });
    let headers = new Headers(caching);
    if (session && sendsHeaders) headers = await session.headers({ headers });
    if (view && sendsHeaders && SUCCESSES.includes(ending))
      headers = await view.headers({ headers });
    await wait(pauses.after);
    if (view && updates && given.state !== "forgetful" && SUCCESSES.includes(ending))
      log.push({ type: "update", key });
    if (ending === "error") log.push({ type: "error", key });
    return end(host, ending, [...headers]);
  }

  let wrapped = innermost;
  if (way === "wrap") wrapped = auth.wrap(wrapped);
  if (state && !loadsState) wrapped = state.wrap(wrapped);
  if (way === "wrap outside") wrapped = auth.wrap(wrapped);
  return async (args) => {
    await wait(pauses.guard);
    if (state && given.state !== "forgetful") log.push({ type: "load" });
    return wrapped(args);
  };
}

function toModule(library, host, key, tree, log) {
  const { loader, headers, hasComponent, hasBoundary } = tree[key];
  const exports = {
    stateHeaders: library.stateHeaders,
    loaderHeaders: ({ loaderHeaders }) =>
      [...loaderHeaders].filter(([name]) => name !== "content-type"),
  };
  return {
    loader: toHandler(library, host, key, loader, log),
    action: key === "page" ? toHandler(library, host, "action", tree.action, log) : undefined,
    headers: Array.isArray(headers) ? () => headers : exports[headers],
    default: hasComponent || key === "root" ? () => null : undefined,
    ErrorBoundary: hasBoundary && hasComponent ? () => null : undefined,
  };
}

/** Makes one request of a tree. Gives the response, the visitor who has its cookies, and the handlers' log. */
export async function visitTree(library, given, tree) {
  const host = { ...given, hasMiddleware: given.isRouter && tree.hasMiddleware };
  const log = [];
  const modules = KEYS.slice(0, 3).map((key) => toModule(library, host, key, tree, log));
  const middleware = library.isAbsent ? [] : [library.auth.middleware];
  const app = createApp(host, modules, { middleware, bound: library.bound });

  const visitor = new HostClient();
  if (tree.isReturning) {
    for (const key of KEYS) await visitor.visit(library.states[key].render, `/?${key}q=tea`);
    await visitSession(visitor, library.auth, ({ data }) => Object.assign(data, { user: "ada" }));
  }
  const isData = tree.way === "data" || tree.way === "fetcher";
  const init = tree.way === "form" || tree.way === "fetcher" ? FORM : {};
  const headers = { ...init.headers, ...(isData && fetchedFrom("/away")) };
  const path = isData ? dataPath(host, "/page", "r2") : "/page";
  const response = await visitor.ask(app, path, { ...init, headers });
  return { response, visitor, log, errors: app.errors };
}
