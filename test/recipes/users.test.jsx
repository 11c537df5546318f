import { expect, test } from "vitest";
import { upgrade } from "./plan.server";
import { shops } from "./state/shops.server";
import { storage } from "./storage.server";
import { createCookie } from "./stub";
import { fromToken, toToken } from "./tokens.server";

// The recipes for what visitors keep in cookies. test/docs.test.ts runs this on each framework.

test("a session storage reads what createCookie has signed", async () => {
  const old = createCookie("__session", { secrets: [process.env.OLD_SECRET] });
  const [cookie] = (await old.serialize({ user: "ada" })).split(";");
  expect((await storage.getSession(cookie)).get("user")).toBe("ada");
});

test("a changed schema reads its old link and its old cookie", async () => {
  for (const old of [{ params: "country=FI" }, { cookie: `cm-shops=${btoa('{"country":"FI"}')}` }])
    expect((await shops.parse(old)).state).toEqual({ countries: ["FI"] });
});

test("a plan is upgraded once, and a token opens", async () => {
  const [first, second] = [new Headers(), new Headers()];
  await upgrade(new Request("http://localhost"), first);
  const cookie = first.get("Set-Cookie").split(";")[0];
  await upgrade({ headers: new Headers({ cookie }) }, second);
  expect([...second]).toEqual([]);
  expect(await fromToken(await toToken("ada@shop.example"))).toBe("ada@shop.example");
});
