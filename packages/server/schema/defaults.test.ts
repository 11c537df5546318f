import { describe, expect, test } from "vitest";
import { z } from "zod";
import { Client, request, viewAt } from "../../../test/browser.js";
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

describe("a default that is a function", () => {
  let today = "2026-03-01";
  const days = {
    "an ISO text": [z.iso.date().default(() => today), String],
    "a date": [z.date().default(() => new Date(today)), (text) => new Date(text)],
    "a prefault": [z.iso.date().prefault(() => today), String],
    "a catch": [z.iso.date().catch(() => today), String],
    "a default with a wrapper": [
      z.iso
        .date()
        .default(() => today)
        .readonly(),
      String,
    ],
    "a list": [z.array(z.string()).default(() => [today]), (text) => [text]],
    "a member's default": [
      z.object({ from: z.string().default(() => today) }).prefault({}),
      (from) => ({ from }),
    ],
  };

  test.for(Object.keys(days))("is asked again on each request, as %s", async (kind) => {
    const [day, toValue] = days[kind];
    today = "2026-03-01";
    const schema = z.object({ q: z.string().default(""), day });
    const diary = defineState("moving", schema, { links: "short" });
    const browser = new Client();
    const link = (await browser.visit(diary, "/?q=tea")).link({}, "/");
    expect(link).toBe("/?q=tea");

    today = "2026-03-04";
    const state = { q: "tea", day: toValue(today) };
    for (const url of ["/", link]) {
      const view = await browser.visit(diary, url);
      expect([view.state, view.changed, view.link({}, "/")]).toEqual([state, false, link]);
    }
    expect(diary.defaults.day).toEqual(state.day);
    expect(diary.toQueryString("/", state)).toBe(link);
    expect(await diary.toCookie({ day: state.day })).toContain("Max-Age=0");

    // The first day is now a choice like any other.
    const first = toValue("2026-03-01");
    await browser.visit(diary, diary.toQueryString("/", { day: first }));
    expect((await browser.visit(diary, "/")).state.day).toEqual(first);
  });

  test.for([{ links: "short" }, { restore: "redirect" }])(
    "stays out of the link to the default view, with %j",
    async (options) => {
      const schema = z.object({ day: days["an ISO text"][0], q: z.string().default("") });
      const diary = defineState("moving", schema, options);
      const view = await diary.parse();
      expect([diary.toQueryString("/"), view.link({}, "/")]).toEqual(["/?q=", "/?q="]);
    },
  );

  test("is spelt by a full link", () => {
    today = "2026-03-01";
    const diary = defineState("moving", z.object({ day: days["an ISO text"][0] }));
    today = "2026-03-04";
    expect(diary.toQueryString("/", { day: "2026-03-01" })).toBe("/?day=2026-03-01");
    expect(diary.toQueryString("/")).toBe("/?day=2026-03-04");
  });

  test("names its field if it comes to give another type", async () => {
    let size = 10;
    const state = defineState("moving", z.object({ size: z.int().default(() => size) }));
    size = "ten";
    await expect(state.parse()).rejects.toThrow(
      '"size" of "moving" has a default that is not a number',
    );
  });
});

describe.for([z.object({ min: z.int(), max: z.int() }), z.record(z.string(), z.int())])(
  "a default whose keys are in another order (%#)",
  (type) => {
    const schema = z.object({ range: type.default({ max: 9, min: 1 }), page: z.int().default(1) });
    const list = defineState("ranges", schema, {
      links: "short",
      fields: { page: { resetOn: "*" } },
    });
    const range = { min: 1, max: 9 };

    test("is no change, for `update`, a link and a parameter", async () => {
      const view = await list.parse({ params: "page=3" });
      expect(view.link({ range }, "/")).toBe("/?page=3");
      view.update({ range });
      expect([view.state.page, view.chosen]).toEqual([3, []]);
      expect(list.toQueryString("/", { range, page: 3 })).toBe("/?page=3");
      expect((await list.parse({ params: `range=${JSON.stringify(range)}` })).chosen).toEqual([]);
    });
  },
);

test("another order of a record's keys is a change otherwise", async () => {
  const sorted = defineState("sorted", z.object({ by: z.record(z.string(), z.int()).default({}) }));
  const view = await sorted.parse({ params: 'by={"a":1,"b":1}' });
  view.update({ by: { b: 1, a: 1 } });
  expect(Object.keys(view.state.by)).toEqual(["b", "a"]);
});
