import { expect, test } from "./tab";

/** For each control of the page: what the visitor makes of it. `true` ticks it, and a list selects. */
const CHANGES = {
  text: "a b",
  search: "tea",
  email: "a@app.test",
  url: "https://app.test/?a=b",
  tel: "+358 1",
  textarea: "one\ntwo",
  textNumber: "2.5",
  textBigint: "9007199254740993",
  textList: "a,b",
  number: "7",
  numberOptional: "0",
  range: "30",
  color: "#ff8800",
  date: "2026-03-01",
  dateDay: "2026-03-02",
  dateText: "2026-03-03",
  moment: "2026-03-04T10:30",
  momentText: "2026-03-05T00:00",
  month: "2026-03",
  week: "2026-W09",
  time: "10:30",
  checkbox: true,
  checkboxList: true,
  radio: true,
  radioNumber: true,
  radioBoolean: true,
  select: "m",
  selectOptional: "m",
  selectNumber: "20",
  selectBoolean: "false",
  multiple: ["s", "l"],
  multipleNumbers: ["2", "3"],
};

const shown = (page) =>
  page.evaluate(() =>
    Object.fromEntries(
      [...document.querySelectorAll("form [id]:not(output)")].map((control) => {
        if (control.multiple)
          return [control.id, [...control.selectedOptions].map((one) => one.value)];
        return [control.id, /checkbox|radio/.test(control.type) ? control.checked : control.value];
      }),
    ),
  );
const expectShown = (page, values) =>
  expect.poll(() => shown(page), { intervals: [20] }).toEqual(values);
const expectAllChosen = (page) =>
  expect(page.locator("#chosen")).toHaveText(Object.keys(CHANGES).join());
const navigate = (page, to) =>
  page.evaluate((to) => (window.__remixRouter ?? __reactRouterDataRouter).navigate(to), to);

async function change(page, id) {
  const [control, value] = [page.locator(`#${id}`), CHANGES[id]];
  if (value === true) await control.check();
  else if (/^(select|multiple)/.test(id)) await control.selectOption(value);
  else await control.fill(value);
  await control.blur();
}

test.use({ timezoneId: "America/Los_Angeles", viewport: { width: 1000, height: 600 } });

test("every native control shows the view after a change, Back, a return, a reload and a reset", async ({
  tab,
  page,
}) => {
  test.slow();
  await tab.open("/native");
  const defaults = await shown(page);
  const history = [defaults];
  for (const id of Object.keys(CHANGES)) {
    const entries = await tab.entries();
    await change(page, id);
    await expect.poll(() => tab.entries(), { intervals: [10] }).toBe(entries + 1);
    history.push({ ...history.at(-1), [id]: CHANGES[id] });
    await tab.rest();
    expect(await shown(page), id).toEqual(history.at(-1));
  }
  await expectAllChosen(page);
  await tab.leave();
  await navigate(page, "/native");
  await expectShown(page, CHANGES);
  await page.waitForURL(/\/native\?/);
  await tab.reload();
  await expectShown(page, CHANGES);
  await tab.click("reset");
  await expectShown(page, defaults);
  await tab.rest();
  await page.evaluate(() => history.go(-3));
  for (const earlier of history.toReversed()) {
    await expectShown(page, earlier);
    await tab.rest();
    if (earlier !== defaults) await page.evaluate(() => history.back());
  }
});

test.describe(() => {
  test.use({ javaScriptEnabled: false });
  test("every native control sends its value without JavaScript", async ({ tab, page }) => {
    await tab.open("/native");
    const defaults = await shown(page);
    await tab.click("apply");
    await page.waitForURL(/text=/);
    expect([await shown(page), await page.locator("#chosen").textContent()]).toEqual([
      defaults,
      "",
    ]);
    for (const id of Object.keys(CHANGES)) await change(page, id);
    await tab.click("apply");
    await expectAllChosen(page);
    await tab.open("/native");
    expect(await shown(page)).toEqual(CHANGES);
  });
});

test("the browser does not fill controls with a later view when it goes back to a document", async ({
  tab,
  page,
}) => {
  await tab.open("/native?number=1");
  const defaults = await shown(page);
  for (const id of ["checkbox", "select"]) {
    await change(page, id);
    await page.waitForURL(new RegExp(`${id}=`));
  }
  await tab.click("plain link");
  await tab.showsAway();
  await page.evaluate(() => history.go(-3));
  await page.waitForURL((url) => url.pathname === "/native");
  await tab.rest();
  expect(await shown(page)).toEqual(defaults);
});

test("Enter ends a history entry, so two searches are two steps", async ({ tab, page }) => {
  await tab.open("/list/short");
  for (const word of ["paris", "rome"]) {
    await page.getByLabel("debounced").fill(word);
    await page.keyboard.press("Enter");
    await tab.shows({ q: word }, "loaded");
  }
  await page.goBack();
  await tab.shows({ q: "paris" }, "loaded");
});

for (const [name, before, keys, after] of [
  ["a word is erased and another is typed", "", [..."be", "Backspace", "Backspace", ..."pa"], "pa"],
  ["the text passes through the earlier search", "san", [..."sant"], "sant"],
]) {
  test(`all typing is one history entry, also if ${name}`, async ({ tab, page }) => {
    await tab.open("/list/short?q=first");
    await tab.load(() => page.evaluate((q) => hook.set({ q }), before));
    await page.getByLabel("typed").selectText();
    for (const key of keys) await tab.load(() => page.keyboard.press(key));
    await tab.shows({ q: after }, "loaded");
    for (const q of [before, "first"]) {
      await page.goBack();
      await tab.shows({ q }, "loaded");
    }
  });
}

for (const how of ["blur", "Enter"]) {
  test(`a space after a comma is no part of an item (${how})`, async ({ tab, page }) => {
    await tab.open("/native");
    const box = page.locator("#textList");
    await box.fill("AB-1, CD-2");
    await expect(box).toHaveValue("AB-1, CD-2");
    await (how === "blur" ? box.blur() : box.press("Enter"));
    await expect(box).toHaveValue("AB-1,CD-2");
    await page.waitForURL((url) => url.searchParams.get("textList") === "AB-1,CD-2");
    await tab.rest();
    expect(new URL(page.url()).searchParams.get("textList")).toBe("AB-1,CD-2");
  });
}
