import { expect, test } from "./tab";

test("a slowly typed word is one history entry, and the next focus makes another", async ({
  tab,
  page,
}) => {
  await tab.open("/search");
  const before = await tab.entries();
  const input = page.getByLabel("quick");
  for (const q of ["t", "te", "tea"]) {
    await input.press(q.at(-1));
    await page.waitForURL(new RegExp(`q=${q}&`));
    await tab.shows({ q }, "table");
  }
  expect(await tab.entries()).toBe(before + 1);
  await input.blur();
  await input.fill("teas");
  await page.waitForURL(/q=teas&/);
  await tab.click("clear");
  await page.waitForURL(/q=&/);
  await tab.rest();
  expect(await tab.entries()).toBe(before + 2);
  await page.goBack();
  await tab.shows({ q: "tea" }, "table");
});

test("a settled table does not render for a letter, and its link loses none", async ({
  tab,
  page,
}) => {
  await tab.open("/search?page=3");
  await page.getByLabel("patient").focus();
  const renders = await page.evaluate(() => window.renders);
  await page.keyboard.type("tea");
  await expect(page.getByLabel("quick")).toHaveValue("tea");
  await tab.rest();
  expect(await page.evaluate(() => window.renders)).toBe(renders);
  await tab.click("capitals");
  await page.waitForURL(/capitals=true.*q=tea/);
  await tab.shows({ q: "tea", capitals: true, page: 1 }, "table");
});

test("Enter in a form's bound input gives a search no second history entry", async ({
  tab,
  page,
}) => {
  await tab.open("/typing");
  const before = await tab.entries();
  await page.getByLabel("bound").pressSequentially("tea");
  await page.waitForURL(/q=tea$/);
  for (const _ of [1, 2]) {
    await tab.rest();
    const key = await page.evaluate(() => history.state.key);
    await page.keyboard.press("Enter");
    await page.waitForFunction((key) => history.state.key !== key, key);
  }
  await tab.shows({ q: "tea" }, "typed");
  expect(await tab.entries()).toBe(before + 1);
});
