import { decode } from "turbo-stream";
import { afterEach, beforeEach, describe, expect, test, vi } from "vitest";
import { z } from "zod";
import { withCookieState } from "../../packages/boundary/index.js";
import { defineSession } from "../../packages/cookies/public.js";
import { defineState } from "../../packages/server/index.js";
import { SECRET, setCookies, visitSession } from "../browser.js";
import { createApp, dataPath, FORM, HostClient, hosts } from "./hosts.js";

// Without middleware, the boundary makes some responses in the framework's place, so that they can carry cookies.

const auth = defineSession("auth", { secrets: [SECRET] });
const orders = defineState("orders", z.object({ q: z.string().default("") }));
const fail = () => Promise.reject(new Error("down"));

/** A handler that writes the session, and then ends as `end` does. */
const writing = (end) =>
  auth.wrap((args, session) => {
    session.data.user = "ada";
    return end(args);
  });
const namesIn = ({ headers }) => setCookies(headers).map((line) => line.split("=")[0]);

beforeEach(() => {
  vi.spyOn(console, "error").mockImplementation(() => {});
});
afterEach(() => vi.restoreAllMocks());

describe.for(hosts.filter(({ name }) => name !== "React Router 8"))("$name", (host) => {
  const { data, redirect } = host.runtime;
  const resource = (loader, options) =>
    createApp(host, [{}, { loader, default: undefined }], options);
  const ask = (app, path = "/page", init = {}) => new HostClient().send(app, path, init);

  describe("a resource route", () => {
    test("that returns nothing sends null", async () => {
      const response = await ask(resource(writing(() => undefined)));
      expect([await response.text(), namesIn(response)]).toEqual(["null", ["auth"]]);
    });

    test("sends what it returns, and not a response that it has only made", async () => {
      async function loader(args) {
        await (await orders.load(args)).json({ unused: true });
        return { used: true };
      }
      const response = await ask(resource(loader), "/page?q=tea");
      expect([await response.json(), namesIn(response)[0]]).toEqual([{ used: true }, "cm-orders"]);
    });

    test("that throws gives a plain 500, and tells handleError of its request", async () => {
      const handleError = vi.fn();
      const response = await ask(resource(writing(fail), { entry: { handleError } }));
      expect([
        response.status,
        response.headers.get("content-type"),
        await response.text(),
      ]).toEqual([500, "text/plain", "Unexpected Server Error"]);
      const [[error, { request }]] = handleError.mock.calls;
      expect([error.message, request.url]).toEqual(["down", "https://app.test/page"]);
    });

    // A server in between has a signal of its own.
    test.for(globalThis.behindServer ? [false] : [false, true])(
      "logs that without handleError, unless aborted: %s",
      async (isAborted) => {
        const controller = new AbortController();
        const end = () => (isAborted ? fail(controller.abort()) : fail());
        const app = resource(writing(end), { entry: { handleError: undefined } });
        await ask(app, "/page", { signal: controller.signal }).catch(() => {});
        const logged = vi
          .mocked(console.error)
          .mock.calls.filter(([one]) => one.message === "down");
        expect(logged).toHaveLength(isAborted ? 0 : 1);
      },
    );

    if (host.isClassic) return;

    test.for([
      [201, '{"id":7}'],
      [204, ""],
    ])("keeps the status %i and the headers of its data()", async ([status, text]) => {
      const headers = { "Content-Type": "application/ld+json" };
      const response = await ask(resource(writing(() => data({ id: 7 }, { status, headers }))));
      expect([response.status, await response.text(), namesIn(response)]).toEqual([
        status,
        text,
        ["auth"],
      ]);
      expect(response.headers.get("content-type")).toBe("application/ld+json");
    });

    test.for([new Date(7), 7n])("gives a fetcher the value %s as it is", async (value) => {
      const response = await ask(resource(writing(() => ({ value }))), "/page.data");
      const decoded = await decode(new Blob([await response.text()]).stream());
      expect([decoded.value.r1.data, namesIn(response)]).toEqual([{ value }, ["auth"]]);
    });
  });

  test.for([
    ["has no path", undefined, "page"],
    ["has an index route", "page", ""],
  ])("a layout without a component that %s is no resource route", async ([, own, ofPage]) => {
    function bound(build) {
      build.routes.r1.path = own;
      return withCookieState(build);
    }
    const layout = { loader: writing(fail), default: undefined };
    const render = (_request, status, headers, { staticHandlerContext: { errors } }) =>
      new Response(`${errors.root}`, { status, headers });
    const response = await ask(createApp(host, [{}, layout, {}], { path: ofPage, bound, render }));
    // The error page gets the error itself, and not the boundary's plain 500.
    expect([await response.text(), namesIn(response)]).toEqual([
      expect.stringMatching(/^Error/),
      ["auth"],
    ]);
  });

  test("a route without an action still refuses a form", async () => {
    expect((await ask(createApp(host, [{}, {}]), "/page", FORM)).status).toBe(405);
  });

  test("an action's 204 has no type of a body that it lacks", async () => {
    const action = writing(() => new Response(null, { status: 204 }));
    const response = await ask(
      createApp(host, [{}, { action }]),
      dataPath(host, "/page", "r1"),
      FORM,
    );
    expect([response.status, response.headers.get("content-type"), namesIn(response)]).toEqual([
      204,
      null,
      ["auth"],
    ]);
  });

  if (!host.isClassic) return;

  test.for([
    ["a loader's", "/away", {}, 2],
    ["an action's", "/away", FORM, 0],
    ["a prefetch's", "/away", { headers: { "sec-purpose": "prefetch" } }, 0],
    ["a long", `/${"a".repeat(2900)}`, {}, 0],
  ])("%s redirect has the right number of lines to keep a message", async ([, to, init, count]) => {
    const visitor = new HostClient();
    await visitSession(visitor, auth, (session) => session.flash("note", "Saved"));
    const app = createApp(host, [{}, { loader: () => redirect(to), action: () => redirect(to) }]);
    const response = await visitor.send(app, dataPath(host, "/page", "r1"), init);
    expect(namesIn(response)).toHaveLength(count);
  });
});
