import { test as base, expect } from "@playwright/test";

/** Runs in the page. React schedules its renders and effects by messages, which now arrive late. */
function delayRenders(milliseconds) {
  const { postMessage } = MessagePort.prototype;
  // The real one, also where a test goes on to install a clock.
  const { setTimeout } = window;
  MessagePort.prototype.postMessage = function (...message) {
    setTimeout(() => postMessage.apply(this, message), milliseconds);
  };
}

/** Fails a test on any console error or warning, such as React's about hydration. */
export const test = base.extend({
  expectedErrors: [/$^/, { option: true }],
  renderDelay: [Number(process.env.RENDER_DELAY ?? 0), { option: true }],
  context: async ({ context, expectedErrors, renderDelay }, use) => {
    if (renderDelay) await context.addInitScript(delayRenders, renderDelay);
    const seen = [];
    context.on("console", (message) => {
      if (["error", "warning"].includes(message.type())) seen.push(message.text());
    });
    context.on("weberror", (error) => seen.push(`${error.error()}`));
    await use(context);
    expect(seen.filter((text) => !expectedErrors.test(text))).toEqual([]);
  },
});
