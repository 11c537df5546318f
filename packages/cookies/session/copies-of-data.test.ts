import { expect, test } from "vitest";
import { z } from "zod";
import { Client, request, SECRET, visitSession } from "../../../test/browser.js";
import { defineSession } from "../public.js";

const auth = defineSession("auth", { secrets: [SECRET] });

test.for([(demo) => demo, Object.freeze])(
  "undoing an action does not write to the app's own data (%#)",
  async (prepare) => {
    const browser = new Client();
    await visitSession(browser, auth, ({ data }) => Object.assign(data, { user: "ada" }));
    const [demo, error] = [prepare({ user: "demo" }), new Error("down")];
    const seen = [];
    const failing = auth.wrap((_args, session) => {
      seen.push(session);
      session.data = demo;
      throw error;
    });
    await expect(failing(request("/", browser.cookie, { method: "POST" }))).rejects.toBe(error);
    expect([demo, seen[0].data]).toEqual([{ user: "demo" }, { user: "ada" }]);
  },
);

test("a random default under a new name of the same length is saved once", async () => {
  const withId = (name) =>
    defineSession("auth", {
      secrets: [SECRET],
      schema: z.object({ [name]: z.string().default(() => crypto.randomUUID()) }),
    });
  const [browser, renamed] = [new Client(), withId("vid")];
  await visitSession(browser, withId("sid"));
  const first = await visitSession(browser, renamed);
  expect([await visitSession(browser, renamed), browser.lines]).toEqual([first, []]);
});
