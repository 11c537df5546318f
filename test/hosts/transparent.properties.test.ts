import fc from "fast-check";
import { decode } from "turbo-stream";
import { afterEach, beforeEach, describe, expect, test, vi } from "vitest";
import { z } from "zod";
import { defineSession } from "../../packages/cookies/public.js";
import { defineState } from "../../packages/server/index.js";
import { SECRET } from "../browser.js";
import { checkProperty } from "../property.js";
import { createApp, dataPath, FORM, HostClient, hosts } from "./hosts.js";
import { deepFreeze, resultsOf } from "./results.js";

const orders = defineState("orders", z.object({ q: z.string().default("") }));
const look = defineState("look", z.object({ theme: z.string().default("light") }));
const auth = defineSession("auth", { secrets: [SECRET] });

/** Only a visitor with a search gets cookies. */
const signingIn = (handler) =>
  auth.wrap((args, session) => {
    if (args.request.url.includes("q=")) session.data.user = "ada";
    return handler(args);
  });
const wraps = {
  state: (handler) => orders.wrap(handler),
  session: signingIn,
  "two states": (handler) => look.wrap(orders.wrap(handler)),
  "a session outside": (handler) => signingIn(orders.wrap(handler)),
  "a session inside": (handler) => orders.wrap(signingIn(handler)),
  middleware: signingIn,
};

const withoutHookData = (key, value) => {
  // The frameworks ask the router to revalidate after any redirect that sets a cookie.
  if (key.startsWith("cookieState:") || key === "revalidate") return undefined;
  if (value instanceof Error) return `${value}`;
  return typeof value === "bigint" ? `${value}n` : value;
};

/**
 * A document has all that the server's render can see. On Remix without single fetch and without the
 * classes of remix-serve, that render gets plain data before it has become JSON, as the manual says.
 */
function rendererFor({ isClassic }) {
  const arrived = (data) =>
    isClassic && "json" in Response ? JSON.parse(JSON.stringify(data)) : data;
  return (_request, status, headers, { staticHandlerContext: context }) => {
    const [loaderData, actionData] = [context.loaderData, context.actionData].map(arrived);
    const seen = {
      loaderData,
      actionData,
      errors: context.errors,
      greeting: loaderData.r1?.greeting,
    };
    return new Response(JSON.stringify(seen, withoutHookData), { status, headers });
  };
}

async function dataIn(response) {
  const text = await response.text();
  try {
    if (!response.headers.get("content-type")?.includes("x-script"))
      return JSON.stringify(JSON.parse(text), withoutHookData);
    const plugins = [(type, ...parts) => ({ value: type.includes("Class") ? parts[0] : parts })];
    const { value } = await decode(new Blob([text]).stream(), { plugins });
    return JSON.stringify(value, withoutHookData);
  } catch {
    return text;
  }
}

/** The response without the additions that the manual lists. */
async function observe(response, app) {
  const own = [...response.headers].flatMap(([name, value]) => {
    if (name === "set-cookie") return /^(cm-|auth)/.test(value) ? [] : [value];
    if (name === "vary") return value.split(", ").filter((one) => one !== "Cookie");
    if (name === "content-type") return [value.split(";")[0]];
    return value === "private, no-cache" || /^etag$|revalidate$|^x-remix-catch$/.test(name)
      ? []
      : [`${name}: ${value}`];
  });
  const data = await dataIn(response);
  return { status: response.status, headers: own, data, errors: app.errors.map(String) };
}

beforeEach(() => {
  for (const method of ["warn", "error"]) vi.spyOn(console, method).mockImplementation(() => {});
});
afterEach(() => vi.restoreAllMocks());

describe.for(hosts)("$name", (host) => {
  const cases = fc
    .record({
      result: resultsOf(host),
      isThrown: fc.boolean(),
      wrap: fc.constantFrom(...Object.keys(wraps)),
      // React Router 7.0 takes only a Response from a resource route, so a wrap can only help there.
      way: fc.constantFrom("document", "data", host.name.endsWith("7.0") ? "data" : "resource"),
      role: fc.constantFrom("loader", "loader", "action"),
    })
    // Remix takes a defer() only where a loader returns it.
    .filter(
      (one) => (one.role === "loader" && !one.isThrown) || !one.result.name.startsWith("defer"),
    )
    // React Router 7.0 itself fails on a 204, and Remix drops the status and the headers of a resource route's data().
    .filter(({ result }) => !(host.name.endsWith("7.0") && result.name.startsWith("no content")))
    .filter(
      ({ result, way }) => host.isRouter || way !== "resource" || !result.name.startsWith("data"),
    );

  function serve({ isThrown, wrap, way, role }, make, isWrapped) {
    const handler = async () => (isThrown ? Promise.reject(make()) : make());
    const route = {
      [role]: isWrapped ? wraps[wrap](handler) : handler,
      headers({ loaderHeaders, actionHeaders }) {
        const passed = [...loaderHeaders, ...actionHeaders];
        return passed.filter(([name]) => name !== "set-cookie" && name !== "content-type");
      },
      ...(way === "resource" && { default: undefined }),
    };
    const hasMiddleware = wrap === "middleware" && host.isRouter;
    const middleware = [isWrapped ? auth.middleware : (_args, next) => next()];
    return createApp({ ...host, hasMiddleware }, [{}, route], {
      path: "orders",
      render: rendererFor(host),
      middleware,
      ...(!isWrapped && { bound: (build) => build }),
    });
  }

  function ask(app, { way, role }, query) {
    const path = way === "data" ? dataPath(host, "/orders", "r1", query) : `/orders?${query}`;
    return new HostClient().send(app, path, role === "action" ? FORM : {});
  }

  test("a wrapped handler answers as the bare one does", async () => {
    const check = async (given) => {
      const [bare, wrapped] = await Promise.all(
        [false, true].map(async (isWrapped) => {
          const app = serve(given, given.result.make, isWrapped);
          return ask(app, given, "q=tea")
            .then((response) => observe(response, app))
            .catch(String);
        }),
      );
      expect(wrapped).toEqual(bare);
    };
    await checkProperty(fc.asyncProperty(cases, check), 400, 1 / 12);
  });

  test("a result that two visitors share gives the second nothing of the first", async () => {
    const check = async (given) => {
      const constant = deepFreeze(given.result.make());
      const app = serve(given, () => constant, true);
      const seen = async (query) => {
        const response = await ask(app, given, query);
        return `${[...response.headers]} ${await response.text()}`;
      };
      // A body can be read only once, with a wrap or without.
      await seen("q=secret&theme=secret").catch(String);
      expect(await seen("").catch(String)).not.toMatch(/secret"|q=secret|cm-\w+=|auth=/);
      expect(`${app.errors}`).not.toMatch(/read.only|not extensible/);
    };
    const unmarked = cases.filter(({ result }) => !result.name.startsWith("toJSON"));
    await checkProperty(fc.asyncProperty(unmarked, check), 200, 1 / 12);
  });
});
