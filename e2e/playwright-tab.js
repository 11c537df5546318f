// @ts-check

/**
 * A Playwright page as the tab that the main flows drive.
 * @param {import("@playwright/test").Page} page
 * @returns {object}
 */
export function tabOf(page) {
  return {
    open: (/** @type {string} */ url) => page.goto(url),
    run: page.evaluate.bind(page),
    type: (/** @type {string} */ label, /** @type {string} */ text) =>
      page.getByLabel(label).pressSequentially(text),
    newTab: async () => tabOf(await page.context().newPage()),
  };
}
