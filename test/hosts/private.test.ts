import { afterEach, beforeEach, describe, expect, test, vi } from "vitest";
import { z } from "zod";
import { defineSession } from "../../packages/cookies/public.js";
import { defineState, stateHeaders } from "../../packages/server/index.js";
import { SECRET, visitSession } from "../browser.js";
import { createApp, dataPath, HostClient, hosts } from "./hosts.js";

const schema = z.object({ q: z.string().default("") });
const PUBLIC = {
  "Cache-Control": "public, max-age=60, s-maxage=300",
  "CDN-Cache-Control": "max-age=300",
  "Surrogate-Control": "max-age=300",
};
const marked = (status = 200) => new Response("{}", { status, headers: PUBLIC });
const cachingOf = ({ headers }) => Object.keys(PUBLIC).map((name) => headers.get(name));
const AS_PUBLIC = Object.values(PUBLIC);
const AS_PRIVATE = ["private, max-age=60", null, null];

let warn: ReturnType<typeof vi.spyOn>;
beforeEach(() => {
  warn = vi.spyOn(console, "warn").mockImplementation(() => {});
});
afterEach(() => vi.restoreAllMocks());

describe.for(hosts)("$name", (host) => {
  const resource = (loader) => createApp(host, [{}, { loader, default: undefined }]);

  test("a state that remembers makes a public response private, with one warning", async () => {
    const app = resource(defineState("reports", schema).wrap(() => marked()));
    const visitor = new HostClient();
    const seen = [];
    for (const path of ["/page", "/page?q=tea", "/page"])
      seen.push(cachingOf(await visitor.ask(app, path)));
    expect(seen).toEqual([AS_PRIVATE, AS_PRIVATE, AS_PRIVATE]);
    expect(warn.mock.calls).toEqual([[expect.stringMatching(/"reports".*private.*CDN/)]]);
  });

  // Without single fetch, no `headers` export runs for a data request.
  test.skipIf(host.isClassic)("a fetcher's resource route keeps a parent's no-store", async () => {
    const root = { loader: () => ({}), headers: () => ({ "Cache-Control": "no-store" }) };
    const loader = defineState("reports", schema).wrap(() => ({}));
    const app = createApp(host, [root, { loader, headers: stateHeaders, default: undefined }]);
    const response = await new HostClient().ask(app, dataPath(host, "/page", "r1"));
    expect(response.headers.get("Cache-Control")).toBe("no-store");
  });

  test("a failure that depends on the memory is private too", async () => {
    const orders = defineState("reports", schema);
    const visitor = new HostClient();
    await visitor.visit(orders, "/?q=tea");
    const app = resource(orders.wrap(() => Promise.reject(marked(404))));
    expect(cachingOf(await visitor.ask(app, "/page"))).toEqual(AS_PRIVATE);
  });

  test("a layout's headers for a CDN do not outrank a private page", async () => {
    const page = { loader: defineState("reports", schema).wrap(() => ({})), headers: stateHeaders };
    const response = await new HostClient().ask(
      createApp(host, [{ headers: () => PUBLIC }, page]),
      "/page",
    );
    expect(cachingOf(response)).toEqual(AS_PRIVATE);
  });

  const catalogue = defineState("catalogue", schema, {
    links: "short",
    fields: { q: { key: false } },
  });

  test("a state that remembers nothing is the same public page for everybody", async () => {
    const app = resource(
      catalogue.wrap((_args, view) => new Response(view.state.q, { headers: PUBLIC })),
    );
    const headers = { cookie: "cm-catalogue=broken; cm-catalogue~in=?q=milk" };
    for (const [query, text] of [
      ["?q=tea", "tea"],
      ["", ""],
    ]) {
      const response = await new HostClient().ask(app, `/page${query}`, { headers });
      expect([await response.text(), cachingOf(response)]).toEqual([text, AS_PUBLIC]);
      expect([response.headers.get("vary"), response.headers.get("set-cookie")]).toEqual([
        null,
        null,
      ]);
    }
    const unmarked = await new HostClient().ask(resource(catalogue.wrap(() => ({}))), "/page");
    expect(unmarked.headers.get("cache-control")).toBe(null);
    expect(catalogue.toQueryString("/page", {})).toBe("/page");
  });

  test.for([stateHeaders, undefined])(
    "a public page under a personal layout is private (%#)",
    async (headers) => {
      const layout = {
        loader: defineState("look", schema, { prefix: "l." }).wrap(() => ({})),
        headers,
      };
      const page = { loader: catalogue.wrap(() => marked()), headers: stateHeaders };
      const response = await new HostClient().ask(
        createApp(host, [layout, page]),
        "/page?l.q=dark",
      );
      expect(cachingOf(response)).toEqual(AS_PRIVATE);
    },
  );

  const orders = defineState("orders", schema);
  const NO_STORE = { "Cache-Control": "no-store" };
  const answering = (headers) => () => new Response("{}", { headers });
  async function askWithTea(root, page, path = "/page") {
    const visitor = new HostClient();
    await visitor.visit(orders, "/?q=tea");
    return visitor.ask(createApp(host, [root, { headers: stateHeaders, ...page }]), path);
  }

  test("the library's own header does not replace a root's or a loader's no-store", async () => {
    const restoring = defineState("other", schema, { restore: "redirect" });
    for (const response of [
      await askWithTea({ headers: () => NO_STORE }, { loader: orders.wrap(() => ({})) }),
      await askWithTea({}, { loader: restoring.wrap(answering(NO_STORE)) }),
    ])
      expect(response.headers.get("cache-control")).toBe("no-store");
  });

  test("a thrown response or a redirect that quotes the memory is private", async () => {
    for (const make of [
      (q) => new Response(`Nothing for ${q}`, { status: 404 }),
      (q) => host.runtime.redirect(`/search?for=${q}`, 301),
    ]) {
      const loader = orders.wrap((_args, { state }) => Promise.reject(make(state.q)));
      const response = await askWithTea(
        { headers: () => PUBLIC },
        { loader, ErrorBoundary: () => null },
      );
      // The root's `headers` are asked for the error page, and not for the redirect.
      expect(cachingOf(response)).toEqual(
        response.status === 404 ? AS_PRIVATE : ["private, no-cache", null, null],
      );
      expect(response.headers.get("vary")).toBe("Cookie");
    }
  });

  test("a page is private if a public root writes the session", async () => {
    const auth = defineSession("auth", { secrets: [SECRET] });
    const loader = auth.wrap((_args, { data }) => Object.assign(data, { token: 1 }));
    const response = await askWithTea({ loader, headers: () => PUBLIC }, {});
    expect(cachingOf(response)).toEqual(AS_PRIVATE);
  });

  test("a public page under a layout with a view is private, without any `headers` of the layout's", async () => {
    const layout = { loader: orders.wrap(answering(NO_STORE)) };
    expect(cachingOf(await askWithTea(layout, { loader: () => marked() }))).toEqual(AS_PRIVATE);
  });

  test("a cookie from `toCookie` that the app sends itself makes its response private", async () => {
    const headers = { ...PUBLIC, "Set-Cookie": await orders.toCookie({ q: "tea" }) };
    for (const app of [
      resource(answering(headers)),
      createApp(host, [{ headers: () => PUBLIC }, { loader: answering(headers) }]),
    ])
      expect(cachingOf(await new HostClient().ask(app, "/page"))).toEqual(AS_PRIVATE);
  });

  test("a public page passes on what it tells a CDN, and no other header", async () => {
    const told = {
      "Cache-Control": "public, max-age=0",
      "Netlify-CDN-Cache-Control": "s-maxage=300",
      "Surrogate-Control": "max-age=300",
      "Surrogate-Key": "teas",
      "Cache-Tag": "teas",
      "Netlify-Cache-Tag": "teas",
    };
    const root = { headers: () => ({ ...NO_STORE, "Cache-Tag": "all", "Surrogate-Key": "all" }) };
    const loader = catalogue.wrap(answering({ ...told, "X-Upstream": "internal" }));
    const { headers } = await askWithTea(root, { loader });
    expect(Object.fromEntries(Object.keys(told).map((name) => [name, headers.get(name)]))).toEqual({
      ...told,
      "Cache-Tag": "all,teas",
      "Surrogate-Key": "all teas",
    });
    expect(headers.has("X-Upstream")).toBe(false);
  });

  test("a visitor who claims to be the build gets a private answer", async () => {
    const headers = { "X-React-Router-Prerender": "yes" };
    const app = resource(catalogue.wrap(() => marked()));
    expect(cachingOf(await new HostClient().ask(app, "/page", { headers }))).toEqual([
      "private, no-cache",
      null,
      null,
    ]);
  });

  describe.for(host.isRouter ? [false, true] : [false])(
    "a session, middleware: %s",
    (hasMiddleware) => {
      const auth = defineSession("auth", { secrets: [SECRET] });
      test.for([
        ["written", (session) => session.flash("a", "b"), AS_PRIVATE],
        ["read", (session) => session.data.user, AS_PRIVATE],
        ["not used", () => {}, AS_PUBLIC],
      ])("that is %s", async ([, use, expected]) => {
        const handler = (_args, session) => [use(session), marked()][1];
        const loader = hasMiddleware
          ? (args) => handler(args, args.context.get(auth.context))
          : auth.wrap(handler);
        const app = createApp({ ...host, hasMiddleware }, [{}, { loader, default: undefined }], {
          middleware: [auth.middleware],
        });
        const visitor = new HostClient();
        await visitSession(visitor, auth, ({ data }) => Object.assign(data, { user: "ada" }));
        expect(cachingOf(await visitor.ask(app, "/page"))).toEqual(expected);
      });
    },
  );
});
