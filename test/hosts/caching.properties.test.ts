import fc from "fast-check";
import { afterEach, beforeEach, describe, expect, test, vi } from "vitest";
import { checkProperty } from "../property.js";
import { hosts } from "./hosts.js";
import { lastRelease, today, trees, visitTree, withoutLibrary } from "./trees.js";

const FOR_SHARED_CACHES = [
  "CDN-Cache-Control",
  "Surrogate-Control",
  "Edge-Control",
  "X-Accel-Expires",
];

const directivesOf = ({ headers }) => headers.get("Cache-Control")?.toLowerCase().split(", ") ?? [];

function expectUnshareable(response) {
  const { headers } = response;
  const directives = directivesOf(response);
  expect(directives.filter((one) => one === "private" || one === "no-store")).not.toEqual([]);
  expect(directives.filter((one) => /^(public|s-maxage)/.test(one))).toEqual([]);
  expect(FOR_SHARED_CACHES.filter((name) => headers.has(name))).toEqual([]);
  expect(headers.get("Vary")).toMatch(/\bCookie\b/);
}

/** The frameworks differ from the library only in whether JSON's type names its character set. */
const describeResponse = ({ status, headers }) => [
  status,
  [...headers].map(([name, value]) => [
    name,
    name === "content-type" ? value.split(";")[0] : value,
  ]),
];

const isPrivateIfPersonal = (library, host) =>
  fc.asyncProperty(trees, async (tree) => {
    const { response, visitor, log, errors } = await visitTree(library, host, tree);
    const isPersonal =
      visitor.lines.length > 0 || log.some(({ type }) => ["read", "write", "load"].includes(type));
    if (isPersonal) return expectUnshareable(response);
    const bare = await visitTree(withoutLibrary, host, tree);
    expect(describeResponse(response)).toEqual(describeResponse(bare.response));
    const isFormWithoutBody = tree.way === "form" && [204, 304].includes(response.status);
    if (isFormWithoutBody) {
      // The framework alone drops the loaders' errors here, and the boundary may have them reported.
      expect(errors.length).toBeGreaterThanOrEqual(bare.errors.length);
      expect(errors.length).toBeLessThanOrEqual(log.filter(({ type }) => type === "error").length);
    } else expect(errors).toHaveLength(bare.errors.length);
  });

beforeEach(() => {
  for (const method of ["warn", "error"]) vi.spyOn(console, method).mockImplementation(() => {});
});
afterEach(() => vi.restoreAllMocks());

describe.for(hosts)("$name", (host) => {
  const share = 1 / 2 / hosts.length;

  test(
    "a personal response is never shareable, and any other is as the app made it",
    { timeout: 0 },
    () => checkProperty(isPrivateIfPersonal(today, host), 500, share),
  );

  test("the property fails without the boundary, on the last release", async () => {
    const options = { seed: 17, numRuns: 100, endOnFailure: true };
    const { errorInstance } = await fc.check(isPrivateIfPersonal(lastRelease, host), options);
    expect(errorInstance).toMatchObject({ name: "AssertionError" });
  });

  test("an app's no-store always stays", { timeout: 0 }, () => {
    // On a first visit no view is restored, so both apps end alike.
    const firstVisits = trees.map((tree) => ({ ...tree, isReturning: false }));
    const property = fc.asyncProperty(firstVisits, async (tree) => {
      // React Router 7.0 drops the headers of a thrown `data()`. Those of a resource route pass the boundary.
      const { hasComponent, loader } = tree.page;
      fc.pre(!host.name.endsWith("7.0") || hasComponent || loader.ending !== "thrown data()");
      const bare = await visitTree(withoutLibrary, host, tree);
      const { response } = await visitTree(today, host, tree);
      if (directivesOf(bare.response).includes("no-store"))
        expect(directivesOf(response)).toContain("no-store");
    });
    return checkProperty(property, 200, share);
  });
});
