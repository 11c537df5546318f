import { describe, expect, test } from "vitest";
import { z } from "zod";
import { defineState } from "../../packages/server/index.js";
import { SECRET } from "../browser.js";
import frozen from "../frozen.json";
import { createApp, dataPath, FORM, fetchedFrom, HostClient, hosts } from "./hosts.js";

const schema = z.object({ q: z.string().default(""), theme: z.string().default("light") });
const define = (options = {}) =>
  defineState("orders", schema, { fields: { theme: { share: false } }, ...options });
const encrypted = (secret = SECRET) => define({ cookie: { secrets: [secret], encrypt: true } });

describe.for(hosts)("$name", (host) => {
  /** Asks for a page, and gives the checksum in its snapshot beside that in the cookie. */
  async function visit(visitor, loader, path) {
    const response = await visitor.ask(createApp(host, [{}, { loader }]), path);
    const { checksum } = (await response.json()).r1["cookieState:orders"];
    return [checksum, visitor.jar.get("cm-orders~sum")];
  }
  const plainly = (state) => state.wrap(() => ({}));

  test.for([
    ["plain", define()],
    ["keyed", encrypted()],
  ])(
    "a %s checksum is in the snapshot, and in a cookie that scripts can read",
    async ([kind, state]) => {
      const visitor = new HostClient();
      const [, frozenValue] = frozen.checksums[kind].split("=");
      expect(await visit(visitor, plainly(state), "/page?q=tea")).toEqual([
        frozenValue,
        frozenValue,
      ]);
      expect(visitor.lines.map((line) => line.includes("HttpOnly"))).toEqual([true, false]);
      expect(await visit(visitor, plainly(state), "/page")).toEqual([frozenValue, frozenValue]);
      expect(visitor.lines).toEqual([]);
    },
  );

  test("that of an encrypted view depends on the secret", async () => {
    const [own] = await visit(new HostClient(), plainly(encrypted(`${SECRET}2`)), "/page?q=tea");
    expect(own).toMatch(/^[\w-]{11}$/);
    expect(frozen.checksums.keyed).not.toContain(own);
  });

  test.for([
    ["a wrap", (state) => state.wrap((_args, view) => view.update({ q: "tea" }) ?? {})],
    [
      "view.json",
      (state) => async (args) => {
        const view = await state.load(args);
        view.update({ q: "tea" });
        return view.json();
      },
    ],
  ])("it is that of the view as %s has updated it", async ([, toLoader]) => {
    const [, tea] = frozen.checksums.keyed.split("=");
    expect(await visit(new HostClient(), toLoader(encrypted()), "/page?q=x")).toEqual([tea, tea]);
  });

  test("the default view has none, whatever the personal fields are", async () => {
    const [visitor, loader] = [new HostClient(), plainly(define())];
    await visit(visitor, loader, "/page?q=tea");
    expect(await visit(visitor, loader, "/page?q=&theme=dark")).toEqual([undefined, undefined]);
    expect([...visitor.jar.keys()]).toEqual(["cm-orders"]);
  });

  test("a memory without one, or with another view's, gets its own", async () => {
    const [visitor, state] = [new HostClient(), define()];
    for (const q of ["milk", "tea"]) {
      visitor.take(new Headers({ "Set-Cookie": await state.toCookie({ q }) }));
      const [checksum, inCookie] = await visit(visitor, plainly(state), "/page");
      expect([inCookie, visitor.lines.length]).toEqual([checksum, 2]);
    }
  });

  test("two large memories that both lack one stay within nginx's buffer", async () => {
    const states = ["a", "b"].map((name) => defineState(name, schema, { prefix: `${name}.` }));
    const app = createApp(
      host,
      states.map((state) => ({ loader: plainly(state) })),
    );
    const visitor = new HostClient();
    for (const state of states)
      visitor.take(new Headers({ "Set-Cookie": await state.toCookie({ q: "x".repeat(1400) }) }));
    for (const _ of states) {
      await visitor.ask(app, "/page");
      expect(visitor.lines.join().length).toBeLessThan(3500);
    }
    for (const state of states)
      expect((await state.parse({ cookie: visitor.cookie })).state.q).toHaveLength(1400);
    expect([...visitor.jar.keys()].sort()).toEqual(["cm-a", "cm-a~sum", "cm-b", "cm-b~sum"]);
  });

  test("it counts in the budget, and goes when its memory goes", async () => {
    const state = define({
      cookie: { budget: 1000 },
      perRequest: ({ request }) => ({ scope: new URL(request.url).searchParams.get("in") }),
    });
    const action = async (args) => new Response("", { headers: await state.forget(args) });
    const app = createApp(host, [{}, { loader: plainly(state), action }]);
    const visitor = new HostClient();
    for (let scope = 0; scope < 20; scope++) {
      await visitor.ask(app, `/page?q=tea&in=${scope}`);
      const names = [...visitor.jar.keys()];
      const memories = names.filter((name) => !name.endsWith("~sum"));
      expect(names).toEqual(memories.flatMap((name) => [name, `${name}~sum`]));
      expect(visitor.cookie.length).toBeLessThanOrEqual(1000);
    }
    await visitor.ask(app, "/page", FORM);
    expect(visitor.cookie).toBe("");
  });

  test("a reload leaves it alone, and so does a prefetch", async () => {
    const [visitor, loader] = [new HostClient(), plainly(define())];
    const app = createApp(host, [{}, { loader }]);
    const path = dataPath(host, "/page", "r1", "q=tea");
    await visitor.ask(app, path, {
      headers: { ...fetchedFrom("/page"), "sec-purpose": "prefetch" },
    });
    expect(visitor.lines).toEqual([]);
    visitor.jar.set(...frozen.checksums.reload.split("="));
    await visitor.ask(app, path, { headers: fetchedFrom("/page") });
    expect(visitor.lines).toEqual([]);
  });
});
