import { expect } from "@playwright/test";
import { test } from "./open";
import { button, expectAccessible, save, settled, signIn, view, views } from "./steps";

// Remix reports a proxy's error page as an uncaught SyntaxError, besides failing the request.
test.use({ expectedErrors: /Failed to (load|fetch)|status of 50\d|^SyntaxError/ });

/** Holds back the router's requests until the result is called. */
async function hold(page) {
  let release = () => {};
  const gate = new Promise((resolve) => {
    release = resolve;
  });
  await page.route(/\.data/, (route) => gate.then(() => route.continue()).catch(() => {}));
  return release;
}

async function openWithViews(page, open) {
  await open("/cities?q=oslo");
  for (const name of ["one", "two", "three"]) {
    await save(page, name);
    await expect(view(page, name)).toBeVisible();
    await expect(page.getByLabel("Name for this view")).toHaveValue("");
    await expect(button(page, "Save view")).toBeFocused();
  }
}
const savedNames = async (page) => (await views(page).getByRole("link").allTextContents()).slice(3);

test("a save and two deletes in a row each count once, and say that they wait", async ({
  page,
  open,
}) => {
  await openWithViews(page, open);
  const release = await hold(page);
  await save(page, "four");
  await expect(button(page, "Saving…")).toBeVisible();
  for (const name of ["one", "two"]) {
    await button(page, `Delete ${name}`).click();
    await expect(button(page, `Deleting ${name}`)).toBeVisible();
  }
  await expectAccessible(page);
  release();
  await expect.poll(() => savedNames(page)).toEqual(["three", "four"]);
  await expect(views(page).getByRole("list")).toBeFocused();
  await open("/cities");
  expect(await savedNames(page)).toEqual(["three", "four"]);
});

test("the second half of a double click deletes nothing", async ({ page, open }) => {
  await openWithViews(page, open);
  await button(page, "Delete one").click();
  await expect(view(page, "one")).toHaveCount(0);
  await button(page, "Delete two").dispatchEvent("click", { detail: 2 });
  await button(page, "Delete three").click();
  await expect.poll(() => savedNames(page)).toEqual(["two"]);
});

test("a preset, a sorting and two pages in a row all count", async ({ page, open }) => {
  await open("/cities");
  const release = await hold(page);
  await view(page, "Capitals").click();
  for (const name of ["City", "Next", "Next"])
    await page.getByRole("link", { name, exact: true }).click();
  await expect(page.getByRole("status")).toHaveText("Loading…");
  await expectAccessible(page);
  release();
  await expect(page).toHaveURL("/cities?capitals=true&page=3&sort=name");
  await settled(page);
});

test("signing in, saving the profile and signing out say that they wait", async ({
  page,
  open,
}) => {
  for (const [url, act, waiting, done] of [
    ["/sign-in", () => signIn(page, "demo"), "Signing in…", "Welcome, demo."],
    ["/account/profile", () => button(page, "Save").click(), "Saving…", "Your profile is saved."],
    ["/account", () => button(page, "Sign out").click(), "Signing out…", "135,233"],
  ]) {
    await open(url);
    const release = await hold(page);
    await act();
    await expect(button(page, waiting)).toBeDisabled();
    await expectAccessible(page);
    release();
    await page.getByText(done).waitFor();
    await page.unrouteAll({ behavior: "wait" });
  }
});

for (const [fault, fail] of Object.entries({
  "a lost connection": (route) => route.abort(),
  "a proxy's error": (route) => route.fulfill({ status: 502, body: "Bad gateway" }),
})) {
  test(`after ${fault}, a search and a save stay in place and can be tried again`, async ({
    page,
    open,
  }) => {
    await open("/cities");
    await page.route(/\.data/, fail);
    await page.getByLabel("Search").fill("oslo");
    await expect(page.getByRole("alert")).toContainText("could not be loaded");
    await page.getByLabel("Search").blur();
    await expect(page.getByLabel("Search")).toHaveValue("oslo");
    await expectAccessible(page);
    await page.unrouteAll();
    await button(page, "Try again").click();
    await expect(page.locator("tbody tr").first()).toContainText("Oslo");

    await page.route(/\.data/, fail);
    await save(page, "Mine");
    await expect(page.getByRole("alert")).toContainText("try again");
    await page.unrouteAll();
    await button(page, "Save view").click();
    await expect(view(page, "Mine")).toBeVisible();
    await expect(page.getByRole("alert")).toHaveCount(0);
  });
}

test("a profile that cannot be saved stays in its form", async ({ page, open }) => {
  await open("/sign-in");
  await signIn(page, "demo");
  await page.getByRole("link", { name: "Profile" }).click();
  await page.getByLabel("Nickname").fill("Dee");
  await page.route(/\.data/, (route) => route.abort());
  await button(page, "Save").click();
  await expect(page.getByRole("alert")).toContainText("try again");
  await page.unrouteAll();
  await button(page, "Save").click();
  await page.getByText("Your profile is saved.").waitFor();
  await expect(page.getByLabel("Nickname")).toHaveValue("Dee");
});
