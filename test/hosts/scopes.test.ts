import { afterEach, describe, expect, test, vi } from "vitest";
import { z } from "zod";
import { defineState } from "../../packages/server/index.js";
import { SECRET } from "../browser.js";
import * as released from "../released/server-575d35a.js";
import { createApp, HostClient, hosts } from "./hosts.js";

afterEach(() => vi.restoreAllMocks());

const text = z.string().default("");
const byTenant = ({ params }) => ({ scope: params.tenant });

/** A layout's state with a scope, and a list under it that names none. */
function definePair({ defineState }, cookie = {}, perRequest = byTenant) {
  const parent = defineState("span", z.object({ days: z.int().default(7) }), { perRequest });
  return defineState("bills", z.object({ q: text, page: z.int().default(1) }), {
    parent,
    fields: { page: { resetOn: "*" } },
    cookie,
  });
}

describe.for(hosts)("$name", (host) => {
  /** Gives a function that visits the state's page under a tenant, and gives the view. */
  function serve(visitor, state, options, bound) {
    const loader = state.wrap((_args, view) => ({ ...view.parent?.state, ...view.state }), options);
    const app = createApp(host, [{}, { loader }], { path: ":tenant", ...(bound && { bound }) });
    return async (path) => (await (await visitor.ask(app, path)).json()).r1;
  }
  const serveReleased = (visitor, state) => serve(visitor, state, undefined, (build) => build);

  describe("a scope that is undefined", () => {
    const misspelt = ({ params }) => ({ scope: params.tenantId });
    const define = (perRequest) => defineState("closed", z.object({ q: text }), { perRequest });

    test.for([
      ["in `perRequest`", () => [define(misspelt)]],
      ["in a call", () => [define(), misspelt]],
      ["in a call, over no scope", () => [define(() => ({ scope: null })), misspelt]],
      ["as a number", () => [define(({ params }) => ({ scope: Number(params.tenantId) }))]],
      ["of the parent", () => [definePair({ defineState }, { name: "cm-closed" }, misspelt)]],
    ])("%s reads and remembers nothing, and says why once", async ([, make]) => {
      const warn = vi.spyOn(console, "warn").mockImplementation(() => {});
      const visitor = new HostClient();
      await visitor.visit(define(), "/?q=earlier");
      const before = visitor.cookie;
      warn.mockClear();
      const made = make();
      warn.mockClear();
      const visit = serve(visitor, ...made);
      const linked = await visit("/north?q=tea");
      expect([linked.q, (await visit("/south")).q, visitor.cookie]).toEqual(["tea", "", before]);
      expect(JSON.stringify(linked), "the hook writes no inbox").not.toContain('"cookie"');
      expect(warn.mock.calls).toEqual([[expect.stringContaining("`scope` that is undefined")]]);
    });

    test("is not `null`, which is the browser's one memory", async () => {
      const visitor = new HostClient();
      await serve(
        visitor,
        define(() => ({ scope: null })),
      )("/north?q=tea");
      expect((await serve(visitor, define())("/south")).q).toBe("tea");
      await expect(define().toCookie({}, { scope: undefined })).rejects.toThrow("`scope`");
    });
  });

  describe("a child", () => {
    test.for([
      [undefined, ""],
      [{ scope: null }, "tea"],
      [{ scope: "ada" }, "tea"],
    ])("has its parent's scope, unless it has its own: %j", async ([options, inSouth]) => {
      const visit = serve(new HostClient(), definePair({ defineState }), options);
      await visit("/north?q=tea");
      expect([(await visit("/south")).q, (await visit("/north")).q]).toEqual([inSouth, "tea"]);
    });

    describe.for([{}, { secrets: [SECRET], encrypt: true }])("with the cookie %j", (cookie) => {
      test("moves what the last release has stored into the first scope, whole", async () => {
        let longest = 0;
        for (const length of [
          3,
          400,
          ...Array.from({ length: 40 }, (_, step) => 1370 + 3 * step),
        ]) {
          const visitor = new HostClient();
          const before = serveReleased(visitor, definePair(released, cookie));
          await before(`/north?days=30&page=3&q=${"a".repeat(length)}`);
          const { q, page, days } = await before("/north");
          longest = Math.max(longest, q.length);

          const visit = serve(visitor, definePair({ defineState }, cookie));
          for (const _turn of [1, 2])
            expect(await visit("/north")).toMatchObject({ q, page, days });
          expect(visitor.jar.has("cm-bills")).toBe(false);
          expect(await visit("/south")).toMatchObject({ q: "", page: 1, days: 7 });
        }
        expect(longest, "the lengths cross the limit").toSatisfy(
          (most) => most > 1370 && most < 1485,
        );
      });

      test("moves its inbox too, and does not return to it", async () => {
        const visitor = new HostClient();
        visitor.jar.set("cm-bills~in", "?q=tea");
        const visit = serve(visitor, definePair({ defineState }, cookie));
        expect([(await visit("/north")).q, (await visit("/south")).q]).toEqual(["tea", ""]);

        // A server of the last release writes once more, as during a deploy.
        await serveReleased(visitor, definePair(released, cookie))("/north?q=late");
        expect((await visit("/north")).q).toBe("tea");
        await visit("/north?q=");
        expect([(await visit("/north")).q, visitor.cookie]).toEqual(["", ""]);
      });
    });
  });

  test.for([{}, { secrets: [SECRET] }])(
    "two large views that the last release has stored both stay, with the cookie %j",
    async (cookie) => {
      const define = (library) =>
        library.defineState("long-views", z.object({ q: text }), { perRequest: byTenant, cookie });
      const visitor = new HostClient();
      const views = { north: "n".repeat(1380), south: "s".repeat(1380) };
      for (const [tenant, q] of Object.entries(views))
        await serveReleased(visitor, define(released))(`/${tenant}?q=${q}`);

      const visit = serve(visitor, define({ defineState }));
      for (const tenant of ["north", "south", "north", "south"])
        expect((await visit(`/${tenant}`)).q).toBe(views[tenant]);
    },
  );
});
