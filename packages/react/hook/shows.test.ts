import { expect, test } from "vitest";
import { z } from "zod";
import { single } from "../../server/testing/cities.js";
import { inBrowser } from "../../server/testing/hook.js";
import { isLinkTo } from "./shows.js";

const texts = z.array(z.string()).default([]);
const sorting = z.array(z.object({ id: z.string(), desc: z.boolean() })).default([]);
const [a, b] = ["a", "b"].map((id) => ({ id, desc: false }));

test.for([
  [texts, { format: "comma" }, ["a", "b,c"], ["b,c", "a"], true],
  [texts, { format: "comma" }, ["a", "b"], ["a,b"], false],
  [z.array(z.int()).default([1, 2]), {}, [2, 1], undefined, true],
  [sorting, { format: "sort" }, [a, b], [b, a], false],
  [sorting, {}, [a, b], [b, a], false],
  [z.tuple([z.int(), z.int()]).optional(), {}, [1, 2], [2, 1], false],
  [
    z.record(z.string(), texts).default({}),
    { param: "f.*" },
    { a: ["1", "2"] },
    { a: ["2", "1"] },
    true,
  ],
  [z.record(z.string(), texts).default({}), { param: "f.*" }, { a: ["1"] }, { b: ["1"] }, false],
])(
  "only the order of scalars does not count (%#)",
  async ([schema, options, shown, linked, isSame]) => {
    const state = single(schema, { links: "short", fields: { x: options } });
    const view = await state.parse({ params: state.toQueryString("", { x: shown }) });
    const loaded = inBrowser(view);
    expect(isLinkTo([loaded], loaded.view, state.toQueryString("/", { x: linked }))).toBe(isSame);
  },
);
