import fc from "fast-check";
import { afterEach, beforeEach, describe, expect, test, vi } from "vitest";
import { visitSession } from "../browser.js";
import { checkProperty } from "../property.js";
import { hosts } from "./hosts.js";
import { lastRelease, today, trees, visitTree } from "./trees.js";

/** The session's data by the rules: every write stays, but for those of an action that throws an error. */
function expectedData(log, { isReturning }) {
  let user = isReturning ? "ada" : undefined;
  let writes = [];
  for (const { type, key, token } of log) {
    if (type === "write") writes.push(token);
    if (type === "destroy") user = undefined;
    if (type === "destroy" || (type === "error" && key === "action")) writes = [];
  }
  return { user, writes };
}

const noWriteIsLost = (library, host) =>
  fc.asyncProperty(trees, async (tree) => {
    const { visitor, log } = await visitTree(library, host, tree);
    const names = visitor.lines.map((line) => line.split("=")[0]);
    expect(names).toEqual([...new Set(names)]);
    for (const { key } of log.filter(({ type }) => type === "update")) {
      const { state } = await library.states[key].render.parse({ cookie: visitor.cookie });
      expect(state.q, `the view of ${key}`).toBe("updated");
    }
    expect(await visitSession(visitor, library.auth)).toEqual(expectedData(log, tree));
  });

beforeEach(() => {
  for (const method of ["warn", "error"]) vi.spyOn(console, method).mockImplementation(() => {});
});
afterEach(() => vi.restoreAllMocks());

describe.for(hosts)("$name", (host) => {
  test("a write is in the cookie exactly once", { timeout: 0 }, () =>
    checkProperty(noWriteIsLost(today, host), 500, 1 / hosts.length),
  );

  test("the property fails without the boundary, on the last release", async () => {
    const options = { seed: 17, numRuns: 100, endOnFailure: true };
    const { errorInstance } = await fc.check(noWriteIsLost(lastRelease, host), options);
    expect(errorInstance).toMatchObject({ name: "AssertionError" });
  });
});
