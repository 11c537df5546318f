import { expect, test } from "vitest";
import { NavigationTracker } from "./navigation.js";

const at = (key, state) => ({ pathname: "/", search: "", hash: "", key, state });
const [here, there] = [at("here"), at("there")];

function idle() {
  const tracker = new NavigationTracker();
  tracker.observe({ location: here, navigation: {} });
  return tracker;
}

test("a navigation that the store did not request is the app's, once", () => {
  const tracker = idle();
  const going = { location: here, navigation: { location: there } };
  expect(tracker.observe(going)).toMatchObject({ appNavigated: true, leftFor: there });
  expect([tracker.observe(going).appNavigated, tracker.status]).toEqual([false, "app"]);
});

test("the store's navigation stays its own through a redirect, and arrives", () => {
  const tracker = idle();
  tracker.request();
  tracker.observe({ location: here, navigation: { location: there } });
  const target = at("target", { _isRedirect: true });
  const events = tracker.observe({ location: target, navigation: {} });
  expect(events).toEqual({ appNavigated: false, actionBegan: false, arrivedAt: target });
});

test("an action begins once, and counts until the store has reconciled after it", () => {
  const tracker = idle();
  const posting = {
    location: here,
    navigation: {},
    fetchers: new Map([["a", { formMethod: "POST" }]]),
  };
  expect([tracker.observe(posting).actionBegan, tracker.observe(posting).actionBegan]).toEqual([
    true,
    false,
  ]);
  tracker.observe({ location: here, navigation: {} });
  expect(tracker.acted).toBe(true);
  tracker.finish();
  expect(tracker.acted).toBe(false);
});
