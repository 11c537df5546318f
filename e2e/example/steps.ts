import AxeBuilder from "@axe-core/playwright";
import { expect } from "@playwright/test";

export const views = (page) => page.getByRole("navigation", { name: "Views" });
export const view = (page, name) => views(page).getByRole("link", { name, exact: true });
export const link = (page, name) => page.getByRole("link", { name, exact: true });
export const button = (page, name) => page.getByRole("button", { name, exact: true });
export const settled = (page) =>
  expect(page.getByRole("region", { name: "Results" })).toHaveAttribute("aria-busy", "false");

/** Clicks a link, and waits for the heading of the page that it leads to. */
export async function follow(page, name, heading = name) {
  await link(page, name).click();
  await page.getByRole("heading", { name: heading }).waitFor();
}

export async function signIn(page, user, password = "atlas") {
  await page.getByLabel("Name").fill(user);
  await page.getByLabel("Password").fill(password);
  await button(page, "Sign in").click();
}

export async function save(page, name) {
  await page.getByLabel("Name for this view").fill(name);
  await button(page, "Save view").click();
}

/** The page passes axe, and does not scroll sideways. */
export async function expectAccessible(page) {
  // Rows that wait for an answer are dimmed on purpose.
  const axe = new AxeBuilder({ page }).setLegacyMode().exclude("[aria-busy=true] table");
  expect((await axe.analyze()).violations, page.url()).toEqual([]);
  const width = await page.evaluate(() => document.documentElement.scrollWidth);
  expect(width, page.url()).toBeLessThanOrEqual(page.viewportSize().width);
}
