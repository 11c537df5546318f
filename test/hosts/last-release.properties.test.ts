import { setImmediate } from "node:timers/promises";
import fc from "fast-check";
import { afterEach, beforeEach, describe, expect, test, vi } from "vitest";
import { z } from "zod";
import { defineSession } from "../../packages/cookies/public.js";
import { defineState, stateHeaders } from "../../packages/server/index.js";
import { blueprint } from "../../packages/server/testing/arbitraries.js";
import { request, SECRET, setCookies } from "../browser.js";
import { checkProperty } from "../property.js";
import * as released from "../released/server-575d35a.js";
import { read } from "../samples.js";
import { DIFFERENCES } from "./differences.js";
import { createApp, dataPath, FORM, fetchedFrom, HostClient, hosts } from "./hosts.js";

// One app is built twice, on the last release and on today's code. Both get the same requests with the
// same cookies, and must answer alike, apart from what `differences.ts` lists.

const today = { defineSession, defineState, stateHeaders };

const WORKS = {
  none() {},
  read: ({ data }) => data.user,
  write: ({ data }, key) => Object.assign(data, { [key]: (data[key] ?? 0) + 1 })[key],
  flash: (session, key) => session.flash("note", key),
  take: (session) => session.take("note"),
  keep: (session) => session.keep(500),
  destroy: (session) => session.destroy(),
};
const CACHING = [
  {},
  {},
  { "Cache-Control": "public, max-age=60" },
  { "Cache-Control": "private, max-age=5" },
  { "Cache-Control": "no-store" },
  { "Cache-Control": "s-maxage=60", "CDN-Cache-Control": "max-age=300", "Cache-Tag": "a" },
];
const ENDINGS = ["plain", "plain", "json", "400", "401", "404", "error", "away", "bare"];

const handler = fc.record({
  /** The outermost first. */
  wraps: fc.shuffledSubarray(["list", "look", "auth"]),
  work: fc.constantFrom(...Object.keys(WORKS)),
  updates: fc.constantFrom(false, false, true),
  ending: fc.constantFrom(...ENDINGS),
  /** The handler ends in that way only if its view is not the default one. */
  isPicky: fc.boolean(),
  caching: fc.constantFrom(...CACHING),
});
const headersExport = fc.constantFrom(undefined, "stateHeaders", "stateHeaders", ...CACHING);
const apps = fc.record({
  list: blueprint,
  restore: fc.constantFrom("render", "render", "redirect"),
  hasScope: fc.boolean(),
  hasRandomDefault: fc.boolean(),
  hasMiddleware: fc.boolean(),
  root: fc.record({
    loader: handler.map((own) => ({
      ...own,
      wraps: own.wraps.filter((name) => name !== "list"),
      ending: "json",
    })),
    headers: headersExport,
  }),
  page: fc.record({ loader: handler, action: handler, headers: headersExport }),
});
const visits = fc.record({
  query: fc.constantFrom("bare", "bare", "bare", "state", "other", "theme", "bad"),
  way: fc.constantFrom("document", "document", "data", "form", "fetcher"),
  sender: fc.constantFrom("none", "page", "away", "prefetch", "another site"),
  damage: fc.constantFrom("none", "none", "none", "inbox", "cookie"),
});
const journeys = fc.record({
  app: apps,
  isReturning: fc.constantFrom(true, true, false),
  visits: fc.array(visits, { minLength: 1, maxLength: 4 }),
});

const writeJson = (value) =>
  JSON.stringify(value, (_key, item) => (typeof item === "bigint" ? `${item}n` : item));

function define(library, { list, restore, hasScope, hasRandomDefault }) {
  const id = z.string().default(() => crypto.randomUUID());
  return {
    list: library.defineState("list", list.schema, {
      ...list.options,
      ...(restore === "redirect" && { restore, links: "short" }),
      ...(hasScope && { perRequest: () => ({ scope: "north" }) }),
    }),
    look: library.defineState("look", z.object({ theme: z.string().default("light") })),
    auth: library.defineSession("auth", {
      secrets: [SECRET],
      schema: z.looseObject(hasRandomDefault ? { id } : {}),
    }),
  };
}

function end({ redirect }, ending, body, headers) {
  const json = (status) =>
    new Response(JSON.stringify(body), {
      status,
      headers: { "Content-Type": "application/json", ...headers },
    });
  if (ending === "plain") return body;
  if (ending === "json") return json(200);
  if (ending === "400") return json(400);
  if (ending === "bare") return redirect("/page", { headers });
  if (ending === "away") throw redirect("/away", { headers });
  throw ending === "error" ? new Error("down") : json(Number(ending));
}

/** `runs` gains the key of each handler that runs. */
function serve(library, host, app, runs) {
  const defined = define(library, app);
  function toHandler(key, { wraps, work, updates, ending, isPicky, caching }) {
    async function innermost(_args, ...given) {
      runs.push(key);
      // The loaders work in a fixed order, however many steps each library takes to reach them.
      for (let turn = key === "root" ? 1 : 0; turn < 2; turn++) await setImmediate();
      const { list, look, auth } = Object.fromEntries(
        wraps.toReversed().map((name, index) => [name, given[index]]),
      );
      const isChosen = [list, look].some((view) => view?.chosen.length);
      if (updates) list?.update({ f0: app.list.other.f0 });
      const views = [list, look].map((view) => {
        const { state, sources, problems, changed, restored } = view ?? {};
        return writeJson({ state, sources, problems, changed, restored });
      });
      const body = { views, worked: (auth && WORKS[work](auth, key)) ?? null };
      return end(host.runtime, isPicky && !isChosen ? "json" : ending, body, caching);
    }
    return wraps.reduceRight((inner, name) => defined[name].wrap(inner), innermost);
  }
  const toModule = (key, { loader, action, headers }) => ({
    loader: toHandler(key, loader),
    action: action && toHandler("action", action),
    headers: headers === "stateHeaders" ? library.stateHeaders : headers && (() => headers),
    ErrorBoundary: () => null,
  });
  function render(_request, status, headers, { staticHandlerContext: context }) {
    headers.set("Content-Type", "text/html");
    const body = writeJson([context.loaderData, context.actionData, context.errors]);
    return new Response(body, { status, headers });
  }
  return createApp(
    { ...host, hasMiddleware: host.isRouter && app.hasMiddleware },
    [toModule("root", app.root), toModule("page", app.page)],
    {
      middleware: [defined.auth.middleware],
      render,
      ...(library === released && { bound: (build) => build }),
    },
  );
}

const SENDERS = {
  none: {},
  page: fetchedFrom("/page"),
  away: fetchedFrom("/away"),
  prefetch: { "sec-purpose": "prefetch" },
  "another site": { "sec-fetch-site": "cross-site" },
};

function send(visitor, handle, host, query, { way, sender }) {
  const isData = way === "data" || way === "fetcher";
  const init = way === "form" || way === "fetcher" ? FORM : {};
  const path = isData ? dataPath(host, "/page", "r1", query) : `/page?${query}`;
  return visitor.send(handle, path, { ...init, headers: { ...init.headers, ...SENDERS[sender] } });
}

/** The name of the list's cookie in the scope "north". */
const IN_SCOPE = "cm-list~NxcdVEz7SDGBifWPYTWqjo";
const IN_SLOT = /^cm-list~\d+=[\w-]{20}\./;

/**
 * The last release cannot read a slot, as the changelog says. What a slot holds must still be what the scope's own
 * cookie would, so it is compared under that name.
 */
function withoutSlot(response) {
  const lines = setCookies(response.headers);
  if (!lines.some((line) => IN_SLOT.test(line))) return response;
  const headers = new Headers([...response.headers].filter(([name]) => name !== "set-cookie"));
  for (const line of lines.filter((one) => !one.startsWith(`${IN_SCOPE}=`)))
    headers.append("set-cookie", line.replace(IN_SLOT, `${IN_SCOPE}=`));
  return new Response(response.body, { status: response.status, headers });
}

/** All that an answer says. The last release reads the cookies, so it can also follow a rollback. */
async function observe(response, before, { list, auth }, hasScope) {
  const after = new HostClient();
  after.jar = new Map(before.jar);
  after.take(response.headers);
  const session = await auth.load(request("/", after.cookie));
  const { id, ...data } = session.data;
  const memory = await list.parse({ cookie: after.cookie }, { scope: hasScope ? "north" : null });
  // An encrypted text differs each time.
  const lines = after.lines
    .map((line) => line.replace(/=(e1t\.\d+\.\w*\.)[\w-]+/, "=$1"))
    // The deletion of a message that the browser does not have changes nothing.
    .filter((line) => !/^auth~flash[^=]+=;/.test(line) || before.jar.has(line.split("=")[0]));
  const linesOf = (isSession) =>
    [...new Set(lines.filter((line) => line.startsWith("auth") === isSession))].sort();
  return {
    status: response.status,
    headers: Object.fromEntries([...response.headers].filter(([name]) => name !== "set-cookie")),
    body: await response.text(),
    memory: { state: memory.state, lines: linesOf(false) },
    session: { data, note: session.take("note"), lines: linesOf(true) },
  };
}

async function arrive({ list, look, auth }, { app, isReturning }) {
  const visitor = new HostClient();
  if (!isReturning) return visitor;
  const session = await auth.load(request());
  session.data.user = "ada";
  session.flash("note", "Welcome");
  const headers = await session.headers();
  const scope = app.hasScope ? "north" : null;
  headers.append("set-cookie", await list.toCookie(app.list.state, { scope }));
  headers.append("set-cookie", await look.toCookie({ theme: "dark" }));
  visitor.take(headers);
  return visitor;
}

async function compare(host, journey) {
  const { app } = journey;
  const reader = define(released, app);
  const linkTo = (state) => reader.list.toQueryString("", state).slice(1);
  const queries = {
    bare: "",
    state: linkTo(app.list.state),
    other: linkTo(app.list.other),
    theme: "theme=blue&own=1",
    bad: `${encodeURIComponent(app.list.options.fields.f0.param)}=%7B`,
  };
  const runs = { before: [], now: [] };
  const handlers = {
    before: serve(released, host, app, runs.before),
    now: serve(today, host, app, runs.now),
  };
  const visitor = await arrive(reader, journey);
  for (const [step, visit] of journey.visits.entries()) {
    if (visit.damage === "inbox") visitor.jar.set("cm-look~in", "?theme=red");
    if (visit.damage === "cookie") visitor.jar.set("cm-look", "broken");
    const [seen, headers] = [{}, {}];
    for (const side of ["before", "now"]) {
      const sent = await send(visitor, handlers[side], host, queries[visit.query], visit);
      const response = withoutSlot(sent);
      headers[side] = response.headers;
      seen[side] = await observe(response, visitor, reader, app.hasScope);
      seen[side].runs = runs[side].splice(0).sort();
    }
    const facts = { host, app, visit, sent: new Map(visitor.jar) };
    for (const { excuse } of DIFFERENCES) await excuse(seen, facts);
    expect(seen.now, `visit ${step}`).toEqual(seen.before);
    // The next request has the cookies of either, as during a rolling deploy.
    visitor.take(headers[step % 2 ? "now" : "before"]);
  }
}

beforeEach(() => {
  vi.spyOn(Date, "now").mockReturnValue(Date.parse("2026-12-21T00:00:00Z"));
  for (const method of ["warn", "error"]) vi.spyOn(console, method).mockImplementation(() => {});
});
afterEach(() => vi.restoreAllMocks());

describe.for(hosts)("$name", (host) => {
  test("an app answers as it does on the last release", { timeout: 0 }, async () => {
    const property = fc.asyncProperty(journeys, (journey) => compare(host, journey));
    await checkProperty(property, 200, 1 / hosts.length);
  });
});

test("the changelog explains each difference", () => {
  const page = read("CHANGELOG.md");
  expect(DIFFERENCES.filter(({ explained }) => !page.includes(explained))).toEqual([]);
});
