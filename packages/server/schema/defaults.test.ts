import { describe, expect, test } from "vitest";
import { z } from "zod";
import { request, viewAt } from "../../../test/browser.js";
import { createVisitor } from "../../visitor/index.js";
import { defineState, StateError } from "../index.js";
import { inboxOf } from "../testing/hook.js";

const shape = {
  owner: z.string().min(2).default(""),
  day: z.date().optional(),
  page: z.int().default(1),
};
const options = { links: "short", fields: { page: { resetOn: ["owner"] } } };
const monday = new Date("2026-03-02");
const tuesday = new Date("2026-03-03");
const as = (owner, day = monday) => ({ defaults: { owner, day } });

describe.for([
  ["a plain schema", z.object(shape)],
  ["one with a check across fields", z.object(shape).refine(({ page }) => page < 100)],
])("the defaults of a request, with %s", ([, schema]) => {
  const tasks = defineState("tasks", schema, options);

  test("are followed by a visitor who never chose, also through the view's own link", async () => {
    const visitor = createVisitor();
    const view = await viewAt(visitor, tasks, "/", as("ada"));
    expect(view).toMatchObject({ state: { owner: "ada", day: monday }, restored: false });
    const link = (await view.redirect()).headers.get("Location");
    expect(link).toBe("/?owner=ada");
    await viewAt(visitor, tasks, link, as("ada"));
    expect(visitor.cookie).toBe("");
    expect((await viewAt(visitor, tasks, "/", as("ada", tuesday))).state.day).toEqual(tuesday);
    expect((await viewAt(visitor, tasks, link, as("ben", tuesday))).state).toEqual({
      ...view.state,
      day: tuesday,
    });
    expect(tasks.defaults).toEqual({ owner: "", page: 1 });
  });

  test("let the schema's default be chosen and remembered, even an unset one", async () => {
    const visitor = createVisitor();
    await viewAt(visitor, tasks, "/?owner=&day=", as("ada"));
    const view = await viewAt(visitor, tasks, "/", as("ada"));
    expect(view.state).toEqual({ owner: "", day: undefined, page: 1 });
    expect([view.restored, view.problems]).toEqual([true, []]);
    expect((await view.redirect()).headers.get("Location")).toBe("/?day=&owner=");
  });

  test("stand in for a bad value, and are what an update or a reset goes back to", async () => {
    const view = await tasks.parse({ params: "owner=x" }, as("ada"));
    expect(view.state.owner).toBe("ada");
    view.update({ owner: "ben", page: 2 });
    view.update({ owner: undefined });
    expect(view).toMatchObject({ state: { owner: "ada", page: 1 }, changed: false });
  });

  test("stay out of the inbox, so that tomorrow's apply", async () => {
    const cookie = inboxOf(await tasks.parse({}, as("ada")));
    expect((await tasks.parse({ cookie }, as("ben", tuesday))).state).toEqual({
      owner: "ben",
      day: tuesday,
      page: 1,
    });
  });

  test("are spelt out for a visitor who has none, so that a link means one view", async () => {
    const view = await tasks.load(request("/"), { defaults: { owner: undefined } });
    expect((await view.redirect()).headers.get("Location")).toBe("/?owner=");
  });

  test.for([{ owner: "x" }, { nobody: 1 }])("are refused if they are %j", async (defaults) => {
    await expect(tasks.parse({}, { defaults })).rejects.toThrow(StateError);
  });
});

test.skipIf(!z.exactOptional)(
  "an exact optional that coerces is unset without a value",
  async () => {
    for (const type of [z.coerce.string(), z.coerce.boolean(), z.coerce.number()]) {
      for (const x of [type.exactOptional(), type.exactOptional().readonly()])
        expect((await defineState("exact", z.object({ x })).parse()).state).toStrictEqual({});
    }
    const x = z.string().default("a").exactOptional();
    expect(defineState("exact", z.object({ x })).defaults).toEqual({ x: "a" });
  },
);
