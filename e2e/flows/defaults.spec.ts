import { expect, serverRendered, Tab, test } from "./tab";

for (const list of ["alone", "child"]) {
  const path = `/branches/all/${list}`;

  for (const button of ["sign out by fetcher", "sign out by form", "sign out and leave"]) {
    test(`"${button}" forgets the view and keeps the setting (${list})`, async ({ tab, page }) => {
      await tab.open(`${path}?q=secret&area=secret`);
      await tab.click("zoom in");
      await tab.click("darken");
      await tab.inboxHas("theme=dark");
      await tab.click(button);
      const cleared = { q: "", zoom: 10, theme: "dark" };
      if (button.endsWith("leave")) await tab.showsAway();
      else await tab.shows(cleared, "shown");
      await page.keyboard.press("Shift");
      expect(await serverRendered(page.request, path, "rows")).toEqual(cleared);
      await tab.open(path);
      expect(page.url()).not.toContain("secret");
    });
  }

  for (const length of [1400, 800]) {
    test(`twenty tabs with ${length} letters leave the site open (${list})`, async ({
      tab,
      context,
    }) => {
      test.slow();
      const [q, area] = ["q".repeat(length), "a".repeat(list === "child" ? 600 : 0)];
      const tabs = [];
      for (let count = 0; count < 20; count++) tabs.push(new Tab(await context.newPage()));
      await Promise.all(
        tabs.map((one, branch) => one.open(`/branches/${branch}/${list}?q=${q}&area=${area}`)),
      );
      const header = (await context.cookies())
        .map(({ name, value }) => `${name}=${value}`)
        .join("; ");
      expect(
        header.length,
        header.replace(/=[^;]{20,}/g, (value) => ` (${value.length})`),
      ).toBeLessThan(6000);
      await tab.open(`/branches/new/${list}?q=tea`);
      await tab.shows({ q: "tea" }, "rows");
    });
  }
}

test("another tab's reload after a sign-out does not bring the view back", async ({
  tab,
  page,
}) => {
  await tab.open("/branches/all/alone?q=secret");
  await (await tab.sibling("/branches/all/alone")).click("sign out by form");
  await expect.poll(() => tab.cookies()).toEqual([expect.stringMatching(/^login~out/)]);
  await page.evaluate(() => void (window.__remixRouter ?? __reactRouterDataRouter).revalidate());
  await tab.shows({ q: "" }, "shown");
  expect((await serverRendered(page.request, "/branches/all/alone", "rows")).q).toBe("");
});

test("a shallow value that is refused gives way to the remembered one", async ({ tab, page }) => {
  await tab.open("/branches/all/alone?zoom=15");
  await tab.click("zoom in");
  await expect(page).toHaveURL(/zoom=22/);
  await tab.reload();
  await tab.shows({ zoom: 15 }, "shown");
  await expect(page).toHaveURL(/zoom=15/);
});
