import { expect } from "@playwright/test";
import { test } from "../console";
import { frameworks, staticBuilds } from "../frameworks.js";
import { mainFlows, shows } from "../main-flows.js";
import { tabOf } from "../playwright-tab.js";

const originOf = ({ port }) => `http://127.0.0.1:${port}`;
const prerendering = staticBuilds.filter(({ name }) => name.startsWith("react-router"));
const place = (name, build, path, prefix = "") => ({
  name,
  path,
  list: originOf(build) + prefix + path,
});

for (const { name, list, path } of [
  ...staticBuilds.map((build) => place(build.name, build, "/list/full")),
  ...prerendering.map((build) => place(`${build.name}, prerendered`, build, "/built")),
  ...frameworks.map((build) => place(`a clientLoader in ${build.name}`, build, "/browser")),
  place("a hash router", staticBuilds.at(-1), "/list/full", "/hash#"),
]) {
  test.describe(name, () => {
    for (const [title, flow] of Object.entries(mainFlows)) {
      test(title, ({ page }) => flow(tabOf(page), list, path));
    }
  });
}

for (const build of prerendering) {
  test(`${build.name}: a page with only its built data leaves the address and the memory alone`, async ({
    page,
    context,
  }) => {
    await page.goto(`${originOf(build)}/list/full?page=3`);
    await shows(tabOf(page), { page: 3 });
    const cookies = await context.cookies();
    for (const url of ["/static", "/static?q=mine&page=2"]) {
      await page.goto(originOf(build) + url);
      await page.locator("[data-idle=true] main").waitFor();
      await page.getByText("block", { exact: true }).click();
      await page.evaluate(() => document.cookie);
      expect([page.url(), await context.cookies()]).toEqual([originOf(build) + url, cookies]);
    }
  });
}

const list = `${originOf(staticBuilds.at(-1))}/list/full`;

for (const [name, prepare] of Object.entries({
  "blocked cookies": () => {
    const refuse = () => {
      throw new DOMException("Blocked", "SecurityError");
    };
    Object.defineProperty(document, "cookie", { get: refuse, set: refuse });
  },
  "a full cookie jar": () => {
    for (let count = 0; count < 200; count++)
      Reflect.set(document, "cookie", `c${count}=1; Path=/`);
  },
})) {
  test(`with ${name}, the URL works`, async ({ page }) => {
    await page.addInitScript(prepare);
    await page.goto(`${list}?page=3`);
    for (const [button, values] of [
      ["tab b", { page: 3, tab: "b" }],
      ["set next", { page: 4, tab: "b" }],
    ]) {
      await page.getByText(button, { exact: true }).click();
      await shows(tabOf(page), values);
    }
  });
}

test("with an asynchronous getContext, typing loses no letter", async ({ page }) => {
  await page.addInitScript(() => Object.assign(window, { contextDelay: 200 }));
  await page.goto(list);
  await shows(tabOf(page), { q: "" });
  await page.getByLabel("typed").pressSequentially("abcdefghij", { delay: 70 });
  await shows(tabOf(page), { q: "abcdefghij" });
});
