import assert from "node:assert/strict";
import { after, test } from "node:test";
import puppeteer from "puppeteer-core";
import { frameworks } from "../frameworks.js";
import { serveFixture } from "../serve.js";

// Playwright drives only its own build of Firefox. This drives any, through WebDriver BiDi.
const browser = await puppeteer.launch({
  browser: "firefox",
  executablePath: process.env.FIREFOX_PATH,
});
after(() => browser.close());

for (const framework of frameworks) {
  test(`${framework.name}: restore, Back and a shallow change`, async (context) => {
    const server = await serveFixture(framework);
    const profile = await browser.createBrowserContext();
    context.after(() => Promise.all([profile.close(), server.stop()]));
    const page = await profile.newPage();
    const errors = [];
    page.on("pageerror", (error) => errors.push(error.message));
    page.on("console", (message) => message.type() === "error" && errors.push(message.text()));

    const click = (name) => page.locator(`::-p-text(${name})`).click();
    const runs = () => page.evaluate(() => fetch("/runs").then((response) => response.text()));
    /** Waits until the screen and the address both have these values. */
    const shows = (values) =>
      page.waitForFunction(
        (values) =>
          document.querySelector("[data-idle=true] main[data-pending=false]") &&
          Object.entries(values).every(
            ([name, value]) =>
              JSON.parse(document.querySelector("#state").textContent)[name] === value &&
              new URLSearchParams(location.search).get(name) === `${value}`,
          ),
        {},
        values,
      );

    await page.goto(`${server.origin}/list/full?page=3`);
    await shows({ page: 3 });
    await page.goto(`${server.origin}/list/full`);
    await shows({ page: 3 });

    await click("set next");
    await shows({ page: 4 });
    await page.evaluate(() => history.back());
    await shows({ page: 3 });

    const before = await runs();
    await click("tab b");
    await shows({ page: 3, tab: "b" });
    assert.equal(await runs(), before);
    await page.goto(`${server.origin}/list/full`);
    await shows({ page: 3, tab: "b" });
    assert.deepEqual(errors, []);
  });
}
