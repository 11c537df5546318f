import { deserialize, serialize } from "node:v8";
import { expect, test } from "vitest";
import { z } from "zod";
import { request } from "../../../test/browser.js";
import { createVisitor } from "../../visitor/index.js";
import { CookieError } from "../public.js";
import { define, linesAfter, signIn } from "../testing/sessions.js";

// What becomes of a session when a handler throws an error, or writes what cannot be saved.

const auth = define({ codec: { encode: serialize, decode: deserialize } });
const brought = () => ({
  list: [1, { a: 1 }],
  map: new Map([["a", [1]]]),
  set: new Set([1]),
  when: new Date(0),
});
const ACTION = { form: {} };

/** The session that a visitor has after a handler has done this work and thrown an error. */
async function afterError(work, options) {
  const visitor = createVisitor();
  await visitor.setSession(auth, brought());
  const failing = auth.wrap((_args, session) => {
    work(session);
    throw new Error("down");
  });
  await expect(visitor.visit(failing, "/", options)).rejects.toThrow("down");
  return auth.load(request("/", visitor.cookie));
}

test.for([
  ["a list's items", ({ data }) => data.list.push(2)],
  ["an object in a list", ({ data }) => Object.assign(data.list[1], { a: 2, b: 3 })],
  ["a map", ({ data }) => data.map.set("b", [2]).get("a").push(2)],
  ["a set", ({ data }) => data.set.add(2).delete(1)],
  ["a date", ({ data }) => data.when.setTime(5)],
  ["a member", ({ data }) => delete data.list],
  ["the whole data", (session) => Object.assign(session, { data: {} })],
  ["a value that cannot be stored", ({ data }) => Object.assign(data, { own() {} })],
  ["a cycle", ({ data }) => data.list.push(data)],
])("an action's error undoes its change to %s", async ([, work]) => {
  expect((await afterError(work, ACTION)).data).toEqual(brought());
});

test("its message stays", async () => {
  const session = await afterError((own) => own.flash("note", "Not saved"), ACTION);
  expect(session.take("note")).toBe("Not saved");
});

test("its sign-out stays, and the data that followed it does not", async () => {
  expect((await afterError((own) => own.destroy() ?? signIn(own), ACTION)).data).toEqual({});
});

test("a loader's error undoes nothing", async () => {
  expect((await afterError(signIn)).data).toEqual({ ...brought(), user: "ada" });
});

test("nor does an error that the action catches", async () => {
  const failing = auth.wrap((_args, session) => signIn(session) ?? Promise.reject(new Error()));
  const visitor = createVisitor();
  await visitor.visit((args) => failing(args).catch(() => null), "/", ACTION);
  expect((await auth.load(request("/", visitor.cookie))).data).toEqual({ user: "ada" });
});

test.for([
  ["data", (session) => Object.assign(session.data, { own() {} })],
  ["message", (session) => session.flash("note", "a".repeat(5000))],
])("unsaveable %s fails its handler, and a sign-out before it stays", async ([, write]) => {
  for (const options of [{}, ACTION]) {
    const visitor = createVisitor();
    await visitor.setSession(auth, { user: "ada" });
    async function handler(args) {
      const session = await auth.load(args);
      session.destroy();
      write(session);
    }
    await expect(visitor.visit(handler, "/", options)).rejects.toThrow(CookieError);
    expect((await auth.load(request("/", visitor.cookie))).data).toEqual({});
  }
});

test("a transform that changes the type is refused with the field and the remedy", async () => {
  const counted = define({ schema: z.object({ count: z.string().transform(Number).optional() }) });
  await expect(
    linesAfter(counted, ({ data }) => Object.assign(data, { count: 1 })),
  ).rejects.toThrow(/at "count".*its own output.*z\.coerce/);
});

test.for([3500, 50_000])("a session of %i bytes is told to raise `chunks`", async (bytes) => {
  const write = ({ data }) => Object.assign(data, { text: "a".repeat(bytes) });
  await expect(linesAfter(define(), write)).rejects.toMatchObject({
    code: "too-big",
    message: expect.stringContaining("raise `chunks`"),
  });
});

test("cyclic data is saved by a codec that knows cycles, and is a CookieError for any other", async () => {
  const makeCycle = ({ data }) => Object.assign(data, { self: data });
  const visitor = createVisitor();
  await visitor.visit(
    auth.wrap((_args, session) => void makeCycle(session)),
    "/",
  );
  const { data } = await auth.load(request("/", visitor.cookie));
  expect(data.self).toBe(data);

  const flatten = (value) => Object.values(value).map(flatten).join();
  for (const encode of [JSON.stringify, flatten]) {
    const other = define({ codec: { encode, decode: JSON.parse } });
    await expect(linesAfter(other, makeCycle)).rejects.toThrow(CookieError);
  }
});

test("of 40,000 messages under one key, the last is the one line", async () => {
  const lines = await linesAfter(define(), (session) => {
    for (let count = 1; count <= 40_000; count++) session.flash("count", count);
  });
  const session = await define().load(request("/", lines[0].split(";")[0]));
  expect([lines.length, session.take("count")]).toEqual([1, 40_000]);
});
