import { test as base } from "../console";

/**
 * Gives a flow `open(url)`, which waits for hydration. Under single fetch, React 18 reports an error
 * for an input that comes while Remix still decodes the page's data.
 */
export const test = base.extend({
  open: ({ page, javaScriptEnabled }, use) =>
    use(async (url) => {
      await page.goto(url);
      if (!javaScriptEnabled) return;
      // <ScrollRestoration> sets this in the page's first effects.
      await page.waitForFunction(() => history.scrollRestoration === "manual");
    }),
});
