import fc from "fast-check";
import { z } from "zod";
import { SECRET } from "../../../test/browser.js";
import { defineState } from "../index.js";

export const anyText = fc.oneof(
  fc.string({ maxLength: 8 }),
  fc.string({ unit: "binary", maxLength: 4 }),
  fc.constantFrom("", " ", "null", "1e3", "%", "+", "a&b=c", "__proto__", "12345678901234567890"),
);

const noNegativeZero = (n) => n + 0;
const choice = (values) => [z.literal(values), fc.constantFrom(...values)];
const scalars = [
  [z.string(), anyText],
  [z.number(), fc.double({ noNaN: true, noDefaultInfinity: true }).map(noNegativeZero)],
  [z.int().min(1), fc.integer({ min: 1 })],
  [z.boolean(), fc.boolean()],
  [z.bigint(), fc.bigInt({ min: -(2n ** 90n), max: 2n ** 90n })],
  [z.date(), fc.date({ noInvalidDate: true })],
  choice(["a", "A", "b c", "1"]),
  choice([10, 2.5, "all", true]),
  [z.union([z.literal("any"), z.int()]), fc.oneof(fc.constant("any"), fc.integer())],
  [z.preprocess((text) => text === "yes", z.boolean()), fc.boolean()],
];
const [dates, bigints] = [scalars[5][1], scalars[4][1]];
const structures = [
  [z.tuple([z.string(), z.bigint()]), fc.tuple(anyText, bigints)],
  [
    z.object({ at: z.date(), id: z.bigint().nullable() }),
    fc.record({ at: dates, id: fc.option(bigints) }, { noNullPrototype: true }),
  ],
];
const lists = [...scalars, ...structures].map(([schema, values]) => [
  z.array(schema),
  fc.array(
    values.filter((value) => value !== ""),
    { maxLength: 3 },
  ),
]);
const record = [
  z.record(z.string(), z.union([z.string(), z.number(), z.null()])),
  fc.dictionary(
    anyText.filter((key) => key !== "__proto__"),
    fc.oneof(anyText, scalars[1][1], fc.constant(null)),
    { maxKeys: 2, noNullPrototype: true },
  ),
];

const column = fc.record(
  { id: fc.oneof(anyText.filter(Boolean), fc.constantFrom("-a", "[", "%2d")), desc: fc.boolean() },
  { noNullPrototype: true },
);
const formatted = [
  ...lists.slice(0, scalars.length).map((list) => [...list, "comma"]),
  [
    z.array(z.object({ id: z.string(), desc: z.boolean() })),
    fc.array(column, { maxLength: 3 }),
    "sort",
  ],
  [z.date(), fc.integer({ min: -1e8, max: 1e8 }).map((days) => new Date(days * 864e5)), "day"],
  [z.int().min(0), fc.nat(), "index"],
];

/** A link spells "" and [] as it spells unset, so a field that can be unset has neither. */
const filled = (values) => values.filter((value) => value?.length !== 0);

const field = fc
  .constantFrom(...scalars, ...structures, ...lists, record, ...formatted)
  .chain(([schema, values, format]) =>
    fc
      .oneof(
        values.map((defaultValue) => ({
          schema: schema.default(defaultValue),
          values: fc.oneof(values, fc.constant(defaultValue)),
        })),
        fc.constant({
          schema: schema.optional(),
          values: fc.option(filled(values), { nil: undefined }),
        }),
        fc.option(filled(values)).map((defaultValue) => ({
          schema: schema.nullable().default(defaultValue),
          values: fc.option(filled(values)),
        })),
      )
      .map((field) => ({ ...field, format })),
  );

const options = fc.record({
  links: fc.constantFrom("full", "short"),
  cookie: fc.constantFrom({}, { secrets: [SECRET] }, { secrets: [SECRET], encrypt: true }),
  prefix: fc.constantFrom("", "é &", "a."),
  chained: fc.boolean(),
});

/** A schema, the options of its definition, and two of its states. */
export const blueprint = fc
  .tuple(fc.array(field, { minLength: 1, maxLength: 5 }), options)
  .chain(([fields, { links, cookie, prefix, chained }]) => {
    const each = (pick) =>
      Object.fromEntries(fields.map((item, index) => [`f${index}`, pick(item, index)]));
    const state = fc.record(
      each((item) => item.values),
      { noNullPrototype: true },
    );
    return fc.record({
      schema: fc.constant(z.object(each((item) => item.schema))),
      options: fc.constant({
        links,
        cookie: { ...cookie, budget: 8192 },
        fields: each(({ format }, index) => ({
          format,
          param: `${prefix}f${index}`,
          resetOn: chained && index ? [`f${index - 1}`] : [],
        })),
      }),
      state,
      other: state,
    });
  });

/** The same with the definition. */
export const scenario = blueprint.map((given) => ({
  ...given,
  definition: defineState("generated", given.schema, given.options),
}));
