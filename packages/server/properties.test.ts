import fc from "fast-check";
import { expect, test } from "vitest";
import { pairOf, plain, setCookies } from "../../test/browser.js";
import { createViewLink, readField, writePatch } from "../query/index.js";
import { anyText, scenario } from "./testing/arbitraries.js";
import { inBrowser, inboxOf } from "./testing/hook.js";

// `npm run fuzz` gives each property this many seconds and a new seed.
const seconds = Number(process.env.FUZZ_SECONDS ?? 0);
const settings = seconds
  ? { numRuns: Number.MAX_SAFE_INTEGER, interruptAfterTimeLimit: seconds * 1000 }
  : { numRuns: 200, seed: 20261221 };

function property(name, ...rest) {
  test(name, { timeout: seconds * 1000 + 60_000 }, async () => {
    const details = await fc.check(fc.asyncProperty(scenario, ...rest), settings);
    if (details.failed)
      throw new Error(fc.defaultReportMessage(details), { cause: details.errorInstance });
    if (seconds) console.log(`${name}: ${details.numRuns} runs`);
  });
}

const cookieOf = async (definition, state) => pairOf(await definition.toCookie(state));

property("a link gives its state under any cookie", async ({ definition, state, other }) => {
  for (const cookie of ["", await cookieOf(definition, other)]) {
    const view = await definition.parse({ cookie, params: definition.toQueryString("", state) });
    expect(view.state).toEqual(state);
  }
});

property("a cookie gives its state", async ({ definition, state }) => {
  const view = await definition.parse({ cookie: await cookieOf(definition, state) });
  expect(view.state).toEqual(state);
});

property(
  "merging twice changes nothing",
  fc.nat(31),
  async ({ definition, state, other }, mask) => {
    const params = new URLSearchParams(
      [...definition.toSearchParams(state)].filter(([name]) => mask & (1 << +name.at(-1))),
    );
    const before = await cookieOf(definition, other);
    const first = await definition.parse({ cookie: before, params });
    const [line] = setCookies(await first.headers());
    const cookie = line ? pairOf(line) : before;
    const second = await definition.parse({ cookie, params });
    expect(second).toMatchObject({ changed: false, problems: [] });
    expect(second.state).toEqual(first.state);
  },
);

property(
  "the browser reads the server's state and builds its link",
  async ({ definition, state, other }) => {
    const view = await definition.parse({ params: definition.toQueryString("", state) });
    const loaded = inBrowser(view);
    for (const field of loaded.fields) {
      expect(readField(field, field.loaded)).toEqual(state[field.name]);
    }
    const location = { pathname: "/", search: "" };
    const link = createViewLink({ states: [loaded], view: loaded.view, location }, loaded);
    expect(link()).toBe(definition.toQueryString("", state));
    expect(writePatch(loaded, state)).toEqual(loaded.view);
    const patch = { f0: other.f0 };
    view.update(patch);
    expect(link(patch)).toBe(definition.toQueryString("", view.state));
  },
);

property("an inbox gives its state under any cookie", async ({ definition, state, other }) => {
  const inbox = inboxOf(await definition.parse({ params: definition.toQueryString("", state) }));
  fc.pre(!!inbox);
  const view = await definition.parse({ cookie: `${await cookieOf(definition, other)}; ${inbox}` });
  expect(view.state).toEqual(state);
});

const bytes = fc.string({ unit: fc.nat(255).map((code) => String.fromCharCode(code)) });
const names = fc.constantFrom("f0", "f1", "f2", "f0[]", "a.f0", "__proto__");
const query = fc.oneof(
  bytes,
  fc
    .array(fc.tuple(names, fc.oneof(anyText, fc.json(), fc.stringMatching(/^[\d:.TZe+-]{0,24}$/))))
    .map((pairs) => `${new URLSearchParams(pairs)}`),
);
const stored = fc.oneof(
  bytes.map((text) => `cm-generated=${text}`),
  fc.oneof(bytes, fc.dictionary(names, fc.jsonValue())).map((json) => plain("cm-generated", json)),
);

property(
  "any bytes give a state that passes the schema",
  stored,
  query,
  query,
  async ({ definition, schema }, cookie, inbox, params) => {
    const view = await definition.parse({ cookie: `${cookie}; cm-generated~in=${inbox}`, params });
    expect(schema.safeParse(view.state).error).toBeUndefined();
    for (const line of setCookies((await view.json({})).headers)) {
      expect(line).toMatch(/^[\w~-]+=[\w+/=.-]*; Max-Age=\d+; Path=\/; HttpOnly; SameSite=Lax$/);
    }
    expect(
      (await definition.parse({ params: definition.toQueryString("", view.state) })).state,
    ).toEqual(view.state);
  },
);
