import { expect } from "@playwright/test";
import { test } from "./open";
import {
  button,
  expectAccessible,
  follow,
  link,
  save,
  settled,
  signIn,
  view,
  views,
} from "./steps";

// Remix reports a proxy's error page as an uncaught SyntaxError, besides failing the request.
test.use({ expectedErrors: /Failed to (load|fetch)|status of (400|50\d)|^SyntaxError/ });

/** Holds back the router's requests, or those with one method, until the result is called. */
async function hold(page, method = undefined) {
  let release = () => {};
  const gate = new Promise((resolve) => {
    release = resolve;
  });
  await page.route(/\.data/, async (route) => {
    if (!method || route.request().method() === method) await gate;
    await route.continue().catch(() => {});
  });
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

test("saves and deletions that overlap each count once, and say that they wait", async ({
  page,
  open,
}) => {
  await openWithViews(page, open);
  const release = await hold(page);
  await save(page, "four");
  await expect(button(page, "Saving…")).toBeVisible();
  await expect(page.getByLabel("Name for this view")).not.toBeEditable();
  await button(page, "Saving…").click();
  await button(page, "Delete one").click();
  await expectAccessible(page);
  release();
  await expect.poll(() => savedNames(page)).toEqual(["two", "three", "four"]);
  await expect(page.getByRole("alert")).toHaveCount(0);
  await button(page, "Delete two").click();
  await expect.poll(() => savedNames(page)).toEqual(["three", "four"]);
  await expect(views(page).getByRole("list")).toBeFocused();
  await open("/cities");
  expect(await savedNames(page)).toEqual(["three", "four"]);
});

test("a view that is saved while a preset loads has what the visitor chose", async ({
  page,
  open,
}) => {
  await open("/cities?q=oslo&max=5");
  const release = await hold(page);
  await view(page, "Capitals").click();
  await link(page, "south").click();
  await save(page, "Mine");
  release();
  await expect(view(page, "Mine")).toHaveAttribute(
    "href",
    "/cities?capitals=true&hemisphere=south",
  );
  await expect(page.locator("tbody tr").first()).toContainText("Buenos Aires");
  await expect(page.getByRole("alert")).toHaveCount(0);
});

/** Goes to the visits and back, without a new document. */
async function leaveAndReturn(page) {
  await follow(page, "Visits", "Visit number");
  await follow(page, "Cities");
}

test("a slow save outlasts its page, beside a later one", async ({ page, open }) => {
  await open("/cities?q=oslo");
  const release = await hold(page, "POST");
  await save(page, "first");
  await leaveAndReturn(page);
  await save(page, "second");
  release();
  await expect.poll(() => savedNames(page)).toEqual(["first", "second"]);
});

test("a save that is refused after its page was left says so", async ({ page, open }) => {
  await open("/cities?q=oslo");
  const release = await hold(page, "POST");
  await save(page, "Capitals");
  await follow(page, "Visits", "Visit number");
  release();
  await expect(page.getByRole("alert")).toContainText("A view has that name already");
});

test("a refused save does not keep the filter that was loading from arriving", async ({
  page,
  open,
}) => {
  await open("/cities");
  const release = await hold(page, "GET");
  await view(page, "Nordic countries").click();
  await page.waitForFunction(() => __remixRouter.state.navigation.state === "loading");
  await save(page, "Capitals");
  await page.getByRole("alert").waitFor();
  release();
  await expect(page.locator("tbody tr").first()).toContainText("Stockholm");
});

test("a slow sign-in, save and sign-out each count, although a link follows", async ({
  page,
  open,
}) => {
  async function thenLeave(url, act) {
    await open(url);
    const release = await hold(page, "POST");
    await act();
    await follow(page, "Countries");
    const answer = page.waitForResponse((response) => response.request().method() === "POST");
    release();
    await answer;
  }
  await thenLeave("/sign-in", () => signIn(page, "demo"));
  await expect(page.getByRole("banner")).toContainText("Signed in as demo");
  // The hook loads the list once more for the new user, and only then puts the view into the address.
  await expect(page).toHaveURL(/q=/);
  await expect(page.getByText("Welcome, demo.")).toBeVisible();
  await expect(page.getByRole("alert")).toHaveCount(0);

  await thenLeave("/account/profile", async () => {
    await page.getByLabel("Nickname").fill("Dee");
    await button(page, "Save").click();
  });
  await open("/countries?q=fin");
  await thenLeave("/account", async () => {
    await expect(page.getByRole("heading")).toHaveText("Signed in as Dee");
    await button(page, "Sign out").click();
  });
  await expect(link(page, "Sign in")).toBeVisible();
  await expect(page.getByLabel("Search")).toHaveValue("");
  await expect(page).toHaveURL(/countries/);
});

test("if the page after a sign-in or a sign-out fails, the header names no user", async ({
  page,
  open,
}) => {
  for (const [url, act] of [
    ["/sign-in", () => signIn(page, "demo")],
    ["/account", () => button(page, "Sign out").click()],
  ]) {
    await open(url);
    await page.route(/\.data/, (route) =>
      route.request().method() === "POST" ? route.continue() : route.abort(),
    );
    await act();
    await page.getByText("The page could not be shown").waitFor();
    await expect(page.getByRole("banner")).not.toContainText(/Sign in|Signed in/);
    await page.unrouteAll();
  }
});

test('"Try again" works after "Skip to the content", and says that it loads', async ({
  page,
  open,
}) => {
  await open("/cities");
  await link(page, "Skip to the content").press("Enter");
  await expect(page).toHaveURL(/#main/);
  await page.route(/\.data/, (route) => route.abort());
  await page.getByLabel("Search").fill("oslo");
  await link(page, "Try again").waitFor();
  await page.unrouteAll();
  const release = await hold(page);
  await link(page, "Try again").click();
  await expect(link(page, "Loading…")).toBeVisible();
  release();
  await expect(page.locator("tbody tr").first()).toContainText("Oslo");
});

for (const width of [320, 390]) {
  test(`at ${width} pixels, Next stays where it is while a page loads`, async ({ page, open }) => {
    await page.setViewportSize({ width, height: 720 });
    await open("/cities?sort=name");
    await open("/cities");
    const next = page.getByRole("link", { name: "Next" });
    const place = await next.boundingBox();
    const release = await hold(page);
    await next.click();
    await expect(page.getByRole("status")).toHaveText("Loading…");
    expect(await next.boundingBox()).toEqual(place);
    release();
    await expect(page.getByRole("status")).toContainText("page 2 of");
    expect(await next.boundingBox()).toEqual(place);
  });
}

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
  for (const name of ["City", "Next", "Next"]) await link(page, name).click();
  await expect(page.getByRole("status")).toHaveText("Loading…");
  await expectAccessible(page);
  release();
  await expect(page).toHaveURL("/cities?capitals=true&hemisphere=both&page=3&sort=name");
  await settled(page);
});

test("signing in and signing out say that they wait", async ({ page, open }) => {
  for (const [url, act, waiting, done] of [
    ["/sign-in", () => signIn(page, "demo"), "Signing in…", "Welcome, demo."],
    ["/account", () => button(page, "Sign out").click(), "Signing out…", "135,233"],
  ]) {
    await open(url);
    const release = await hold(page);
    await act();
    await expect(button(page, waiting)).toBeVisible();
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
  test(`after ${fault}, "Try again" loads the page that was asked for`, async ({ page, open }) => {
    await open("/countries?theme=dark");
    await link(page, "Cities").first().click();
    await page.getByRole("heading", { name: "Cities" }).waitFor();
    for (const [act, result] of [
      [() => page.getByLabel("Search").fill("oslo"), "Oslo"],
      [() => link(page, "Countries").click(), "Afghanistan"],
    ]) {
      await page.route(/\.data/, fail);
      await act();
      await page.getByText("The page could not be shown").waitFor();
      await expect(link(page, "Account")).toBeVisible();
      await expect(page.locator("html")).toHaveAttribute("data-theme", "dark");
      await expectAccessible(page);
      await page.unrouteAll();
      await page.getByRole("link", { name: "Try again" }).click();
      await expect(page.locator("tbody tr").first()).toContainText(result);
    }
  });

  test(`after ${fault}, a save keeps its page and its name`, async ({ page, open }) => {
    await open("/cities?q=oslo");
    await page.route(/\.data/, fail);
    await save(page, "Mine");
    await expect(page.getByRole("alert")).toContainText("may not have worked");
    await expectAccessible(page);
    await page.unrouteAll();
    await button(page, "Save view").click();
    await expect(view(page, "Mine")).toBeVisible();
    await expect(page.getByRole("alert")).toHaveCount(0);
  });
}

test("a page that was clicked while offline comes with another try", async ({
  page,
  open,
  context,
}) => {
  // If even the page's script is missing, Remix reloads the document. So this visits it first.
  await open("/countries");
  await page.getByRole("navigation", { name: "Pages" }).getByText("Cities").click();
  await page.getByRole("heading", { name: "Cities" }).waitFor();
  await context.setOffline(true);
  await link(page, "Countries").click();
  await page.getByRole("link", { name: "Try again" }).click();
  await expect(link(page, "Account")).toBeVisible();
  await context.setOffline(false);
  await page.getByRole("link", { name: "Try again" }).click();
  await expect(page.getByRole("heading")).toHaveText("Countries");
});

test("a profile is called saved only while its form shows what is stored", async ({
  page,
  open,
}) => {
  await open("/account/profile");
  await signIn(page, "demo");
  const [nickname, saved] = [page.getByLabel("Nickname"), page.getByText("Your profile is saved.")];
  await nickname.waitFor();
  const release = await hold(page);
  await nickname.fill("Dodo");
  await nickname.press("Enter");
  await expect(button(page, "Saving…")).toBeVisible();
  await expect(nickname).not.toBeEditable();
  release();
  await saved.waitFor();
  await nickname.fill("Lost");
  await expect(saved).toHaveCount(0);

  await page.route(/\.data/, (route) => route.abort());
  await nickname.press("Enter");
  await page.getByText("may not have worked").waitFor();
  await expect(nickname).toHaveValue("Lost");
  await expect(saved).toHaveCount(0);
});
