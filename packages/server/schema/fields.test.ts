import { describe, expect, test } from "vitest";
import { z } from "zod";
import * as mini from "zod/mini";
import { z as z3 } from "zod/v3";
import { plain } from "../../../test/browser.js";
import { defineState, StateError } from "../index.js";
import { single } from "../testing/cities.js";

describe("a definition refuses", () => {
  test.for([
    ["no default", z.string(), /no default.*\.default/],
    ["only nullable", z.string().nullable(), /no default/],
    ["coercion without a default", z.coerce.string(), /no default/],
    ["a zod 3 field", z3.string().default(""), /zod 4/],
    [
      "a transform to a number",
      z
        .string()
        .transform((s) => s.length)
        .default(0),
      /another type/,
    ],
    [
      "a transform after the default",
      z
        .string()
        .default("")
        .transform((s) => s.length),
      /another type/,
    ],
    ["an optional transform", z.string().transform(Number).optional(), /another type/],
    [
      "a transform to a list",
      z
        .string()
        .transform((s) => s.split(","))
        .optional(),
      /another type/,
    ],
    ["a map", z.map(z.string(), z.string()).optional(), /type map/],
    ["any", z.any().optional(), /type any/],
    ["a union of types", z.union([z.string(), z.number()]).optional(), /type union/],
    ["nested arrays", z.array(z.array(z.string())).default([]), /z\.object/],
    ["literals spelt alike", z.literal([1, "1"]).optional(), /spells alike/],
    [
      "an asynchronous check",
      z
        .string()
        .refine(async () => true)
        .default(""),
      /asynchronous/,
    ],
    ["a default of another type", z.number().default("1"), /default that is not a number/],
  ])("%s", ([, field, remedy]) => {
    // zod itself refuses some of these when the object is built, so its shape is set afterwards.
    const schema = z.object({});
    schema._zod.def.shape.x = field;
    const define = () => defineState("single", schema);
    expect(define).toThrow(StateError);
    expect(define).toThrow(/^Field "x" of "single"/);
    expect(define).toThrow(remedy);
  });

  const two = z.object({ a: z.string().default(""), b: z.array(z.string()).default([]) });
  test.for([
    ["a zod 3 object", "s", z3.object({}), {}, /zod 4/],
    ["a schema that is no object", "s", z.string(), {}, /is a string/],
    [
      "two fields on a parameter",
      "s",
      two,
      { fields: { a: { param: "b" } } },
      /"a" and "b".*`param`/,
    ],
    ["a clash with an old name", "s", two, { fields: { a: { param: ["a", "b[]"] } } }, /`param`/],
    ["two fields on a key", "s", two, { fields: { a: { key: "b" } } }, /"a" and "b".*`key`/],
    ["an unknown field", "s", two, { fields: { c: {} } }, /"c"/],
    ["an unknown resetOn", "s", two, { fields: { a: { resetOn: ["c"] } } }, /"c"/],
    ["an empty parameter name", "s", two, { fields: { a: { param: [] } } }, /`param`/],
    ["a name with a space", "my list", two, {}, /another name/],
    ["a name with a semicolon", "a;b", two, {}, /another name/],
    ["no name", "", two, {}, /needs a name/],
    ["a path with an attribute", "s", two, { cookie: { path: "/; Secure" } }, /invalid path/],
    ["a bad domain", "s", two, { cookie: { domain: "a b" } }, /invalid domain/],
    ["a negative maxAge", "s", two, { cookie: { maxAge: -1 } }, /maxAge/],
    ["an unknown kind of links", "s", two, { links: "long" }, /"full" or "short"/],
    ["defaults that fail a check", "s", two.refine((s) => s.a), {}, /default state/],
    ["a field of every object", "s", z.object({ toString: z.string().optional() }), {}, /Rename/],
  ])("%s", ([, name, schema, options, message]) => {
    expect(() => defineState(name, schema, options)).toThrow(StateError);
    expect(() => defineState(name, schema, options)).toThrow(message);
  });
});

describe("zod's features work", () => {
  const Node = z.object({
    get children() {
      return z.array(Node).optional();
    },
  });
  test.for([
    ["trim", z.string().trim().default(""), "x=+a+", "a"],
    [
      "a transform to the same type",
      z
        .string()
        .transform((s) => s.toUpperCase())
        .default(""),
      "x=a",
      "A",
    ],
    ["preprocess", z.preprocess((v) => v, z.int()).default(1), "x=2", 2],
    ["a pipe", z.string().pipe(z.email()).optional(), "x=a@b.fi", "a@b.fi"],
    ["coerce", z.coerce.number().default(1), "x=2", 2],
    ["a coerced boolean", z.coerce.boolean().default(true), "x=false", false],
    ["catch alone", z.int().max(5).catch(3), "x=9", 3],
    ["prefault", z.string().trim().prefault(" a "), "", "a"],
    ["readonly", z.array(z.int()).readonly().default([]), "x=1&x=2", [1, 2]],
    ["a brand", z.string().brand().optional(), "x=a", "a"],
    ["a numeric enum", z.enum({ Low: 1, High: 2 }).default(1), "x=2", 2],
    ["a union of literals", z.union([z.literal(10), z.literal("all")]).default(10), "x=ALL", "all"],
    ["a union with null", z.union([z.int(), z.null()]).default(1), "x=", null],
    ["a template literal", z.templateLiteral([z.int(), "px"]).optional(), "x=3px", "3px"],
    ["an ISO text", z.iso.date().optional(), "x=2026-03-01", "2026-03-01"],
    ["a recursive object", Node.optional(), 'x={"children":[{}]}', { children: [{}] }],
    [
      "any JSON in a record",
      z.record(z.string(), z.json()).optional(),
      'x={"a":[null]}',
      { a: [null] },
    ],
    ["a default that fails its own check", z.email().default(""), "x=", ""],
    ["mini", mini._default(mini.array(mini.int().check(mini.gte(1))), []), "x=4", [4]],
  ])("%s", async ([, field, params, value]) => {
    const view = await single(field).parse({ params });
    expect(view.state.x).toEqual(value);
    expect(view.problems).toEqual([]);
  });

  test("a mini object with a check across fields", async () => {
    const range = defineState(
      "range",
      mini
        .object({ min: mini._default(mini.int(), 0), max: mini._default(mini.int(), 9) })
        .check(mini.refine((s) => s.min <= s.max, { path: ["min"] })),
    );
    expect((await range.parse({ params: "min=7&max=5" })).state).toEqual({ min: 0, max: 5 });
  });

  test.for([
    z.string().min(2),
    z.email(),
    z.templateLiteral(["b", z.int()]),
    z.array(z.string().min(2)),
    z.array(z.string()).min(2),
    z
      .string()
      .nullable()
      .refine((text) => text !== "a"),
    z.enum(["a", "b"]).refine((text) => text !== "a"),
    z.union([z.literal("a").refine(() => false), z.literal("b")]),
    z.lazy(() => z.string().min(2)),
    mini.string().check(mini.minLength(2)),
  ])("a check is run wherever it stands (%#)", async (field) => {
    expect((await single(mini.optional(field)).parse({ params: "x=a" })).problems).toHaveLength(1);
  });

  test("catch also stands in for a value of the wrong type", async () => {
    const state = single(z.int().catch(5).default(1));
    expect((await state.parse({ params: "x=abc" })).state.x).toBe(5);
    expect((await state.parse({ cookie: plain("cm-single", { x: "abc" }) })).state.x).toBe(5);
  });

  test("a refinement that throws is a problem", async () => {
    const view = await single(
      z
        .string()
        .refine((s) => new URL(s))
        .optional(),
    ).parse({ params: "x=no" });
    expect(view.state).toEqual({});
    expect(view.problems).toMatchObject([{ field: "x", source: "url" }]);
  });
});
