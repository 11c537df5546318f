import { expect, test } from "vitest";
import { findDepth } from "./binding.js";

const matches = ["/", "/shop", "/shop/items"].map((pathname) => ({ pathname }));

test.for([{ props: {} }, { props: { children: "text" } }, {}])(
  "an element of another shape leaves the answer to the path (%#)",
  (outlet) => expect(findDepth(matches, outlet, "/shop", false)).toBe(2),
);

test("an error boundary does not see the routes below it", () => {
  expect(findDepth(matches, null, "/", true)).toBe(1);
});
