import fc from "fast-check";
import { expect, test } from "vitest";
import { z } from "zod";
import { pairOf } from "../../../test/browser.js";
import { checkProperty } from "../../../test/property.js";
import { defineState } from "../index.js";

const SIZES = { small: 10, large: 50 };
const digits = fc.nat(99).map(String);
const fromText = (text) => z.string().transform(text);

/** A field's schema, the texts that it takes, and its default. */
const FIELDS = [
  [z.stringbool(), fc.constantFrom("yes", "no", "true", "0"), false],
  [
    z.preprocess((word) => SIZES[word] ?? 10, z.literal([10, 50])),
    fc.constantFrom("small", "large"),
    10,
  ],
  [fromText(Number).pipe(z.int()), digits, 1],
  [z.coerce.number(), digits, 5],
  [z.string().trim().toLowerCase(), fc.constantFrom(" Tea", "milk"), ""],
  // A default need not pass its own field's checks.
  [z.string().min(3), fc.constantFrom("tea", "coffee"), ""],
  ...(z.codec
    ? [[z.codec(z.string(), z.int(), { decode: Number, encode: String }), digits, 7]]
    : []),
];

const field = fc.constantFrom(...FIELDS).chain(([schema, texts, usual]) =>
  fc.record({
    schema: fc.constantFrom(schema.default(usual), schema.optional()),
    text: fc.option(texts),
  }),
);

const weigh = (state) => JSON.stringify(Object.values(state)).length;
const CHECKS = {
  "one that passes": (object) => object.refine(() => true),
  "one that may refuse": (object) => {
    const usual = weigh(object.parse({}));
    return object.refine((state) => (weigh(state) - usual) % 3 !== 1);
  },
  "an overwrite": (object) =>
    object.overwrite(({ low, high, ...rest }) => ({
      ...rest,
      low: Math.min(low, high),
      high: Math.max(low, high),
    })),
};
const bound = (usual) =>
  fc.record({ schema: fc.constant(z.coerce.number().default(usual)), text: fc.option(digits) });

test("with a check on the object, a query gives what zod gives", { timeout: 0 }, () => {
  const fields = fc.record({ a: field, b: field, c: field, low: bound(20), high: bound(60) });
  const checks = fc.constantFrom(...Object.keys(CHECKS));
  const property = fc.asyncProperty(fields, checks, async (given, check) => {
    const each = (pick) => Object.entries(given).map(([name, own]) => [name, own[pick]]);
    const schema = CHECKS[check](z.object(Object.fromEntries(each("schema"))));
    const sent = each("text").filter(([, text]) => text !== null);
    const state = defineState("checked", schema);
    const view = await state.parse({ params: new URLSearchParams(sent) });

    const { success, data } = schema.safeParse(Object.fromEntries(sent));
    expect([view.state, view.problems.length > 0]).toEqual([data ?? schema.parse({}), !success]);
    const cookie = pairOf(await state.toCookie(view.state));
    for (const input of [{ cookie }, { params: state.toQueryString("", view.state) }])
      expect(await state.parse(input)).toMatchObject({ state: view.state, problems: [] });
  });
  return checkProperty(property, 300);
});
