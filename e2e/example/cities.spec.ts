import { readFileSync } from "node:fs";
import { expect } from "@playwright/test";
import { defineCookie } from "remix-cookie-state/cookies";
import { test } from "./open";
import { expectAccessible, follow, link, settled } from "./steps";

// Each step waits for its answer: single fetch can log an AbortError if one is cut off as it arrives.

const status = (page) => page.getByRole("status");
const rows = (page) => page.locator("tbody tr");

test("filter, page, leave, come back, and share", async ({ page, open, browser }) => {
  await open("/cities");
  await page.getByLabel("Search").fill("SAO");
  await expect(page).toHaveURL(/q=SAO/);
  await page.locator("summary").click();
  await page.getByLabel("Brazil").check();
  await expect(page).toHaveURL(/countries=BR.*q=SAO/);
  for (const number of [2, 3]) {
    await link(page, "Next").click();
    await expect(status(page)).toContainText(`page ${number} of`);
  }
  const shown = await rows(page).allTextContents();
  await rows(page).first().getByRole("link").click();
  await expect(page.getByRole("dialog")).toBeVisible();
  await expect(rows(page)).toHaveText(shown);
  await link(page, "← Back to the cities").click();
  await expect(page.getByRole("dialog")).toHaveCount(0);
  await expect(page.getByText("Showing your last filters")).toHaveCount(0);
  await follow(page, "Visits", "Visit number");
  await link(page, "Cities").click();
  await expect(page.getByText("Showing your last filters")).toBeVisible();
  await expect(rows(page)).toHaveText(shown);

  // Without JavaScript, all that shows is the first server render.
  const returning = await browser.newPage({
    javaScriptEnabled: false,
    storageState: await page.context().storageState(),
  });
  await returning.goto(new URL("/cities", page.url()).href);
  await expect(rows(returning)).toHaveText(shown);
  await returning.goto(new URL("/cities?capitals=on&q=&countries=FI", page.url()).href);
  await expect(rows(returning)).toHaveText([/Helsinki/]);
  await returning.goto(page.url());
  await expect(rows(returning)).toHaveText(shown);
  await returning.close();

  await link(page, "Reset").click();
  await expect(status(page)).toContainText("135,233 found · page 1");
});

test("a page past the end is clamped, and an empty result can be left", async ({ page, open }) => {
  await open("/cities?capitals=on&min=3000000&page=99");
  await expect(page).toHaveURL(/page=2$/);
  await page.getByLabel("Population to").fill("5");
  await link(page, "Clear them").click();
  await expect(rows(page)).toHaveCount(20);
});

test("a refused number stays in its input, with the problem beside it", async ({ page, open }) => {
  await open("/cities");
  const input = page.getByLabel("Population from");
  await input.fill("-5");
  await expect(input).toHaveAccessibleDescription("Enter a whole number, 0 or more.");
  await expect(input).toHaveValue("-5");
  await input.press("Tab");
  await expect(input).toHaveValue("");
  await expect(input).toHaveAccessibleDescription(/^Cleared/);
  await input.fill("5");
  await expect(page.getByRole("alert")).toHaveCount(0);
  await page.getByLabel("Population to").fill("4");
  await expect(page.getByRole("alert")).toHaveText("This is below the minimum.");
});

test("both lists follow the layout's hemisphere, from their first page", async ({ page, open }) => {
  await open("/countries?desc=true&page=2");
  await open("/cities?capitals=true&page=2");
  await link(page, "south").click();
  await expect(page).toHaveURL("/cities?capitals=true&hemisphere=south");
  await expect(rows(page).first()).toContainText("Buenos Aires");
  await expect(link(page, "Export CSV")).toHaveAttribute("href", /hemisphere=south/);
  await link(page, "Countries").click();
  await expect(page).toHaveURL("/countries?desc=true&hemisphere=south");
  await expect(rows(page).first()).toContainText("Zimbabwe");
});

test("a click on a title sorts by that column alone", async ({ page, open }) => {
  await open("/cities?sort=-population,country,name");
  await link(page, "City").click();
  await expect(page).toHaveURL(/sort=name$/);
  await link(page, "City").click();
  await expect(page).toHaveURL(/sort=-name$/);
});

test("Escape in the search box closes a city, and leaves the search", async ({ page, open }) => {
  await open("/cities?q=oslo");
  await link(page, "Oslo").click();
  await expect(link(page, "← Back to the cities")).toBeFocused();
  await page.getByLabel("Search").press("Escape");
  await expect(page.getByRole("dialog")).toHaveCount(0);
  await expect(page.getByLabel("Search")).toHaveValue("oslo");
});

test("countries have short links and a memory of their own", async ({ page, open }) => {
  await open("/countries");
  await page.getByRole("table").getByRole("link", { name: "Cities" }).click();
  await expect(page).toHaveURL("/countries?desc=true&hemisphere=both&sort=cities");
  await link(page, "United States").click();
  await expect(rows(page).first()).toContainText("New York");
  await link(page, "Countries").click();
  await expect(page).toHaveURL("/countries?desc=true&hemisphere=both&sort=cities");
});

test("the theme is right in the first render, and in no address", async ({ page, open }) => {
  await open("/cities");
  await link(page, "dark").click();
  await expect(page.locator("html")).toHaveAttribute("data-theme", "dark");
  await page.waitForFunction(() => document.cookie.includes("dark"));
  expect(page.url()).not.toMatch(/dark/);
  expect(await (await page.request.get("/nowhere")).text()).toContain('data-theme="dark"');
});

test("a filter of yes, no and all is restored", async ({ page, open }) => {
  await open("/countries");
  await page.getByLabel("Has a city of a million").selectOption("No");
  await expect(rows(page).first()).toContainText("Åland");
  await open("/countries");
  await expect(page.getByLabel("Has a city of a million")).toHaveValue("false");
});

test("a hidden column is no filter, and no way to clear the filters shows it", async ({
  page,
  open,
}) => {
  await open("/cities?hidden=country");
  await open("/cities");
  await expect(page.getByText("Showing your last filters")).toHaveCount(0);
  for (const clear of ["Reset", "Clear them", "Clear 1 filter"]) {
    await open("/cities?q=zzzz");
    await open("/cities");
    await link(page, clear).click();
    await expect(rows(page)).toHaveCount(20);
    await expect(page.getByRole("columnheader")).toHaveCount(2);
  }
});

test("a restored sorting or page size is not called a filter", async ({ page, open }) => {
  for (const [list, query] of [
    ["/cities", "sort=name&size=50"],
    ["/countries", "sort=cities&desc=true"],
  ]) {
    await open(`${list}?${query}`);
    await open(list);
    await expect(page).toHaveURL(/sort=/);
    await expect(page.getByText("Showing your last filters")).toHaveCount(0);
  }
});

test("an empty result names the hemisphere", async ({ page, open }) => {
  for (const url of ["/cities?countries=DE", "/countries?q=germany"]) {
    await open(`${url}&hemisphere=south`);
    await expect(page.getByText("Nothing matches")).toContainText("in the southern hemisphere");
  }
  await open("/cities?q=zzzz&hemisphere=both");
  await expect(page.getByText("Nothing matches")).not.toContainText("hemisphere");
});

test("Escape closes a second city, and the focus returns to its row", async ({ page, open }) => {
  await open("/cities");
  for (const name of ["Shanghai", "Beijing"]) {
    await link(page, name).press("Enter");
    await page.getByRole("heading", { name }).waitFor();
    await expect(link(page, "← Back to the cities")).toBeFocused();
  }
  await page.keyboard.press("Escape");
  await expect(link(page, "Beijing")).toBeFocused();
});

test("a phone has cities on its first screen", async ({ page, open }) => {
  for (const width of [390, 320]) {
    await page.setViewportSize({ width, height: 720 });
    await open("/cities?countries=FI");
    await open("/cities");
    await expect(rows(page).first()).toBeInViewport({ ratio: 1 });
  }
});

test("the results show that they are pending", async ({ page, open }) => {
  await open("/cities");
  const request = new Promise((resolve) => page.route(/cities\.data/, resolve));
  await page.getByLabel("Capitals only").check();
  await expect(page.getByRole("table")).toHaveCSS("opacity", "0.45");
  await (await request).continue();
  await settled(page);
});

test("it works by keyboard", async ({ page, open }) => {
  async function tabTo(target) {
    for (let presses = 0; presses < 30; presses++) {
      await page.keyboard.press("Tab");
      if (await target.evaluate((element) => element === document.activeElement)) return;
    }
    throw new Error(`Tab does not reach ${target}`);
  }
  await open("/cities");
  await tabTo(page.getByLabel("Search"));
  await page.keyboard.type("a");
  await expect(page).toHaveURL(/q=a/);
  await tabTo(page.getByLabel("Capitals only"));
  await page.keyboard.press("Space");
  await expect(page).toHaveURL(/capitals=true.*q=a/);
  await tabTo(link(page, "Next"));
  await page.keyboard.press("Enter");
  await expect(status(page)).toContainText("page 2");
  await expect(link(page, "Next")).toBeFocused();
});

for (const javaScriptEnabled of [true, false]) {
  test.describe(() => {
    test.use({ javaScriptEnabled });
    test(`the table sorts, sizes, hides and exports (JavaScript: ${javaScriptEnabled})`, async ({
      page,
      open,
    }) => {
      const url = "/cities?countries=FI,SE&hemisphere=both";
      await open(url);
      await link(page, "City").click();
      await expect(page).toHaveURL(`${url}&sort=name`);
      // The address changes before the links do.
      await expect(link(page, "Next")).toHaveAttribute("href", /sort=name/);
      await link(page, "Next").click();
      await expect(page).toHaveURL(`${url}&page=2&sort=name`);
      await expect(status(page)).toContainText("page 2 of");
      await link(page, "50").click();
      await expect(rows(page)).toHaveCount(50);
      await link(page, "Hide Country").click();
      await expect(page.getByRole("columnheader")).toHaveCount(2);

      const href = await link(page, "Export CSV").getAttribute("href");
      expect(href).toBe("/cities.csv?countries=FI,SE&hemisphere=both&size=50&sort=name");
      if (javaScriptEnabled)
        await page.waitForFunction(() => document.cookie.includes("hidden=country"));
      const lines = (await (await page.request.get(href)).text()).trim().split("\r\n");
      expect(lines.slice(0, 2)).toEqual(["City,Population", "Äänekoski,13406"]);
      await expect(status(page)).toContainText(`${(lines.length - 1).toLocaleString("en")} found`);
    });
  });
}

test("a filter change does not ask for the open city again", async ({ page, open }) => {
  await open("/cities/658225");
  const request = page.waitForRequest(/\.data/);
  await page.getByLabel("Capitals only").check();
  expect(new URL((await request).url()).searchParams.get("_routes")).toBe(
    "routes/personal,routes/lists,routes/cities",
  );
  await settled(page);
});

test("an old link and an old cookie come over", async ({ page, open, context, baseURL }) => {
  await open("/cities?capitals=false&countries=FI&desc=true&max=&min=&page=2&q=&sort=name");
  await expect(page).toHaveURL("/cities?countries=FI&hemisphere=both&page=2&sort=-name");
  const secrets = [readFileSync("example-app/.secret", "utf8")];
  const line = await defineCookie("cm-cities", { secrets }).serialize({ desc: false, q: "oslo" });
  await context.addCookies([{ name: "cm-cities", value: /=([^;]*)/.exec(line)[1], url: baseURL }]);
  await open("/cities");
  await expect(page).toHaveURL("/cities?hemisphere=both&q=oslo&sort=population");
});

test.describe("without JavaScript", () => {
  test.use({ javaScriptEnabled: false });

  test("the filters and the theme work", async ({ page }) => {
    await page.goto("/cities?countries=FI&capitals=on");
    await page.locator("summary").click();
    await page.getByRole("checkbox", { name: "Finland" }).uncheck();
    await page.getByLabel("Capitals only").uncheck();
    await page.getByLabel("Search").fill("krakow");
    await page.getByRole("button", { name: "Apply" }).click();
    await link(page, "dark").click();
    await expect(page.locator("html")).toHaveAttribute("data-theme", "dark");
    await expect(rows(page).first()).toContainText("Kraków");
  });
});

test.describe("axe", () => {
  test.use({ expectedErrors: /status of 404|Failed to (load|fetch)/ });

  for (const [colorScheme, width] of [
    ["light", 1280],
    ["dark", 320],
  ]) {
    test(`finds nothing on any page (${colorScheme}, ${width} pixels)`, async ({ page, open }) => {
      await page.emulateMedia({ colorScheme });
      await page.setViewportSize({ width, height: 800 });
      for (const url of [
        "/cities?countries=FI",
        "/cities",
        "/cities?q=zzzz",
        "/cities/658225",
        "/cities/0",
        "/countries",
        "/capitals",
        "/visits",
        "/sign-in",
      ]) {
        await open(url);
        await expectAccessible(page);
      }
      await page.getByLabel("Name").fill("demo");
      await page.getByLabel("Password").fill("atlas");
      await page.keyboard.press("Enter");
      await page.getByRole("heading", { name: "Signed in as demo" }).waitFor();
      await expectAccessible(page);
      await page.route(/visits\.data/, (route) => route.abort());
      await link(page, "Visits").click();
      await page.getByText("Something went wrong").waitFor();
      await expectAccessible(page);
    });
  }
});
