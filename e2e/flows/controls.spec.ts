import { expect, test } from "./tab";

const input = (page, label) => page.getByLabel(label, { exact: true });

for (const label of ["name", "by hand"]) {
  test(`a trimmed text keeps its space while it is typed (${label})`, async ({ tab, page }) => {
    await tab.open("/controls");
    await input(page, label).pressSequentially("san ");
    await tab.shows({ name: "san" }, "loaded");
    await page.keyboard.type("jose ");
    await tab.shows({ name: "san jose" }, "loaded");
    await expect(input(page, label)).toHaveValue("san jose ");
    await input(page, label).blur();
    await expect(input(page, label)).toHaveValue("san jose");
  });
}

for (const [field, text, valid] of [
  ["code", "abc", "abc"],
  ["min", "1234", 1234],
]) {
  test(`a refused ${field} stays, with a problem until it is valid`, async ({ tab, page }) => {
    await tab.open("/controls");
    await input(page, field).clear();
    for (let length = 1; length < text.length; length++) {
      await page.keyboard.type(text[length - 1]);
      await tab.rest();
      await expect(page.locator("#problems")).toHaveText(field);
      await expect(input(page, field)).toHaveValue(text.slice(0, length));
      await expect(input(page, field)).toHaveAttribute("aria-invalid", "true");
    }
    await page.keyboard.type(text.at(-1));
    await tab.shows({ [field]: valid }, "loaded");
    await expect(page.locator("#problems")).toBeEmpty();
    await expect(input(page, field)).not.toHaveAttribute("aria-invalid");
  });
}

test("a text that is no bigint is a problem, which ends when it is erased", async ({
  tab,
  page,
}) => {
  await tab.open("/controls");
  await input(page, "id").fill("1x");
  await expect(page.locator("#problems")).toHaveText("id");
  await expect(input(page, "id")).toHaveValue("1x");
  await input(page, "id").clear();
  await expect(page.locator("#problems")).toBeEmpty();
});

for (const [name, change] of Object.entries({
  set: () => hook.set({ code: "" }),
  reset: () => hook.reset(),
  "a link": () => navigate(hook.link({ code: "" })),
  Back: () => history.back(),
})) {
  test(`${name} ends a typed text at once`, async ({ tab, page }) => {
    await tab.open("/controls");
    await input(page, "code").fill("a");
    await expect(page.locator("#problems")).toHaveText("code");
    await tab.rest();
    await page.evaluate(change);
    await expect(input(page, "code")).toHaveValue("");
    await expect(input(page, "code")).toBeFocused();
  });
}

test("an emptied number is the default, which shows on blur", async ({ tab, page }) => {
  await tab.open("/controls?min=2000");
  await input(page, "min").clear();
  await tab.shows({ min: 5000 }, "loaded");
  await expect(input(page, "min")).toHaveValue("");
  await input(page, "min").blur();
  await expect(input(page, "min")).toHaveValue("5000");
});

test("selects change their fields, and follow them", async ({ tab, page }) => {
  await tab.open("/controls");
  await input(page, "size").selectOption("20");
  await tab.shows({ size: 20 }, "loaded");
  await input(page, "kinds").selectOption(["town", "city"]);
  await tab.shows({ kinds: ["town", "city"] }, "loaded");
  await input(page, "town").uncheck();
  await expect(input(page, "kinds")).toHaveValues(["city"]);
});

for (const javaScriptEnabled of [true, false]) {
  test.describe(() => {
    test.use({ javaScriptEnabled });
    test(`bound inputs make a view (JavaScript: ${javaScriptEnabled})`, async ({ tab, page }) => {
      await tab.open("/controls");
      for (const step of [
        () => input(page, "name").fill("a&b"),
        () => input(page, "id").fill("9007199254740993"),
        () => input(page, "since").fill("2026-03-01"),
        () => input(page, "open").uncheck(),
        () => input(page, "city").check(),
        () => input(page, "all").check(),
      ]) {
        await step();
        await tab.rest();
      }
      if (!javaScriptEnabled) await tab.click("apply");
      await expect
        .poll(() => page.locator("#loaded").textContent().then(JSON.parse))
        .toEqual({
          name: "a&b",
          code: "",
          min: 5000,
          id: "9007199254740993n",
          since: "2026-03-01T00:00:00.000Z",
          open: false,
          size: "all",
          kinds: ["city"],
        });
      await expect(input(page, "since")).toHaveValue("2026-03-01");
    });
  });
}

test("what is typed, ticked and selected before the scripts load is applied", async ({
  tab,
  page,
}) => {
  const release = await tab.hold(/\.js$/);
  await page.goto("/controls", { waitUntil: "commit" });
  await page.getByLabel("name").fill("Oulu");
  await page.getByLabel("open").uncheck();
  await page.getByLabel("city").check();
  await page.getByLabel("size").selectOption("20");
  release();
  const wanted = { name: "Oulu", open: false, kinds: ["city"], size: 20, min: 5000 };
  await tab.shows(wanted, "loaded");
  await expect(page.getByLabel("name")).toHaveValue("Oulu");
  await page.getByLabel("town").check();
  await tab.shows({ ...wanted, kinds: ["city", "town"] }, "loaded");
});
