import { elsewhere, expect, serverRendered, test } from "./tab";

for (const javaScriptEnabled of [true, false]) {
  for (const mode of ["full", "short"]) {
    test.describe(`${mode} links, JavaScript: ${javaScriptEnabled}`, () => {
      test.use({ javaScriptEnabled });
      const list = `/list/${mode}`;

      test("a GET form is a complete link, also when the last checkbox is unticked", async ({
        tab,
        page,
      }) => {
        await tab.open(`${list}?capitals=1&tags=x&level=4&page=9`);
        await page.getByLabel("form q").fill("C++ & Rust");
        await page.getByLabel("form capitals").uncheck();
        await page.getByLabel("form tag").uncheck();
        await tab.click("get");
        const listed = () => page.locator("#state").textContent().then(JSON.parse);
        const expected = { q: "C++ & Rust", capitals: false, tags: [], level: 4, page: 1 };
        await expect.poll(listed).toMatchObject(expected);
        expect(await elsewhere(page.url())).toEqual(await listed());

        await tab.open(list);
        await page.getByLabel("form capitals").check();
        await page.getByLabel("form tag").check();
        await tab.click("get");
        await expect.poll(listed).toMatchObject({ ...expected, capitals: true, tags: ["x"] });
      });

      test("an action loads a POST and redirects to the view", async ({ tab, page }) => {
        await tab.open(`${list}?level=4&page=9`);
        await tab.click("post and redirect");
        await expect(page).toHaveURL(new RegExp(`${list}\\?.*level=4&(page=1&)?q=posted`));
        expect(await serverRendered(page.request, list)).toMatchObject({
          q: "posted",
          level: 4,
          page: 1,
        });
      });
    });
  }
}
