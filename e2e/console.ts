import { test as base, expect } from "@playwright/test";

/** Fails a test on any console error or warning, such as React's about hydration. */
export const test = base.extend({
  expectedErrors: [/$^/, { option: true }],
  context: async ({ context, expectedErrors }, use) => {
    const seen = [];
    context.on("console", (message) => {
      if (["error", "warning"].includes(message.type())) seen.push(message.text());
    });
    context.on("weberror", (error) => seen.push(`${error.error()}`));
    await use(context);
    expect(seen.filter((text) => !expectedErrors.test(text))).toEqual([]);
  },
});
