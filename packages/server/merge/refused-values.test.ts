import { describe, expect, test } from "vitest";
import { z } from "zod";
import { plain } from "../../../test/browser.js";
import { createVisitor } from "../../visitor/index.js";
import { defineState } from "../index.js";
import { definePair } from "../testing/period.js";

describe("a refused value", () => {
  const schema = z.object({
    q: z.string().default(""),
    zoom: z.int().max(20).default(10),
    theme: z.enum(["light", "dark"]).default("light"),
  });
  const map = defineState("map", schema, {
    links: "short",
    fields: { zoom: { shallow: true }, theme: { share: false } },
  });
  const memory = plain("cm-map", { zoom: 15, theme: "dark" });

  test.for(["", "q=tea&zoom=22"])(
    "of the hook's keeps the remembered one, at ?%s",
    async (params) => {
      const view = await map.parse({ cookie: `${memory}; cm-map~in=q=tea&zoom=22`, params });
      expect(view.state).toEqual({ q: "tea", zoom: 15, theme: "dark" });
    },
  );

  test("in a link gives everybody the default, and erases no setting", async () => {
    const view = await map.parse({ cookie: memory, params: "zoom=22&theme=pink" });
    expect(view.state).toEqual({ q: "", zoom: 10, theme: "dark" });
    expect(view.problems).toMatchObject([{ field: "zoom" }, { field: "theme" }]);
  });
});

describe("a refused parameter of an action's address", () => {
  const schema = z.object({
    status: z.enum(["all", "open"]).default("all"),
    except: z.array(z.int()).default([]),
  });
  const list = defineState("archive", schema);
  const post = (action, url, options) =>
    createVisitor().visit(action, url, { form: {}, ...options });
  const entries = {
    wrap: (work) => list.wrap((_args, view) => work(view)),
    load: (work) => async (args) => work(await list.load(args)),
  };

  describe.for(Object.keys(entries))("with %s", (entry) => {
    const toAction = entries[entry];

    test.for([
      ["status=draft", "POST", '"status"'],
      ["except=1&except=x", "DELETE", '"except"'],
    ])("%s makes the state a 400 that names it", async ([query, method, name]) => {
      const answer = await post(
        toAction(({ state }) => state),
        `/?${query}`,
        { method },
      );
      expect([answer.status, answer.data]).toEqual([400, expect.stringContaining(name)]);
      expect(answer.headers.has("Set-Cookie")).toBe(false);
    });

    test("does not stop an action that has no use for the state", async () => {
      const answer = await post(
        toAction((view) => view.problems.length),
        "/?status=draft",
      );
      expect([answer.status, answer.data]).toEqual([200, 1]);
    });

    test("counts until the action has given that very field a value", async () => {
      const after = (patch) =>
        post(
          toAction((view) => view.update(patch) ?? view.state),
          "/?status=draft",
        );
      expect((await after({ except: [1] })).status).toBe(400);
      expect((await after({ status: "open" })).data).toEqual({ status: "open", except: [] });
    });

    test("is only a problem for a loader, and so is a damaged cookie for an action", async () => {
      const handler = toAction((view) => view.state.status);
      const headers = { cookie: "cm-archive=broken" };
      expect((await createVisitor().visit(handler, "/?status=draft")).data).toBe("all");
      expect((await post(handler, "/?status=open", { headers })).data).toBe("open");
    });
  });

  test("counts for a child too if it is the parent's", async () => {
    const { orders } = definePair();
    for (const read of [(view) => view.state, (view) => view.parent.state])
      expect(
        (
          await post(
            orders.wrap((_args, view) => read(view)),
            "/?days=week",
          )
        ).status,
      ).toBe(400);
  });
});
