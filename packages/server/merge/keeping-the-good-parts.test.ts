import { afterEach, describe, expect, test, vi } from "vitest";
import { z } from "zod";
import { plain, viewAt } from "../../../test/browser.js";
import { createVisitor } from "../../visitor/index.js";
import { defineState } from "../index.js";
import { single } from "../testing/cities.js";

afterEach(() => vi.restoreAllMocks());

describe("a list", () => {
  const colours = z.array(z.enum(["red", "blue"]));
  test.for([
    [colours, { params: "x=red,purple,blue" }, ["red", "blue"], '"purple"'],
    [colours, { params: "x=red&x=purple&x=pink" }, ["red"], '"purple", "pink"'],
    [colours, { cookie: plain("cm-single", { x: ["purple", "blue"] }) }, ["blue"], '"purple"'],
    [z.array(z.string().pipe(colours.element)), { params: "x=red&x=pink" }, ["red"], '"pink"'],
    [z.array(z.int().max(9)), { params: "x=1&x=no&x=10&x=2" }, [1, 2], '"no", "10"'],
    [z.array(z.string().min(2)).max(2), { params: "x=ab&x=c&x=de" }, ["ab", "de"], '"c"'],
  ])("loses only its bad items (%#)", async ([schema, input, kept, named]) => {
    const view = await single(schema.default([])).parse(input);
    expect(view.state.x).toEqual(kept);
    expect(view.problems).toMatchObject([
      { field: "x", message: expect.stringContaining(`without ${named}.`) },
    ]);
  });

  const deep = `${'{"a":'.repeat(9000)}1${"}".repeat(9000)}`;
  const objects = z.array(z.object({ a: z.unknown() }));
  test.for([
    [objects, { params: `x=[{"a":1},${deep}]` }, [{ a: 1 }]],
    [objects, { params: `x={"a":1}&x=${deep}` }, [{ a: 1 }]],
    [objects, { cookie: plain("cm-single", `{"x":[{"a":1},${deep}]}`) }, [{ a: 1 }]],
    [colours, { cookie: plain("cm-single", `{"x":["red",${deep}]}`) }, ["red"]],
    [
      z.preprocess((items) => items, colours),
      { cookie: plain("cm-single", `{"x":["red",${deep}]}`) },
      ["red"],
    ],
    [objects, { params: 'x=[{"a":1},{"a":1187654321098765433}]' }, [{ a: 1 }]],
  ])("loses an item that is too deep or would be rounded (%#)", async ([schema, input, kept]) => {
    const view = await single(schema.default([])).parse(input);
    expect([view.state.x, view.problems]).toMatchObject([kept, [{ field: "x" }]]);
  });

  test("that a pipe checks, and a record of parameters, are refused as a whole", async () => {
    const piped = single(z.array(z.string()).pipe(colours).default([]));
    const record = defineState(
      "single",
      z.object({ x: z.record(z.string(), z.int()).default({}) }),
      { fields: { x: { param: "x.*" } } },
    );
    for (const [state, params] of [
      [piped, "x=red&x=purple"],
      [record, "x.a=1&x.b=no"],
    ]) {
      const view = await state.parse({ params });
      expect([view.state, view.problems.length]).toEqual([state.defaults, 1]);
    }
  });

  test.for([
    ["nothing is left", colours.default(["blue"]), "x=purple"],
    ["the rest fails its check", colours.min(2).default(["blue"]), "x=red,purple"],
    ["it has a catch", colours.catch(["blue"]), "x=red,purple"],
  ])("is its default if %s", async ([, schema, params]) => {
    expect((await single(schema).parse({ params })).state.x).toEqual(["blue"]);
  });
});

describe("a range with moving defaults", () => {
  const day = z.iso.date().optional();
  const report = defineState("report", z.object({ from: day, to: day }), { links: "short" });
  const on = (today) => ({ defaults: { from: `2026-12-${today - 6}`, to: `2026-12-${today}` } });

  test("keeps an end that is spelt beside a picked start, also if it is today", async () => {
    const visitor = createVisitor();
    const view = await viewAt(visitor, report, "/?from=2026-12-01&to=2026-12-24", on(24));
    expect([view.chosen, (await view.redirect()).headers.get("location")]).toEqual([
      ["from", "to"],
      "/?from=2026-12-01&to=2026-12-24",
    ]);
    expect((await viewAt(visitor, report, "/", on(24))).changed).toBe(false);
    expect((await viewAt(visitor, report, "/", on(25))).state).toEqual({
      from: "2026-12-01",
      to: "2026-12-24",
    });
  });

  test.for([
    ["from=2026-12-18&to=2026-12-24", "2026-12-19"],
    ["from=2026-12-01", "2026-12-01"],
    ["from=2026-12-01&to=default", "2026-12-01"],
  ])("moves its end on after %s", async ([query, from]) => {
    const visitor = createVisitor();
    await viewAt(visitor, report, "/?from=2026-12-01&to=2026-12-24", on(24));
    await viewAt(visitor, report, `/?${query}`, on(24));
    expect((await viewAt(visitor, report, "/", on(25))).state).toEqual({ from, to: "2026-12-25" });
  });
});
