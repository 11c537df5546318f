import { expect, test } from "./tab";

// A visitor types while the page is still starting.

const LETTERS = "santiago";

async function expectEveryLetter(tab, page, text) {
  await tab.shows({ q: text }, "typed");
  await expect(page.getByLabel("bound")).toHaveValue(text);
  await expect(page).toHaveURL((url) => url.searchParams.get("q") === text);
}

test("letters between React's first render and its passive effects are kept", async ({
  tab,
  page,
}) => {
  await page.addInitScript(() =>
    addEventListener("mounted", async () => {
      document.querySelector("input").focus();
      for (const letter of "tea") {
        document.execCommand("insertText", false, letter);
        await undefined;
      }
    }),
  );
  await page.goto("/typing");
  await expectEveryLetter(tab, page, "tea");
});

const SLOW = {
  line: [
    "Network.emulateNetworkConditions",
    { offline: false, latency: 150, downloadThroughput: 200_000, uploadThroughput: 90_000 },
  ],
  CPU: ["Emulation.setCPUThrottlingRate", { rate: 6 }],
};

for (const [name, [command, settings]] of Object.entries(SLOW)) {
  test(`on a slow ${name}, typing through the page's start loses no letter`, async ({
    tab,
    page,
    context,
  }) => {
    const session = await context.newCDPSession(page);
    await session.send("Network.enable");
    await session.send(command, settings);
    await page.goto("/typing", { waitUntil: "commit" });
    await page.getByLabel("bound").focus();
    let text = "";
    const hasStarted = () => page.evaluate(() => document.body.dataset.idle === "true");
    // The visitor goes on for a few letters after the page has started.
    for (let left = 5; left; left -= Number(left < 5 || (await hasStarted()))) {
      const letter = LETTERS[text.length % LETTERS.length];
      await page.keyboard.press(letter);
      text += letter;
    }
    await expectEveryLetter(tab, page, text);
  });
}

test("what is typed before the scripts arrive is applied after Back too", async ({ tab, page }) => {
  await tab.open("/typing?q=a");
  await tab.openAndEvict("/away");
  const release = await tab.hold(/\.js$/);
  await page.goBack({ waitUntil: "commit" });
  await page.getByLabel("bound").fill("tea");
  expect(await page.locator("body").getAttribute("data-idle")).toBe("false");
  release();
  await expectEveryLetter(tab, page, "tea");
});
