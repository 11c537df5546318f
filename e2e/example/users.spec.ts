import { expect } from "@playwright/test";
import { test } from "./open";
import { button, expectAccessible, follow, save, signIn, view } from "./steps";

test.use({ expectedErrors: /status of 40[09]/ });

async function become(page, open, user) {
  await open("/sign-in");
  await signIn(page, user);
  await page.getByRole("heading", { name: "Signed in as" }).waitFor();
}

test("each user has their own views, searches and nickname, which outlast a sign-out", async ({
  page,
  open,
}) => {
  await page.setViewportSize({ width: 320, height: 720 });
  await become(page, open, "demo");
  await open("/cities?q=oslo");
  await save(page, "Mine");
  await expect(view(page, "Mine")).toBeVisible();
  await open("/countries?q=fin");
  await open("/account/profile");
  await page.getByLabel("Nickname").fill("W".repeat(40));
  await button(page, "Save").click();
  await page.getByText("Your profile is saved.").waitFor();

  await become(page, open, "guest");
  await expect(page.getByRole("heading")).toHaveText("Signed in as guest");
  for (const list of ["/countries", "/cities"]) {
    await open(list);
    await expect(page.getByLabel("Search")).toHaveValue("");
  }
  await expect(view(page, "Mine")).toHaveCount(0);
  await open("/account");
  await button(page, "Sign out").click();
  await page.waitForURL(/cities/);

  await become(page, open, "demo");
  await expect(page.getByRole("heading")).toContainText("WWW");
  await expectAccessible(page);
  await open("/cities");
  await expect(view(page, "Mine")).toBeVisible();
});

test("an old tab's profile is not written to the next user", async ({ page, open, context }) => {
  await become(page, open, "demo");
  await open("/account/profile");
  const other = await context.newPage();
  await become(other, (url) => other.goto(url), "guest");
  await page.getByLabel("Nickname").fill("Dee");
  await button(page, "Save").click();
  await expect(page.getByText("somebody else has signed in")).toBeVisible();
  await other.reload();
  await expect(other.getByRole("heading")).toHaveText("Signed in as guest");
});

test("a tab shows the user that another has signed in, and signs nobody else out", async ({
  page,
  open,
  context,
}) => {
  await become(page, open, "demo");
  await expect(page.getByRole("alert")).toHaveCount(0);
  const [list, other] = [await context.newPage(), await context.newPage()];
  await list.goto("/cities");
  await list.waitForURL(/q=/);
  await expect(list.getByRole("banner")).toContainText("Signed in as demo");
  await become(other, (url) => other.goto(url), "guest");

  await view(list, "Capitals").click();
  await expect(list.getByRole("banner")).toContainText("Signed in as guest");

  await button(page, "Sign out").click();
  await expect(page.getByText("somebody else has signed in")).toBeVisible();
  await other.reload();
  await expect(other.getByRole("heading")).toHaveText("Signed in as guest");
});

test("after the session has expired, a save is refused and what was typed stays", async ({
  page,
  open,
  context,
}) => {
  await become(page, open, "demo");
  await open("/cities?q=oslo");
  await context.clearCookies({ name: "auth" });
  await save(page, "Mine");
  await expect(page.getByRole("alert")).toContainText("no longer signed in");
  await expect(page.getByLabel("Name for this view")).toHaveValue("Mine");
  await expectAccessible(page);
  await view(page, "Capitals").click();
  await expect(page.getByRole("banner")).toContainText("Sign in");
  await expect(page.getByRole("alert")).toHaveCount(0);
  await open("/cities");
  await expect(page.getByLabel("Search")).toHaveValue("");
  await expect(view(page, "Mine")).toHaveCount(0);
});

test("a sign-in that has expired can still be signed out", async ({ page, open, context }) => {
  await become(page, open, "demo");
  await open("/cities?q=oslo");
  await open("/account");
  await context.clearCookies({ name: "auth" });
  await button(page, "Sign out").click();
  await page.getByText("You are signed out.").waitFor();
  await expect(page.getByRole("link", { name: "Sign in" })).toBeVisible();
  expect((await context.cookies()).filter(({ name }) => name.startsWith("cm-"))).toEqual([]);
});

test("a nickname that shows nothing gets a message", async ({ page, open }) => {
  await become(page, open, "demo");
  await open("/account/profile");
  await page.getByLabel("Nickname").fill("\u2800\u200b");
  await button(page, "Save").click();
  await expect(page.getByRole("alert")).toContainText("a letter or a digit");
});

test("after a sign-out, Back reaches the earlier pages", async ({ page, open }) => {
  await open("/visits");
  await follow(page, "Sign in");
  await signIn(page, "demo");
  await follow(page, "Profile");
  await follow(page, "Overview", "Signed in as");
  await button(page, "Sign out").click();
  await page.getByRole("heading", { name: "Cities" }).waitFor();
  for (const path of ["/sign-in", "/sign-in", "/visits"]) {
    const index = await page.evaluate(() => navigation.currentEntry.index);
    await page.evaluate(() => history.back());
    await page.waitForFunction(
      ([path, index]) =>
        navigation.currentEntry.index === index - 1 &&
        __remixRouter.state.navigation.state === "idle" &&
        location.pathname === path,
      [path, index],
    );
  }
});

test("the public page is the same for a signed-in user, and has a canonical link", async ({
  page,
  open,
}) => {
  await become(page, open, "demo");
  await open("/cities?theme=dark");
  const response = await page.goto("/capitals?page=2&utm=1");
  const headers = await response.allHeaders();
  expect([headers["cache-control"], headers["set-cookie"]]).toEqual([
    "public, max-age=0, s-maxage=3600",
    undefined,
  ]);
  expect(headers.vary ?? "").not.toMatch(/cookie/i);
  expect(await response.text()).not.toMatch(/demo|"dark"/);
  await expect(page.locator("link[rel=canonical]")).toHaveAttribute("href", "/capitals?page=2");
  await page.getByRole("link", { name: "Previous" }).click();
  await expect(page.locator("link[rel=canonical]")).toHaveAttribute("href", "/capitals");
  await page.getByRole("link", { name: "Cities", exact: true }).click();
  await expect(page.locator("html")).toHaveAttribute("data-theme", "dark");
});
