import { onTestFinished } from "vitest";
import { defineCities } from "./cities.js";

/** Every sign-out clears a cookie with a narrower path. So a test that defines one gives its name back. */
export function widenAfterwards(name) {
  onTestFinished(() => void defineCities({ cookie: { name } }));
}
