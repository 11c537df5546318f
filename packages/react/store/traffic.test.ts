import { expect, test } from "vitest";
import { Traffic } from "./traffic.js";

const at = (key, state) => ({ pathname: "/", search: "", hash: "", key, state });
const [here, there] = [at("here"), at("there")];

function resting() {
  const traffic = new Traffic();
  traffic.look({ location: here, navigation: {} });
  return traffic;
}

test("a turn that the store did not ask for is the app's, once", () => {
  const traffic = resting();
  const going = { location: here, navigation: { location: there } };
  expect(traffic.look(going)).toMatchObject({ appTurned: true, leftFor: there });
  expect([traffic.look(going).appTurned, traffic.phase]).toEqual([false, "yielding"]);
});

test("the store's navigation stays its own through a redirect, and arrives", () => {
  const traffic = resting();
  traffic.phase = "asking";
  traffic.look({ location: here, navigation: { location: there } });
  const target = at("target", { _isRedirect: true });
  const events = traffic.look({ location: target, navigation: {} });
  expect(events).toEqual({ appTurned: false, actionBegan: false, arrivedAt: target });
});

test("an action begins once, and counts until a landing after it", () => {
  const traffic = resting();
  const posting = {
    location: here,
    navigation: {},
    fetchers: new Map([["a", { formMethod: "POST" }]]),
  };
  expect([traffic.look(posting).actionBegan, traffic.look(posting).actionBegan]).toEqual([
    true,
    false,
  ]);
  traffic.look({ location: here, navigation: {} });
  expect(traffic.acted).toBe(true);
  traffic.noteLanding();
  expect(traffic.acted).toBe(false);
});
