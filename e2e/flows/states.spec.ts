import { expect, serverRendered, test } from "./tab";

test("states in one loader and in nested routes change in one navigation", async ({
  tab,
  page,
}) => {
  const all = page.locator("#all");
  await tab.open("/shop/items");
  await tab.click("set all");
  await expect(all).toHaveText("2 1970 9223372036854775809 3 west");
  await tab.rest();
  expect(await tab.runs()).toBe(2);
  await tab.click("south");
  await tab.shows({ region: "south" }, "shop");
  await tab.open("/shop/items");
  await expect(all).toHaveText("2 1970 9223372036854775809 3 south");
  expect(await tab.read("shop")).toEqual({ region: "south", unit: "kg" });
  expect(await tab.query).toMatch(/^\?id=\d+&item=2&offer=3&region=south&since=/);
});

for (const action of ["link dark", "set dark"]) {
  for (const url of ["/away?utm=1", "/list/short?page=2"]) {
    test(`"${action}" on ${url} is remembered, stays out of the address, and leaves the rest alone`, async ({
      tab,
      page,
    }) => {
      await tab.open(url);
      await tab.click(action);
      await tab.shows({ theme: "dark" }, "look");
      await expect(page).toHaveURL(url);
      await expect(page.locator("a[href*=theme]")).toHaveText(["link dark"]);
      expect(await serverRendered(page.request, "/away", "look")).toMatchObject({ theme: "dark" });
    });
  }
}

test("a shallow setting that is switched and switched back is as it was after a reload", async ({
  tab,
}) => {
  await tab.open("/list/short?page=2");
  await tab.click("set compact");
  await tab.inboxHas("density=compact");
  await tab.click("set roomy");
  await tab.inboxHas("density=roomy");
  await tab.reload();
  expect(await tab.read("look")).toMatchObject({ density: "roomy" });
});

test("a shallow personal change survives links and a reload, with no request of its own", async ({
  tab,
}) => {
  await tab.open("/list/short?page=2");
  await tab.click("set compact");
  await tab.inboxHas("density=compact");
  expect([await tab.query, await tab.runs()]).toEqual(["?page=2", 1]);
  await tab.leave();
  await tab.shows({ density: "compact" }, "look");
  await tab.reload();
  await tab.shows({ density: "compact" }, "look");
});

test("a shallow personal change is not undone by returning to an earlier page", async ({
  tab,
  page,
}) => {
  await tab.open("/away");
  await tab.click("bare full");
  await tab.shows({ page: 1 });
  await tab.click("set compact");
  await tab.inboxHas("density=compact");
  await tab.leave();
  await tab.shows({ density: "compact" }, "look");
  expect(await serverRendered(page.request, "/away", "look")).toMatchObject({ density: "compact" });
});

test("Back undoes a shallow shared change, and keeps a personal one of the same state", async ({
  tab,
  page,
}) => {
  await tab.open("/shop?region=south");
  await tab.click("east");
  await tab.inboxHas("region=east");
  await tab.click("pounds");
  await tab.inboxHas("unit=lb");
  await page.goBack();
  const view = { region: "south", unit: "lb" };
  await tab.shows(view, "shop");
  expect(await serverRendered(page.request, "/shop", "shop")).toEqual(view);
});
