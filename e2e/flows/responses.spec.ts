import { expect, test } from "./tab";

test("documents and data are private, and set each cookie once, on a change", async ({
  tab,
  page,
}) => {
  const cookiesOf = async (response) =>
    (await response.headerValues("set-cookie")).map((line) => line.split("=")[0]);
  const document = await page.goto("/list/full?page=2&theme=dark");
  await tab.rest();
  const [data] = await Promise.all([
    page.waitForResponse(/full\.data|_data=routes/),
    tab.click("next"),
  ]);
  for (const response of [document, data]) {
    expect(await response.headerValue("cache-control")).toBe("private, no-cache");
    expect(await response.headerValue("vary")).toMatch(/Cookie/);
  }
  expect((await cookiesOf(document)).sort()).toEqual(["cm-full", "cm-full~sum", "cm-look"]);
  expect(await cookiesOf(data)).toEqual(["cm-full", "cm-full~sum"]);
  await tab.shows({ page: 3 });
  // Only the cookie with a setting is renewed.
  expect(await cookiesOf(await page.reload())).toEqual(["cm-look"]);
});

test("a wrapped loader saves its session, and its plain data arrives as the mode has it", async ({
  tab,
  page,
}, { project }) => {
  const type = project.name === "remix-classic" ? "string" : "object";
  await tab.open("/session");
  await expect(page.locator("#count")).toHaveText(`1 ${type}`);
  await tab.click("revalidate");
  await expect(page.locator("#count")).toHaveText(`2 ${type}`);
  await tab.reload();
  await expect(page.locator("#count")).toHaveText(`3 ${type}`);
});

test("a visitor's text stays text", async ({ tab }) => {
  const q = '</script><img src=x onerror="throw 1">; Path=/x';
  await tab.open(`/list/full?${new URLSearchParams({ q })}`);
  await tab.click("tab b");
  await tab.shows({ tab: "b" });
  await tab.open("/list/full");
  await tab.shows({ q, tab: "b" });
});
