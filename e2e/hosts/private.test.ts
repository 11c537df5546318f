import { afterEach, beforeEach, describe, expect, test, vi } from "vitest";
import { z } from "zod";
import { defineSession } from "../../packages/cookies/public.js";
import { defineState, stateHeaders } from "../../packages/server/index.js";
import { SECRET, visitSession } from "../../test/browser.js";
import { createApp, hosts, Visitor } from "./hosts.js";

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

  test("a public response stays so only while it is not personal, with one warning", async () => {
    const app = resource(defineState("reports", schema).wrap(() => marked()));
    const visitor = new Visitor();
    const seen = [];
    for (const path of ["/page", "/page?q=tea", "/page"])
      seen.push(cachingOf(await visitor.ask(app, path)));
    expect(seen).toEqual([AS_PUBLIC, AS_PRIVATE, AS_PRIVATE]);
    expect(warn.mock.calls).toEqual([[expect.stringMatching(/"reports".*private.*CDN/)]]);
  });

  test("a failure that depends on the memory is private too", async () => {
    const orders = defineState("reports", schema);
    const visitor = new Visitor();
    await visitor.visit(orders, "/?q=tea");
    const app = resource(orders.wrap(() => Promise.reject(marked(404))));
    expect(cachingOf(await visitor.ask(app, "/page"))).toEqual(AS_PRIVATE);
  });

  test("a layout's headers for a CDN do not outrank a private page", async () => {
    const page = { loader: defineState("reports", schema).wrap(() => ({})), headers: stateHeaders };
    const response = await new Visitor().ask(
      createApp(host, [{ headers: () => PUBLIC }, page]),
      "/page",
    );
    expect(cachingOf(response)).toEqual(["private, no-cache", null, null]);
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
      const response = await new Visitor().ask(app, `/page${query}`, { headers });
      expect([await response.text(), cachingOf(response)]).toEqual([text, AS_PUBLIC]);
      expect([response.headers.get("vary"), response.headers.get("set-cookie")]).toEqual([
        null,
        null,
      ]);
    }
    const unmarked = await new Visitor().ask(resource(catalogue.wrap(() => ({}))), "/page");
    expect(unmarked.headers.get("cache-control")).toBe("private, no-cache");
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
      const response = await new Visitor().ask(createApp(host, [layout, page]), "/page?l.q=dark");
      expect(cachingOf(response)).toEqual(AS_PRIVATE);
    },
  );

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
        const visitor = new Visitor();
        await visitSession(visitor, auth, ({ data }) => Object.assign(data, { user: "ada" }));
        expect(cachingOf(await visitor.ask(app, "/page"))).toEqual(expected);
      });
    },
  );
});
