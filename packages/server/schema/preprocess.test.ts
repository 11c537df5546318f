import fc from "fast-check";
import { expect, test } from "vitest";
import { z } from "zod";
import { plain } from "../../../test/browser.js";
import { checkProperty } from "../../../test/property.js";
import { single } from "../testing/cities.js";

const read = async (state, text) => (await state.parse({ params: `x=${text}` })).state.x;
const toSize = (word) => ({ small: 10, large: 50 })[word] ?? 10;
const toDay = (word) => new Date(word === "christmas" ? "2026-12-25" : "2026-01-01");

test.for([[[7, 14]], [[7, 86_400]], [[7, 0.5]]])(
  "a function that allows %j lets no other number past",
  async ([allowed]) => {
    const limit = (text) => (allowed.map(String).includes(`${text}`) ? Number(text) : 7);
    const state = single(z.preprocess(limit, z.number()).default(7));
    expect([await read(state, 999_999), await read(state, allowed[1])]).toEqual([7, allowed[1]]);
  },
);

test.for([
  z.preprocess(toSize, z.number()),
  z.preprocess((word) => toSize(word.trim()), z.int()),
  z.preprocess((word) => BigInt(toSize(word)), z.bigint()),
  z.preprocess(toDay, z.date()),
  z.preprocess((word) => ({ size: toSize(word) }), z.object({ size: z.int() })),
  z.preprocess(toSize, z.union([z.literal("all"), z.int()])),
  z.string().transform(toSize).pipe(z.int()),
  z.array(z.preprocess(toSize, z.int())),
  z.preprocess((words) => `${words}`.split("|").map(toSize), z.array(z.int())),
])("a function that does not know a link's spelling is refused at definition (%#)", (field) => {
  expect(() => single(field.optional())).toThrow(/"x" of "single".*literals or an enum.*`format`/);
});

test("both remedies open the links of such a field", async () => {
  const format = { read: toSize, write: (size) => (size === 50 ? "large" : "small") };
  for (const state of [
    single(z.preprocess(toSize, z.literal([10, 50])).default(10)),
    single(z.int().default(10), { fields: { x: { format } } }),
    single(z.preprocess(toSize, z.int()).default(10), { fields: { x: { format } } }),
  ]) {
    const spelt = state.toQueryString("", { x: 50 }).slice("?x=".length);
    const texts = ["large", spelt, "999"];
    expect(await Promise.all(texts.map((text) => read(state, text)))).toEqual([50, 50, 10]);
  }
});

function parseOrEmpty(text) {
  try {
    return JSON.parse(text);
  } catch {
    return {};
  }
}

test.for([
  [z.preprocess((value) => value, z.int().min(1001).max(1005)), "1003", 1003],
  [z.preprocess((text) => BigInt(text), z.bigint()), "5", 5n],
  [
    z.preprocess((text) => new Date(text), z.date().min(new Date("2030"))),
    "2031",
    new Date("2031"),
  ],
  [z.preprocess(JSON.parse, z.object({ a: z.int() })), '{"a":1}', { a: 1 }],
  [z.preprocess(parseOrEmpty, z.object({ a: z.int().optional() })), '{"a":1}', { a: 1 }],
  [z.preprocess((value) => value, z.array(z.int()).min(2)), "204 317&x=450", [204, 317, 450]],
  [z.preprocess((text) => text.split("|"), z.array(z.string()).min(2)), "a&x=b", ["a", "b"]],
  [z.array(z.preprocess(Number, z.int())), "204%0A317", [204, 317]],
  [
    z.iso
      .date()
      .transform((text) => new Date(text))
      .pipe(z.date()),
    "2026-03-25",
    new Date("2026-03-25"),
    "day",
  ],
])("a function that knows it is accepted (%#)", async ([field, text, x, format]) => {
  const view = await single(field.optional(), { fields: { x: { format } } }).parse({
    params: `x=${text}`,
  });
  expect([view.state.x, view.problems]).toEqual([x, []]);
});

test("no link and no cookie gets a value past a function", async () => {
  const isSmall = (value) => `${value}`.length < 3;
  const orThrow = (value) => (isSmall(value) ? value : value.no.member);
  const numbers = z.array(z.int());
  const states = [
    z.preprocess((text) => (isSmall(text) ? Number(text) : 1), z.int()),
    z.preprocess((value) => (typeof value === "number" && isSmall(value) ? value : null), z.int()),
    z.preprocess((text) => orThrow(text), z.string()),
    z.preprocess((items) => [items].flat().filter(isSmall), z.array(z.string())),
    z.preprocess((items) => [items].flat().filter(isSmall).map(Number), numbers),
    z.preprocess((items) => items.map(orThrow), numbers.min(1)),
    z.array(z.preprocess((text) => Number(orThrow(text)), z.int())),
  ].map((field) => single(field.optional()));
  await checkProperty(
    fc.asyncProperty(fc.constantFrom(...states), fc.nat(500), async (state, number) => {
      const stored = [number, `${number}`, [number], [`${number}`]];
      const inputs = stored.map((x) => ({ cookie: plain("cm-single", { x }) }));
      for (const input of [{ params: `x=${number}` }, ...inputs]) {
        const { x = [] } = (await state.parse(input)).state;
        expect([x].flat().filter((value) => !isSmall(value))).toEqual([]);
      }
    }),
    300,
  );
});
