import { expect } from "@playwright/test";
import { test } from "./open";
import { expectAccessible, save, settled, view, views } from "./steps";

const marked = (page) => views(page).locator("[aria-current=true]");

for (const javaScriptEnabled of [true, false]) {
  test.describe(`JavaScript: ${javaScriptEnabled}`, () => {
    test.use({ javaScriptEnabled, expectedErrors: /status of 400/ });

    test("a preset replaces the filters, keeps the columns, and stays marked on any page", async ({
      page,
      open,
    }) => {
      await open("/cities?q=rome&hidden=population");
      await expect(marked(page)).toHaveCount(0);
      for (const [name, first] of [
        ["Largest cities", "Shanghai"],
        ["Nordic countries", "Stockholm"],
      ]) {
        await view(page, name).click();
        await expect(page.locator("tbody tr").first()).toContainText(first);
        await expect(marked(page)).toHaveText(name);
      }
      await expect(page.getByRole("columnheader")).toHaveCount(2);
      await page.getByRole("link", { name: "Next" }).click();
      await expect(page.getByRole("status")).toContainText("page 2 of");
      await expect(marked(page)).toHaveText("Nordic countries");
      await page.getByRole("link", { name: "Clear 1 filter" }).click();
      await expect(marked(page)).toHaveCount(0);
    });

    test("a view is saved under any name, recalled and deleted", async ({ page, open }) => {
      const name = '<b>"Å"</b> & %20;';
      await open("/cities?countries=FI&hemisphere=north&page=2");
      await save(page, name);
      await expect(marked(page)).toHaveText(name);
      await expect(page.getByRole("status")).toContainText("page 2 of");
      await view(page, "Capitals").click();
      await expect(marked(page)).toHaveText("Capitals");
      await open("/cities?hemisphere=south");
      await view(page, name).click();
      await expect(page).toHaveURL("/cities?countries=FI&hemisphere=north");
      await settled(page);
      await page.getByRole("button", { name: `Delete ${name}` }).click();
      await expect(view(page, name)).toHaveCount(0);
      await open("/cities");
      await expect(page.locator("tbody tr").first()).toContainText("Helsinki");
      await expect(views(page).getByRole("link")).toHaveCount(3);
    });

    test("a view too large, without a name of its own or one too many gets a message", async ({
      page,
      open,
    }) => {
      await open(`/cities?q=${"x".repeat(1300)}`);
      await save(page, "long");
      await expect(page.getByRole("alert")).toContainText("no room");
      await open("/cities?q=oslo");
      await save(page, "  ");
      await expect(page.getByRole("alert")).toContainText("Give the view a name");
      for (const name of ["one", "two", "three", "four", "five"]) {
        await save(page, name);
        await expect(view(page, name)).toBeVisible();
      }
      for (const [name, message] of [
        ["ONE", "that name already"],
        ["\u200b", "Give the view a name"],
        ["one\u2800", "that name already"],
        ["\u2800\u3164\u0301\u{1d159}", "Give the view a name"],
        ["capitals", "that name already"],
      ]) {
        await save(page, name);
        await expect(page.getByRole("alert")).toContainText(message);
      }
      await save(page, "six");
      await expect(page.getByRole("alert")).toHaveText("You can keep 5 views. Delete one first.");
      await expect(views(page).getByRole("link")).toHaveCount(8);
      await expect(page.getByLabel("Search")).toHaveValue("oslo");
    });
  });
}

test.describe("axe", () => {
  test.use({ expectedErrors: /status of 400|Failed to (load|fetch)/ });

  for (const [colorScheme, width] of [
    ["light", 1280],
    ["dark", 360],
  ]) {
    test(`finds nothing among saved views (${colorScheme})`, async ({ page, open }) => {
      await page.emulateMedia({ colorScheme });
      await page.setViewportSize({ width, height: 800 });
      await open("/cities?capitals=true");
      await save(page, "W".repeat(30));
      await expect(marked(page)).toHaveCount(2);
      await save(page, " ");
      await page.getByRole("alert").waitFor();
      await settled(page);
      await expect(page.locator("table")).toHaveCSS("opacity", "1");
      await expectAccessible(page);
    });
  }
});
