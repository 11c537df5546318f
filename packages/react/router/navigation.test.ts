import { expect, test } from "vitest";
import { NavigationTracker } from "./navigation.js";

const at = (key, state) => ({ pathname: "/", search: "", hash: "", key, state });
const [here, there] = [at("here"), at("there")];

/** A tracker at rest. `observe` gives the names of the events, without the one that comes each time. */
function idle() {
  const reported = [];
  const events = new Proxy({}, { get: (_target, name) => () => reported.push(name) });
  const tracker = new NavigationTracker(events);
  function observe(state) {
    tracker.observe({ location: here, navigation: {}, ...state });
    return reported.splice(0).filter((name) => name !== "onFetcherData");
  }
  observe({});
  return { tracker, observe };
}

test("a navigation that the store did not request is the app's, once", () => {
  const { tracker, observe } = idle();
  const going = { navigation: { location: there } };
  expect(observe(going)).toEqual(["onInterruption", "onAppNavigation", "onRequest"]);
  expect([observe(going), tracker.status]).toEqual([[], "app"]);
});

test("the store's navigation stays its own through a redirect, and arrives", () => {
  const { tracker, observe } = idle();
  tracker.request();
  expect(observe({ navigation: { location: there } })).toEqual(["onRequest"]);
  expect(observe({ location: at("target", { _isRedirect: true }) })).toEqual(["onArrival"]);
});

test("only a blocker refuses the store's navigation, and a wait does not", () => {
  const { tracker, observe } = idle();
  tracker.request();
  expect(observe({})).toEqual([]);
  expect(observe({ blockers: new Map([["form", { location: there }]]) })).toEqual(["onRefusal"]);
});

test("an action begins once, and counts until the store has reconciled after it", () => {
  const { tracker, observe } = idle();
  const posting = { fetchers: new Map([["a", { formMethod: "POST" }]]) };
  expect([observe(posting), observe(posting)]).toEqual([["onAction", "onRequest"], []]);
  observe({});
  expect(tracker.acted).toBe(true);
  tracker.finish();
  expect(tracker.acted).toBe(false);
});
